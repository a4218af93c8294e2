import assert from 'node:assert/strict';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { renameSiteAt, valueOf } from '../../server/src/refactor/rename-target.js';
import { rename } from '../../server/src/refactor/rename.js';
import { E_TYPE, fixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar } from '../support/temp-folder.js';
import { check, checkRefusal, ecore, marking, project, to } from './support.js';

const GEN = `${XMI} xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel"`;
const META_DATA = '<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData">';
describe('rename', () => {
  describe('of names, keys and IDs', () => {
    it('changes an ID with no metamodel, from a reference, and keeps labels and other documents’ IDs', () =>
      check(
        `//- a.xmi
        <m:M ${XMI} xmlns:m="urn:m"><n xmi:id="«_a→_b»" note="see _a"/><n xmi:id="_c" next="«_a→_b» _c"/></m:M>
        //- b.xmi
        <m:M ${XMI} xmlns:m="urn:m"><n xmi:id="_a"/><to href="a.xmi#$0«_a→_b»?Label?"/><own href="#_a"/></m:M>`,
        to('_b'),
      ));

    it('follows a Sirius uid into repPath', () =>
      check(
        `//- a.aird
        <xmi:XMI ${XMI} xmlns:v="urn:v"><v:A uid="_1"><d uid="_2" repPath="#«_3→_9»"/></v:A><v:D uid="$0«_3→_9»"/></xmi:XMI>`,
        to('_9'),
      ));

    it('changes a key and an ID attribute, with the paths through them', async () => {
      const source = (key, badge) => `${SHOP_ECORE}//- a.xmi
        <shop:Shop ${SHOP}>
          <shelves label="${key}«top→top left»" floor="1" keeper="«ann→anne»"/>
          <clerks badge="${badge}«ann→anne»" shelves="//@shelves[label='«top→top%20left»',floor='1']"/>
        </shop:Shop>`;
      await check(source('$0', '').replaceAll('«ann→anne»', 'ann'), to('top left'));
      await check(source('', '$0').replace(/«top→[^»]*»/g, 'top'), to('anne'));
    });

    it('changes a key that no metamodel declares', () =>
      check(
        `//- a.xmi
        <m:M ${XMI} xmlns:m="urn:m" first="//@parts[code='$0«x→y»']/@sub.0"><parts code="«x→y»"><sub/></parts></m:M>`,
        to('y'),
      ));

    it('renumbers overloaded operations', () =>
      check(
        ecore(`<eClassifiers xsi:type="ecore:EClass" name="A">
          <eAnnotations source="s" references="#//A/«op→run» #//A/«op.1→op»/x"/>
          <eOperations name="$0«op→run»"/>
          <eOperations name="op"><eParameters name="x" eType="${E_TYPE}EInt"/></eOperations>
        </eClassifiers>`),
        to('run'),
      ));

    it('follows generator models, which go by the names of what they wrap', () =>
      check(
        `${ecore('').replace('name="m"', 'name="$0«m→core»"')}//- m.genmodel
        <genmodel:GenModel ${GEN}><genPackages ecorePackage="m.ecore#/"/></genmodel:GenModel>
        //- user.genmodel
        <genmodel:GenModel ${GEN} usedGenPackages="m.genmodel#//«m→core»"/>`,
        to('core'),
      ));

    it('sees open buffers, and leaves the workspace’s own objects as they were', async () => {
      const { workspace, documentOf } = fixture(`${SHOP_ECORE}//- a.xmi\n<shop:Shop ${SHOP}/>`);
      workspace.setBuffer(workspace.uriOf('a.xmi'), `<shop:Shop ${SHOP}><items xsi:type="shop:Pot"/></shop:Shop>`);
      const object = documentOf('shop.ecore').navigator.resolve('//Pot');
      const { edits } = await rename(workspace, { object, property: 'name' }, 'Jug');
      assert.deepEqual(edits.map(({ document }) => workspace.displayName(document.uri)).sort(), [
        'a.xmi',
        'shop.ecore',
      ]);
      assert.equal(object.eGet('name'), 'Pot');
      assert.equal(documentOf('shop.ecore').navigator.resolve('//Pot'), object);
    });
  });

  describe('of a metamodel’s parts', () => {
    it('migrates type names and qualifiers, but no namesake', () =>
      check(
        `${marking(SHOP_ECORE, 'name="', 'Pot', 'Jug')}//- a.xmi
        <shop:Shop ${SHOP} xmlns:o="urn:other" name="Pot">
          <items xsi:type="shop:$0«Pot→Jug»" related="shop:«Pot→Jug» b.xmi#/"/>
          <items xsi:type="o:Pot"><related xsi:type="shop:«Pot→Jug»" href="b.xmi#/"/></items>
        </shop:Shop>
        //- b.xmi
        <shop:«Pot→Jug» ${SHOP}></shop:«Pot→Jug»>`,
        to('Jug'),
      ));

    it('migrates elements and steps, also in a document of another metamodel', () =>
      check(
        `${marking(SHOP_ECORE, 'name="', 'items', 'goods')}//- a.xmi
        <shop:Shop ${SHOP} featured="//@$0«items→goods».0"><«items→goods» xsi:type="shop:Pot"></«items→goods»></shop:Shop>
        //- b.xmi
        <m:M ${XMI} xmlns:m="urn:m" own="//@items.0"><items/><to href="a.xmi#//@«items→goods».0"/></m:M>`,
        to('goods'),
      ));

    it('migrates attributes and the names of keys, even of one that is left at its default', () =>
      check(
        `${marking(marking(SHOP_ECORE, 'name="', 'floor', 'level'), 'Shelf/', 'floor', 'level')}//- a.xmi
        <shop:Shop ${SHOP}><shelves label="a" $0«floor→level»="2"/></shop:Shop>
        //- b.xmi
        <shop:Shop ${SHOP}><shelves label="b"/></shop:Shop>
        //- c.xmi
        <m:M ${XMI} xmlns:m="urn:m"><to href="b.xmi#//@shelves[label='b',«floor→level»='0']"/></m:M>`,
        to('level'),
      ));

    const colours = (literal) =>
      ecore(`<eClassifiers xsi:type="ecore:EEnum" name="C"><eLiterals name="none"/><eLiterals ${literal} value="1"/></eClassifiers>
        <eClassifiers xsi:type="ecore:EClass" name="A">
          <eStructuralFeatures xsi:type="ecore:EAttribute" name="c" eType="#//C" defaultValueLiteral="«red→rose»"/>
          <eStructuralFeatures xsi:type="ecore:EAttribute" name="cs" upperBound="-1" eType="#//C"/>
          <eStructuralFeatures xsi:type="ecore:EAttribute" name="s" eType="${E_TYPE}EString" defaultValueLiteral="red"/>
          <eStructuralFeatures xsi:type="ecore:EReference" name="as" upperBound="-1" eType="#//A" containment="true" eKeys="#//A/c"/>
          <eStructuralFeatures xsi:type="ecore:EReference" name="to" eType="#//A"/>
        </eClassifiers>`) +
      `//- a.xmi\n<m:A ${XMI} xmlns:m="urn:m" c="$0«red→rose»" s="red" to="//@as[c='«red→rose»']"><cs>«red→rose»</cs><as cs="none «red→rose»"/></m:A>`;

    for (const literal of [
      'name="«red→rose»"',
      'name="RED" literal="«red→rose»"',
      'name="«red→rose»" literal="«red→rose»"',
    ])
      it(`migrates values, defaults and keys of a literal with ${literal.replace(/«|→.*?»/g, '')}`, () =>
        check(colours(literal), to('rose')));

    it('migrates a namespace in declarations, hints, hrefs and the registration', () =>
      check(
        `${ecore('<eClassifiers xsi:type="ecore:EClass" name="A"/>').replace('urn:m', '«urn:m→urn:m2»')}//- a.xmi
        <m:A ${XMI} xmlns:m="$0«urn:m→urn:m2»" xmlns:x="urn:m:x" xsi:schemaLocation="«urn:m→urn:m2» m.ecore"/>
        ${ecore('<eClassifiers xsi:type="ecore:EClass" name="B" eSuperTypes="«urn:m→urn:m2»#//A"/>', 'n')}//- .project
        ${project('p')}
        //- plugin.xml
        <plugin><extension point="org.eclipse.emf.ecore.dynamic_package"><resource uri="«urn:m→urn:m2»" location="m.ecore"/></extension></plugin>`,
        to('urn:m2'),
      ));

    it('migrates the instances of this copy of a metamodel only', async () => {
      const copy = (folder, name) =>
        ecore(`<eClassifiers xsi:type="ecore:EClass" name="${name}"/>`).replace('//- ', `//- ${folder}/`) +
        `//- ${folder}/a.xmi\n<m:${name.replace('$0', '')} ${XMI} xmlns:m="urn:m"/>\n`;
      await check(copy('one', '$0«A→B»') + copy('two', 'A'), to('B'));
    });

    it('follows ExtendedMetaData that names a type', () =>
      check(
        ecore(`<eClassifiers xsi:type="ecore:EDataType" name="$0«Code→Sku»" instanceClassName="java.lang.String"/>
          <eClassifiers xsi:type="ecore:EDataType" name="Any" instanceClassName="java.lang.String">
            ${META_DATA}<details key="memberTypes" value="«Code→Sku» urn:other#Code urn:m#«Code→Sku»"/><details key="pattern" value="Code"/></eAnnotations>
          </eClassifiers>`),
        to('Sku'),
      ));

    it('keeps the names that an XML Schema has given', () =>
      check(
        ecore(`<eClassifiers xsi:type="ecore:EClass" name="A">
            <eStructuralFeatures xsi:type="ecore:EAttribute" name="$0«title→heading»" eType="${E_TYPE}EString">
              ${META_DATA}<details key="kind" value="attribute"/><details key="name" value="title"/></eAnnotations>
            </eStructuralFeatures>
          </eClassifiers>
          <eClassifiers xsi:type="ecore:EClass" name="DocumentRoot">
            ${META_DATA}<details key="name" value=""/><details key="kind" value="mixed"/></eAnnotations>
            <eStructuralFeatures xsi:type="ecore:EReference" name="a" eType="#//A" containment="true">
              ${META_DATA}<details key="kind" value="element"/><details key="name" value="a"/><details key="namespace" value="##targetNamespace"/></eAnnotations>
            </eStructuralFeatures>
          </eClassifiers>`) + '//- a.xml\n<m:a xmlns:m="urn:m" title="t"/>',
        to('heading'),
      ));
  });

  it('loads an instance once from a cold start, and keeps none loaded, even after a refusal', async () => {
    for (const name of ['Jug', 'Tea']) {
      const made = fixture(`${SHOP_ECORE.replace('"Pot', '"$0Pot')}//- a.xmi\n<shop:Pot ${SHOP}/>`);
      const { workspace } = made;
      const resource = workspace.resourceSet.createResource(workspace.uriOf('a.xmi'));
      let loads = 0;
      resource.onChange(({ feature, newValue }) => (loads += Number(feature === 'isLoaded' && newValue)));
      const plan = await to(name)(made).catch(({ message }) => assert.match(message, /would clash/));
      assert.deepEqual([plan?.edits.length, loads, resource.isLoaded], [name === 'Jug' ? 2 : undefined, 1, false]);
    }
  });

  describe('refuses', () => {
    const at = (text) => SHOP_ECORE.replace(text, `$0${text}`);
    const instance = (body) => `${SHOP_ECORE}//- a.xmi\n<shop:Shop ${SHOP}>${body}</shop:Shop>`;
    const cases: [string, string, string, RegExp][] = [
      ['a name that is no identifier', at('Pot"'), 'Tea pot', /not a Java identifier/],
      ['a name that XMI keeps for itself', at('stock"'), 'xmlns', /meaning of its own/],
      ['an empty name', at('Pot"'), '', /empty/],
      ['a clash of classes', at('Pot"'), 'Tea', /would clash in shop.ecore/],
      ['a clash of literals', at('green"'), 'black', /would clash/],
      [
        'a clash in a subclass elsewhere',
        at('stock"') +
          ecore(
            `<eClassifiers xsi:type="ecore:EClass" name="Cup" eSuperTypes="shop.ecore#//Pot"><eStructuralFeatures xsi:type="ecore:EAttribute" name="size" eType="${E_TYPE}EInt"/></eClassifiers>`,
          ),
        'size',
        /would clash in m.ecore/,
      ],
      ['a namespace that is taken', at('http://example.com/shop') + ecore(''), 'urn:m', /m.ecore declares/],
      ['an ID that is taken', instance('<clerks badge="$0a"/><clerks badge="b"/>'), 'b', /has the ID 'b' already/],
      ['an ID with a blank', instance('<clerks xmi:id="$0a"/>'), 'a b', /cannot be an ID/],
      ['a key that is taken', instance('<shelves label="$0a"/><shelves label="b"/>'), 'b', /same list/],
      [
        'a key that only a path shows',
        `//- a.xmi\n<m:M ${XMI} xmlns:m="urn:m" f="//@p[k='x']/@q"><p k="$0x"><q/></p><p k="y"/></m:M>`,
        'y',
        /same list/,
      ],
      [
        'an ID that only an href shows',
        `//- a.xmi\n<m:M ${XMI} xmlns:m="urn:m"><p name="$0x"/><p name="y"/><to href="#x"/></m:M>`,
        'y',
        /has the ID 'y'/,
      ],
      ['a key of the wrong type', instance('<shelves floor="$01"/>'), 'one', /'one'/],
      ['a part of Ecore', SHOP_ECORE.replace('#//EInt', '#//$0EInt'), 'Int', /built into EMF/],
      ['a class that nothing declares', `//- a.xmi\n<m:$0M ${XMI} xmlns:m="urn:m"/>`, 'N', /No metamodel in sight/],
      [
        'while a malformed document may refer to it',
        `${at('Pot"')}//- a.xmi\n<shop:Shop ${SHOP}><!-- <items xsi:type="shop:Pot"/>`,
        'Jug',
        /a.xmi:\d+ is malformed and may refer/,
      ],
    ];
    for (const [what, source, name, reason] of cases) it(what, () => checkRefusal(source, to(name), reason));

    it('but not for a malformed document that does not mention it', () =>
      check(`${SHOP_ECORE.replace('"Pot', '"$0«Pot→Jug»')}//- a.xmi\n<shop:Shop ${SHOP}><items`, to('Jug')));

    it('to edit a text that has changed on disk unnoticed, but only once', async () => {
      const made = fixture(`${at('Pot"')}//- a.xmi\n<shop:Pot ${SHOP}/>`);
      const plan = () => to('Jug')(made);
      await plan();
      made.workspace.document(made.workspace.uriOf('a.xmi'));
      writeFileSync(join(made.root, 'a.xmi'), `\n<shop:Pot ${SHOP}/>`);
      await assert.rejects(plan, /a.xmi has just changed on disk/);
      assert.equal((await plan()).edits[0].changes[0].start, '\n<'.length);
    });

    it('to touch a read-only file', () =>
      checkRefusal(
        instance('<items xsi:type="shop:$0Pot"/>'),
        (made) => (chmodSync(join(made.root, 'a.xmi'), 0o444), to('Jug')(made)),
        /a.xmi would have to change, but it is read-only/,
      ));

    it('to touch a jar, also one that only refers back', async () => {
      const library = jar({
        'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n',
        'l.xmi': `<m:M ${XMI} xmlns:m="urn:m" xmi:id="_l"><to href="platform:/resource/p/a.xmi#_a"/></m:M>`,
      });
      const source = `//- .project\n${project('p')}\n//- a.xmi
        <m:M ${XMI} xmlns:m="urn:m" xmi:id="_a"><to href="platform:/plugin/lib/l.xmi#_l"/></m:M>`;
      for (const id of ['_a', '_l'])
        await checkRefusal(source.replace(id, `$0${id}`), to('_x'), /lib.jar!\/l.xmi would have to change/, {
          'lib.jar': library,
        });
    });
  });

  it('starts from the part of a path that the cursor is in', () => {
    const siteIn = (path) => {
      const { document, offset } = fixture(`${SHOP_ECORE}//- a.xmi
        <shop:Shop ${SHOP}><items xsi:type="shop:Pot" name="big"/><shelves label="top"/><clerks shelves="${path}"/></shop:Shop>`);
      const site = renameSiteAt(document, offset);
      return [document.tree.text.slice(site.span.start, site.span.end), site.object.eClass.name, valueOf(site)];
    };
    assert.deepEqual(siteIn("//@she$0lves[label='top']"), ['shelves', 'EReference', 'shelves']);
    assert.deepEqual(siteIn("//@shelves[la$0bel='top']"), ['label', 'EAttribute', 'label']);
    assert.deepEqual(siteIn("//@shelves[label='t$0op']"), ["'top'", 'Shelf', 'top']);
    assert.deepEqual(siteIn('//@items.$00'), ['@items.0', 'Pot', 'big']);
  });
});
