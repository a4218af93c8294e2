import assert from 'node:assert/strict';
import { findDefinition } from '../../server/src/features/definition.js';
import { findHover } from '../../server/src/features/hover.js';
import { render } from '../../server/src/features/markdown.js';
import { subjectAt } from '../../server/src/query/subject.js';
import { ECORE, fixture, XMI } from '../support/fixture.js';

const STRING = 'eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"';
const attribute = (name, more = '', inside = '') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" ${STRING} ${more}>${inside}</eStructuralFeatures>`;
const metamodel = (boat = '') => `<ecore:EPackage ${ECORE} name="port" nsURI="urn:port" nsPrefix="port">
  <eClassifiers xsi:type="ecore:EClass" name="Port">
    <eStructuralFeatures xsi:type="ecore:EReference" name="boats" upperBound="-1" eType="#//Boat" containment="true"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="due" upperBound="-1" eType="#//Boat"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="flagship" eType="#//Boat"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Boat">${attribute('name')}${boat}</eClassifiers>
</ecore:EPackage>`;
const port = (attributes, inside = '<boats name="Ada"/>') =>
  `<port:Port ${XMI} xmlns:port="urn:port" ${attributes}>${inside}</port:Port>`;
const parser = (extension, factory = 'port.Reader') => ({
  'plugin.xml': `<plugin><extension point="org.eclipse.emf.ecore.extension_parser"><parser type="${extension}" class="${factory}"/></extension></plugin>`,
});

function diagnose(text, files = {}, file = 'a.port') {
  return fixture('', { 'port.ecore': metamodel(), [file]: text, ...files }).workspace.diagnose(file);
}
const codes = (...input) => diagnose(...input).map(({ code }) => code);

describe('a fragment that Java may read', () => {
  const computed = { 'port.ecore': metamodel(attribute('key', 'iD="true" derived="true" transient="true"')) };

  it('is unchecked, once, where the ID is computed', () => {
    const [only, ...others] = diagnose(port('due="Ada@1 Ada@2"'), computed);
    assert.deepEqual([only.code, only.severity, others], ['unchecked-reference', 'warning', []]);
    assert.match(only.message, /'key' of 'Boat' is computed.* 1 more reference/);
  });

  it('is broken where no object could have the computed ID, or the ID is stored', () => {
    assert.deepEqual(codes(port('due="Ada"', ''), computed), ['unresolved-fragment']);
    const stored = { 'port.ecore': metamodel(attribute('key', 'iD="true"')), ...parser('port') };
    assert.deepEqual(codes(port('due="Ada"'), stored), ['unresolved-fragment']);
  });

  it('is unchecked for a step that EMF does not write, but not for a slip', () => {
    for (const path of ["//'Ada'", '//Ada', '/Port/Ada'])
      assert.deepEqual(codes(port(`due="${path}"`)), ['unchecked-reference'], path);
    for (const path of ['//boats.0', '//@boats.1', '/Port'])
      assert.deepEqual(codes(port(`due="${path}"`)), ['unresolved-fragment'], path);
  });

  it('is unchecked where every reference has an ID and no object has', () => {
    assert.deepEqual(codes(port('due="p.a p.b p.c"')), ['unchecked-reference']);
    assert.deepEqual(codes(port('due="p.a"'), parser('port')), ['unchecked-reference']);
    assert.deepEqual(codes(port('due="p.a"')), ['unresolved-fragment']);
    const stock = parser('port', 'org.eclipse.emf.ecore.xmi.impl.XMIResourceFactoryImpl');
    assert.deepEqual(codes(port('due="p.a"'), stock), ['unresolved-fragment']);
    assert.deepEqual(codes(port('due="p.a //@boats.0"'), parser('port')), ['unresolved-fragment']);
  });

  it('is unchecked without a metamodel where it ends in the name of an object, and broken where none has it', () => {
    const bare = { 'port.ecore': metamodel().replace('urn:port', 'urn:other'), 'b.port': port('name="north"') };
    const hrefs = ['north', 'north.Ada', 'north.Bea'].map((id) => `<due href="b.port#${id}"/>`).join('');
    assert.deepEqual(codes(port('', hrefs), bare), ['unknown-package', 'unchecked-reference', 'unresolved-fragment']);
  });

  it('is unchecked where a key is computed, unless the written keys fit no object', () => {
    const derived = { 'port.ecore': metamodel(attribute('sign', 'derived="true" transient="true"')) };
    const [only, ...others] = diagnose(port(`due="//@boats[sign='ada'] //@boats[name='Ada',sign='a']"`), derived);
    assert.deepEqual([only.code, others], ['unchecked-reference', []]);
    assert.match(only.message, /the key 'sign' is computed.* 1 more reference/);
    assert.deepEqual(codes(port(`due="//@boats[name='Bea',sign='b']"`), derived), ['unresolved-fragment']);
    assert.deepEqual(codes(port(`due="//@boats[sign='ada']"`, ''), derived), ['unresolved-fragment']);
    const stored = { 'port.ecore': metamodel(attribute('sign')) };
    assert.deepEqual(codes(port(`due="//@boats[sign='ada']"`), stored), ['unresolved-fragment']);
  });

  const bareCodes = (text) => codes(text, { 'port.ecore': metamodel().replace('urn:port', 'urn:other') }).slice(1);

  it('is unchecked without a metamodel where no object of the list writes the key', () => {
    const due = `due="//@boats[sign='ada']"`;
    assert.deepEqual(bareCodes(port(due, '<boats name="Ada"/><boats name="Bea"/>')), ['unchecked-reference']);
    assert.deepEqual(bareCodes(port(due, '<boats sign="bea"/><boats sign="cy"/>')), ['unresolved-fragment']);
  });

  it('is unchecked without a metamodel where it counts nameless objects, unless there are too few', () => {
    const to = (path) => bareCodes(port('', `<due href="#${path}"/><boats name="Ada"><oar/><sail/></boats>`));
    for (const path of ['//Ada/%', '//Ada/%.1']) assert.deepEqual(to(path), ['unchecked-reference'], path);
    for (const path of ['//Ada/%.2', '//Bea/%']) assert.deepEqual(to(path), ['unresolved-fragment'], path);
  });

  it('asks for the metamodel where that may do, and else leaves it to the tool', () => {
    const last = (text, ecore) => diagnose(text, { 'port.ecore': ecore }).at(-1).message;
    const byKey = port(`due="//@boats[sign='ada']"`, '<boats name="Ada"/><boats name="Bea"/>');
    for (const text of [byKey, port('', '<due href="#//Ada/%"/><boats name="Ada"><oar/></boats>')])
      assert.match(last(text, metamodel().replace('urn:port', 'urn:other')), /not checked.*\. The metamodel is absent/);
    assert.match(last(byKey, metamodel(attribute('sign', 'derived="true"'))), /computed\. Only its tool can/);
  });

  it('is unchecked in a text or binary file, unless that is meant to be XML', () => {
    const into = (file, content) => codes(port(`due="${file}#//@x.0 ${file}#y"`), { [file]: content });
    assert.deepEqual(into('b.fleet', 'fleet North { List<Boat> }'), ['unchecked-reference']);
    assert.deepEqual(into('b.port', Buffer.from('\x89emf\n\r\x1a\n\0', 'latin1')), ['unchecked-reference']);
    assert.deepEqual(into('b.fleet', 'version https://git-lfs.github.com/spec/v1\n'), ['unreadable']);
  });
});

