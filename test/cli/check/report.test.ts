import assert from 'node:assert/strict';
import { join } from 'node:path';
import { lineHashes } from '../../../server/src/cli/check/formats/line-hashes.js';
import { run } from '../../support/command.js';
import { ECORE, XMI } from '../../support/fixture.js';
import { checking } from './checking.js';

const CAPELLA = 'http://www.polarsys.org/capella/core';
const model = (file, body = '') => `//- ${file}\n<m:M ${XMI} xmlns:m="urn:m">${body}</m:M>\n`;
const headings = ({ stdout }) => stdout.split('\n').filter((line) => /^\S+:\d+:\d+: /.test(line));

describe('the report for people', () => {
  it('says each cause once, and with --all each problem', () => {
    const lost = '<to href="a.xmi#//@rooms.0/@doors.0"/><to href="a.xmi#//@rooms.0/@doors.1"/>';
    const { check, faults } = checking(
      model('a.xmi', '<hall xmi:id="hall"/>') +
        model('b.xmi', lost) +
        model('c.xmi', `${lost}<to href="a.xmi#other"/>`),
    );
    const report = check();
    assert.deepEqual(
      headings(report).map((line) => line.replace(/:.*\[/, ' [')),
      ['a.xmi [unknown-package]', 'b.xmi [unresolved-fragment]', 'c.xmi [unresolved-fragment]'],
    );
    assert.match(report.stdout, /3 problems in 3 files have this cause[^]*also c\.xmi:1:[^]*4 problems in 2 files/);
    assert.match(report.stdout, /5 errors, 3 warnings in 3 files/);
    assert.deepEqual([headings(check('--all')).length, faults().length], [8, 8]);
  });

  it('joins the metamodels and libraries of a tool, and names it', () => {
    const [only, ...others] = headings(
      checking(`//- a.capella
        <a:A ${XMI} xmlns:a="${CAPELLA}/a/7.0.0" xmlns:b="${CAPELLA}/b/7.0.0">
        <x xsi:type="b:B"/><y href="platform:/plugin/org.polarsys.capella.core.design/v.odesign#/"/></a:A>`).check(),
    );
    assert.match(
      only,
      /3 metamodels and libraries of Capella were not found.*installation that has Capella to "bundles"/,
    );
    assert.deepEqual(others, []);
  });

  it('ends with what was not checked', () => {
    const { check } = checking(`${model('a.xmi', '<to href="pathmap://FAR/b.xmi#b"/>')}//- r.ecore
      <ecore:EPackage ${ECORE} name="r" nsURI="urn:r" nsPrefix="r">
      <eClassifiers xsi:type="ecore:EClass" name="Base"><eAnnotations source="http://www.eclipse.org/emf/2002/Ecore">
      <details key="constraints" value="Positive Even"/></eAnnotations></eClassifiers>
      <eClassifiers xsi:type="ecore:EClass" name="R" eSuperTypes="#//Base"/></ecore:EPackage>
      //- r.xmi
      <r:R ${XMI} xmlns:r="urn:r"/>`);
    assert.deepEqual(check().stdout.split('\n').slice(-4, -1), [
      'Not checked: classes and values without a metamodel, in 1 document.',
      'Not checked: references that leave the workspace, in 1 document.',
      'Not checked: 2 invariants that the metamodels state in OCL or Java.',
    ]);
    assert.doesNotMatch(check('r.ecore').stdout, /Not checked/);
  });
});

describe('SARIF for GitHub', () => {
  it('names files from the repository, and has line hashes and help', () => {
    const { root, read } = checking(model('sub/a.xmi'), { 'sub/emf.config.json': '{}' });
    const [{ results, tool, originalUriBaseIds }] = JSON.parse(
      run(join(root, 'sub'), 'check', '--format', 'sarif').stdout,
    ).runs;
    assert.equal(results[0].locations[0].physicalLocation.artifactLocation.uri, 'sub/a.xmi');
    assert.doesNotMatch(originalUriBaseIds.ROOT.uri, /sub\/$/);
    assert.equal(results[0].partialFingerprints.primaryLocationLineHash, lineHashes(read('sub/a.xmi'), [0]).get(0));
    assert.ok(tool.driver.rules.every(({ fullDescription, help }) => fullDescription.text && help.text));
  });

  it('hashes lines as its upload action does', () => {
    assert.deepEqual([...lineHashes('', [0]).values()], ['c129715d7a2bc9a3:1']);
    const line = `<${'x'.repeat(100)}>`;
    const [first, third, ...beyond] = lineHashes(`${line}\r\n\r\t ${line}\n`, [0, 2, 9]).values();
    assert.deepEqual([third, beyond], [first.replace(':1', ':2'), []]);
  });
});
