import assert from 'node:assert/strict';
import { formatDocument } from '../../server/src/resource/write/format.js';
import { check } from '../refactor/support.js';
import { checkDiagnostics, ECORE, fixture } from '../support/fixture.js';
import { checkTarget, renameTo } from './support.js';

const REQIF = 'http://www.omg.org/spec/ReqIF/20110401/reqif.xsd';
const exchange = (file, ...lines) => `//- ${file}\n<REQ-IF xmlns="${REQIF}">\n${lines.join('\n')}\n</REQ-IF>\n`;
const object = (id) => `<SPEC-OBJECT IDENTIFIER="${id}"/>`;
const end = (id) => `<TARGET><SPEC-OBJECT-REF>${id}</SPEC-OBJECT-REF></TARGET>`;

describe('ReqIF', () => {
  it("looks for a relation's end in its own file, then in the others", () => {
    checkTarget(exchange('a.reqif', object('r1')) + exchange('b.reqif', end('$0r1'), object('r1')), 'b.reqif:3');
    checkTarget(exchange('a.reqif', object('r1')) + exchange('b.reqif', end('$0r1')), 'a.reqif:2');
  });

  it('needs all other targets in the same file, and ignores a metamodel that does not describe the XML', () =>
    checkDiagnostics(
      `//- reqif.ecore
<ecore:EPackage ${ECORE} name="r" nsURI="${REQIF}" nsPrefix="r"><eClassifiers xsi:type="ecore:EClass" name="ReqIF"/></ecore:EPackage>
` +
        exchange('a.reqif', object('r1'), '<div xmlns="http://www.w3.org/1999/xhtml"><a href="page.php#top"/></div>') +
        exchange(
          'b.reqif',
          '<OBJECT><SPEC-OBJECT-REF>r1</SPEC-OBJECT-REF></OBJECT>',
          '                         ^^ unresolved-fragment error',
          end('r9'),
          '                         ^^ unresolved-fragment warning',
        ),
    ));

  it('is formatted without a change to its rich text', () => {
    const text = '<div xmlns="http://www.w3.org/1999/xhtml"><b>un</b><i>safe</i></div>';
    const { documentOf } = fixture(exchange('a.reqif', `<THE-VALUE>${text}</THE-VALUE>`));
    assert.ok(formatDocument(documentOf('a.reqif')).includes(`<THE-VALUE>\n    ${text}\n`));
  });

  it('gives a new identifier to the references of every file', () =>
    check(
      exchange('a.reqif', object('$0«r1→r2»'), end('«r1→r2»')) + exchange('b.reqif', end('«r1→r2»')),
      renameTo('r2'),
    ));
});