describe('the likely target of an unchecked reference', () => {
  const computed = metamodel(attribute('key', 'iD="true" derived="true" transient="true"'));
  const derived = metamodel(attribute('sign', 'derived="true" transient="true"'));
  const absent = metamodel().replace('urn:port', 'urn:other');
  const FLEET = '<boats name="Ada"/><boats name="Bea"/><boats name="Bea"/>';
  const at = (fragment, ecore, inside = FLEET) =>
    fixture(`//- a.port\n${port('', `<due href="#${fragment}$0"/>${inside}`)}`, { 'port.ecore': ecore });

  /** The start tag at which go to definition lands. */
  function jump(...input) {
    const { document, offset } = at(...input);
    const start = findDefinition(document, offset)?.place.range.start;
    return start && document.tree.text.slice(document.tree.lines.offsetAt(start)).match(/<(.*?)\/?>/)[1];
  }

  it('is the one object with the name in a computed ID', () => {
    for (const id of ['Ada', 'Ada?type=Boat', 'north.Ada']) assert.equal(jump(id, computed), 'boats name="Ada"', id);
    for (const id of ['Bea', 'Cy?type=Boat', 'Bea.Ada']) assert.equal(jump(id, computed), undefined, id);
  });

  it('is told from its namesakes by the names of its containers', () => {
    const docks = '<docks name="N"><boats name="Ada" n="1"/></docks><docks name="S"><boats name="Ada" n="2"/></docks>';
    assert.equal(jump('S.Ada', absent, docks), 'boats name="Ada" n="2"');
    assert.equal(jump('port.Ada', absent, docks), undefined);
  });

  it('is the one object that the written keys or its name leave', () => {
    for (const keys of ["sign='ada'", "name='Ada',sign='x'"])
      assert.equal(jump(`//@boats[${keys}]`, derived), 'boats name="Ada"', keys);
    for (const keys of ["sign='bea'", "sign='x'", "name='Cy',sign='ada'"])
      assert.equal(jump(`//@boats[${keys}]`, derived), undefined, keys);
  });

  it('is the one nameless object that the count or the later steps leave', () => {
    const boat = '<boats name="Ada"><oar><part name="tip"/></oar><sail/></boats>';
    assert.equal(jump('//Ada/%.1', absent, boat), 'sail');
    assert.equal(jump('//Ada/%/tip', absent, boat), 'part name="tip"');
    assert.equal(jump('//Ada/%', absent, boat), undefined);
  });

  it('is the child that a step of another form names', () => {
    assert.equal(jump("//'Ada'", metamodel()), 'boats name="Ada"');
    assert.equal(jump("//'Bea'", metamodel()), undefined);
  });

  it('is shown by hover as a guess', () => {
    const { document, offset } = at('north.Ada', computed);
    assert.match(render(findHover(document, offset).blocks, 'plaintext'), /^Not checked. It probably leads to:.*Ada/s);
  });

  it('is not sought for a broken reference', () => {
    assert.equal(jump('north.Ada', metamodel(attribute('key', 'iD="true"'))), undefined);
  });

  it('is no target for checks and refactorings', () => {
    const { workspace, document, offset } = at('north.Ada', computed);
    const { target, guess } = subjectAt(document, offset);
    assert.deepEqual([target, guess.text('name')], [undefined, 'Ada']);
    assert.deepEqual(
      workspace.diagnose('a.port').map(({ code }) => code),
      ['unchecked-reference'],
    );
  });
});

