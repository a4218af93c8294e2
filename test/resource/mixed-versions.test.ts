import assert from 'node:assert/strict';
import { ECORE, fixture, XMI } from '../support/fixture.js';

const core = (
  version,
  name = 'core',
) => `<ecore:EPackage ${ECORE} name="${name}" nsURI="urn:core/${version}" nsPrefix="core">
  <eClassifiers xsi:type="ecore:EClass" name="Part">
    <eStructuralFeatures xsi:type="ecore:EReference" name="parts" upperBound="-1" eType="#//Part" containment="true"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="next" eType="#//Part"/>
  </eClassifiers>
</ecore:EPackage>`;
const GEARS = `<ecore:EPackage ${ECORE} name="gears" nsURI="urn:gears" nsPrefix="gears">
  <eClassifiers xsi:type="ecore:EClass" name="Gear" eSuperTypes="new.ecore#//Part"/>
</ecore:EPackage>`;
const OLD = `<core:Part ${XMI} xmlns:core="urn:core/1" xmlns:gears="urn:gears" next="b.xmi#/">
  <parts xsi:type="gears:Gear"/>
</core:Part>`;

const diagnose = (newCore) =>
  fixture('', {
    'old.ecore': core(1),
    'new.ecore': newCore,
    'gears.ecore': GEARS,
    'a.xmi': OLD,
    'b.xmi': `<gears:Gear ${XMI} xmlns:gears="urn:gears"/>`,
  }).workspace.diagnose('a.xmi');
const verdicts = (diagnostics) => diagnostics.map(({ code, severity }) => `${severity} ${code}`);

describe('an object whose class extends another version of the class that its feature takes', () => {
  it('gets a warning that names both versions', () => {
    const found = diagnose(core(2));
    assert.deepEqual(verdicts(found), ['warning wrong-type', 'warning wrong-type']);
    for (const { message } of found) assert.match(message, /'Part' of 'urn:core\/2'.*'urn:core\/1'.*Migrate/);
  });

  it('gets an error where the namesake is of an unrelated package', () => {
    assert.deepEqual(verdicts(diagnose(core(2, 'other'))), ['error wrong-type', 'error wrong-type']);
  });
});

describe('a document whose schema location leads to a metamodel with another namespace', () => {
  const check = (version, files) => {
    const text = `<core:Part ${XMI} xmlns:core="urn:core/${version}" xsi:schemaLocation="urn:core/${version} core.ecore" size="1"/>`;
    return verdicts(fixture('', { 'core.ecore': core(2), 'a.xmi': text, ...files }).workspace.diagnose('a.xmi'));
  };
  const history = { 'core.history': `<h:History ${XMI} xmlns:h="urn:history"/>` };

  it('gets warnings if a history of changes lies beside the metamodel', () => {
    assert.deepEqual(check(1, history), ['warning unknown-feature']);
  });

  it('keeps its errors without the history, or with the current namespace', () => {
    assert.deepEqual(check(1, {}), ['error unknown-feature']);
    assert.deepEqual(check(2, history), ['error unknown-feature']);
  });
});
