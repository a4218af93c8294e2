import assert from 'node:assert/strict';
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

  it('is unchecked in a text or binary file, unless that is meant to be XML', () => {
    const into = (file, content) => codes(port(`due="${file}#//@x.0 ${file}#y"`), { [file]: content });
    assert.deepEqual(into('b.fleet', 'fleet North { List<Boat> }'), ['unchecked-reference']);
    assert.deepEqual(into('b.port', Buffer.from('\x89emf\n\r\x1a\n\0', 'latin1')), ['unchecked-reference']);
    assert.deepEqual(into('b.fleet', 'version https://git-lfs.github.com/spec/v1\n'), ['unreadable']);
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