describe('a format with a reader of its own', () => {
  const wrapped = '<Port xmlns="urn:port"><BOATS><Boat name="Ada"/></BOATS><BOATS/></Port>';

  it('gets one warning by the sign in a plugin.xml or in the metamodel', () => {
    assert.deepEqual(codes(wrapped, parser('port')), ['own-reader']);
    const mapped = metamodel(attribute('x', '', '<eAnnotations source="urn:WrappingExtendedMetaData"/>'));
    assert.deepEqual(codes(wrapped, { 'port.ecore': mapped }), ['own-reader']);
  });

  it('keeps its errors without a sign, in XMI, and for a single slip', () => {
    assert.deepEqual(codes(wrapped), ['unknown-feature', 'unknown-feature']);
    assert.deepEqual(codes(port('', '<BOATS/>'), parser('port')), ['unknown-feature']);
    const slip = `<Port xmlns="urn:port">${'<boats/>'.repeat(6)}<boat/></Port>`;
    assert.deepEqual(codes(slip, parser('port')), ['unknown-feature']);
  });
});

describe('a required feature that a getter may supply', () => {
  const required = (inside) => ({ 'port.ecore': metamodel(attribute('flag', 'lowerBound="1"', inside)) });

  it('is said once where all objects lack it, and for each where others have it', () => {
    const [only, ...others] = diagnose(port('', '<boats/>'.repeat(12)), required());
    assert.deepEqual([only.code, only.relatedInformation.length, others], ['missing-feature', 11, []]);
    assert.equal(diagnose(port('', '<boats/><boats flag="x"/>'.repeat(6)), required()).length, 6);
  });

  it('is not missing where the metamodel has the getter', () => {
    const getter =
      '<eAnnotations source="http://www.eclipse.org/emf/2002/GenModel"><details key="get" value="x"/></eAnnotations>';
    assert.deepEqual(codes(port(''), required(getter)), []);
  });
});

describe('what EMF itself refuses or cannot read', () => {
  it('includes xsi:nil in a list of objects', () => {
    assert.deepEqual(codes(port('', '<boats xsi:nil="true"/><due xsi:nil="true"/>')), [
      'illegal-value',
      'illegal-value',
    ]);
    assert.deepEqual(codes(port('', '<flagship xsi:nil="true"/>')), []);
  });

  it('is not blamed on a referrer where bytes in a wrong encoding spoil an ID', () => {
    const files = { 'b.port': Buffer.from(port('', '<boats xmi:id="Zo\xeb"/>'), 'latin1') };
    assert.deepEqual(codes(port('due="b.port#Zoë"'), files), []);
    assert.deepEqual(codes(port('due="b.port#Zoe"'), files), ['unresolved-fragment']);
  });
});

describe('a subpackage with a resource of its own', () => {
  const sea = (own) => `<ecore:EPackage ${ECORE} name="sea" nsURI="urn:sea" nsPrefix="sea">${own}
    <eSubpackages name="fish" nsURI="urn:fish" nsPrefix="fish"><eClassifiers xsi:type="ecore:EClass" name="Cod"/></eSubpackages>
  </ecore:EPackage>`;
  const user = `<ecore:EPackage ${ECORE} name="u" nsURI="urn:u" nsPrefix="u">
    <eClassifiers xsi:type="ecore:EClass" name="Skrei" eSuperTypes="urn:fish#//Cod"/></ecore:EPackage>`;

  it('starts the paths under its namespace, unless its parent has classifiers', () => {
    assert.deepEqual(codes(user, { 'sea.ecore': sea('') }, 'u.ecore'), []);
    const full = sea('<eClassifiers xsi:type="ecore:EClass" name="Wave"/>');
    assert.deepEqual(codes(user, { 'sea.ecore': full }, 'u.ecore'), ['unresolved-fragment']);
  });

  it('keeps that form when a class is renamed', () => {
    const { workspace } = fixture('', { 'sea.ecore': sea(''), 'u.ecore': user });
    const cod = workspace.document(workspace.uriOf('sea.ecore')).navigator.resolve('//fish/Cod');
    assert.equal(workspace.index.referencesTo(cod).length, 1);
    const { resource } = workspace.document(workspace.uriOf('u.ecore'));
    cod.eSet('name', 'Ling');
    assert.equal(resource.toText(), user.replace('Cod', 'Ling'));
  });
});
