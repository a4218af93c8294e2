import assert from 'node:assert/strict';
import { ECORE, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { jar } from '../support/temp-folder.js';
import { check, checkRefusal, move, notesOf, project } from './support.js';

const model = (path: string, ...hrefs: string[]) =>
  `//- ${path}\n<m:M ${XMI} xmlns:m="urn:m" xmi:id="_r">${hrefs.map((href) => `<to href="${href}#_r"/>`).join('')}</m:M>\n`;
const projectAt = (folder: string, name: string) => `//- ${folder}/.project\n${project(name)}\n`;
const plugin = (folder: string, point: string, entry: string) =>
  `//- ${folder}/META-INF/MANIFEST.MF\nBundle-SymbolicName: ${folder}\n//- ${folder}/plugin.xml
<plugin><extension point="org.eclipse.emf.ecore.${point}">${entry}</extension></plugin>\n`;

describe('moving files', () => {
  it('respells hrefs into a file and out of it, each in its style', () =>
    check(
      projectAt('x/p', 'p') +
        projectAt('y/z/q', 'q') +
        model(
          'x/p/a.xmi',
          '«b.xmi→../b.xmi»',
          '«a.xmi→c%20d.xmi»',
          '',
          'platform:/resource/q/u.xmi',
          '«gone.xmi→../gone.xmi»',
        ) +
        model('x/p/b.xmi', '«a.xmi→sub/c%20d.xmi»') +
        model(
          'y/z/q/u.xmi',
          '../p/«a.xmi→sub/c%20d.xmi»',
          'platform:/resource/p/«a.xmi→sub/c%20d.xmi»',
          'platform:/plugin/p/«a.xmi→sub/c%20d.xmi»',
        ),
      move('x/p/a.xmi > x/p/sub/c d.xmi'),
    ));

  it('keeps hrefs to projects that are out of sight, and to Ecore by its path', () =>
    check(
      `${projectAt('p', 'p')}//- p/m.ecore
<ecore:EPackage ${ECORE} name="m"><eClassifiers xsi:type="ecore:EClass" name="A" eSuperTypes="«→../»../org.eclipse.emf.ecore/model/Ecore.ecore#//EObject «→../»../absent/b.ecore#//B"/></ecore:EPackage>`,
      move('p/m.ecore > p/model/m.ecore'),
    ));

  it('respells schema locations and paths that are held as text', () =>
    check(
      `${SHOP_ECORE}//- a.xmi
      <shop:Shop ${SHOP} xsi:schemaLocation="http://example.com/shop/1.0 «→meta/»shop.ecore"/>
      //- s.aird
      <v:A ${XMI} xmlns:v="urn:v"><semanticResources>«→meta/»shop.ecore</semanticResources></v:A>`,
      move('shop.ecore > meta/shop.ecore'),
    ));

  it('leaves the hrefs within a folder alone, and takes several moves at once', () =>
    check(
      model('d/a.xmi', 'b.xmi', '«../c.xmi→../../k.xmi»') +
        model('d/b.xmi') +
        model('c.xmi', '«d→e/f»/a.xmi', 'd2/a.xmi') +
        model('d2/a.xmi'),
      move('d > e/f', 'c.xmi > k.xmi'),
    ));

  it('changes only what goes by the file system when a whole project moves', () =>
    check(
      projectAt('p', 'p') +
        projectAt('q', 'q') +
        model('p/a.xmi', '../q/b.xmi', '«→../»../loose.xmi') +
        model('q/b.xmi', '../p/a.xmi', 'platform:/resource/p/a.xmi') +
        model('loose.xmi', '«p→deep/renamed»/a.xmi'),
      move('p > deep/renamed'),
    ));

  it('follows a nested project that is reached through the one around it', () =>
    check(
      projectAt('p', 'p') +
        projectAt('p/in', 'q') +
        model('p/in/b.xmi') +
        model('p/a.xmi', '«in→../q»/b.xmi', 'platform:/resource/«p/in→q»/b.xmi', '../q/b.xmi'),
      move('p/in > p/sub/in'),
    ));

  it('moves a folder with a malformed document that cannot lead out of it', () =>
    check(`//- d/a.xmi\n<m:M ${XMI} xmlns:m="urn:m"><d href="b.xmi#_r">`, move('d > e')));

  it('keeps a project that moves apart from its namesake', () =>
    check(
      ['one', 'two']
        .map(
          (folder) => projectAt(`${folder}/p`, 'p') + model(`${folder}/p/a.xmi`, 'b.xmi') + model(`${folder}/p/b.xmi`),
        )
        .join(''),
      move('two/p > three/p'),
    ));

  it('keeps a mapped href mapped', () =>
    check(
      `//- emf.config.json\n{ "uriMap": { "pathmap://L/": "libs/" } }\n${model('libs/l.xmi')}${model('a.xmi', 'pathmap://L/«l→k».xmi')}`,
      move('libs/l.xmi > libs/k.xmi'),
    ));

  it('makes a configured mapping follow its target, so that hrefs through it stay', () =>
    check(
      `//- emf.config.json\n{ /* ours */ "uriMap": { "pathmap://L/": "«p→r/p»/libs/", "urn:one": "«p→r/p»/libs/l.xmi" } }\n` +
        projectAt('p', 'p') +
        model('p/libs/l.xmi') +
        model('a.xmi', 'pathmap://L/l.xmi', 'urn:one'),
      move('p > r/p'),
    ));

  it('makes plugin.xml follow', async () => {
    const mappings =
      '<mapping source="pathmap://A/" target="platform:/plugin/p/«libs→all»/"/><mapping source="pathmap://B/" target="«libs→all»/"/>';
    const source =
      plugin('p', 'uri_mapping', mappings) +
      model('p/libs/l.xmi') +
      model('a.xmi', 'pathmap://A/l.xmi', 'pathmap://B/l.xmi');
    await check(source, move('p/libs > p/all'));
    await check(source.replaceAll('«libs→all»', 'libs'), move('p > q/p'));
    await check(
      plugin('p', 'dynamic_package', '<resource uri="urn:x" location="«l→k».xmi#/1"/>') + model('p/l.xmi'),
      move('p/l.xmi > p/k.xmi'),
    );
  });

  it('follows a jar that hrefs lead into', () =>
    check(model('a.xmi', 'platform:/plugin/lib/l.xmi'), move('lib.jar > deps/lib.jar'), {
      'lib.jar': jar({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: lib\n', 'l.xmi': model('').slice(5) }),
    }));

  describe('refuses', () => {
    const cases: [string, string, string, RegExp][] = [
      ['a place outside the workspace', model('a.xmi'), 'a.xmi > ../a.xmi', /not inside the workspace/],
      [
        'the file that stands for Ecore',
        `${projectAt('e', 'org.eclipse.emf.ecore')}//- e/model/Ecore.ecore\n<ecore:EPackage ${ECORE} name="ecore"/>\n${model('a.xmi', 'platform:/plugin/org.eclipse.emf.ecore/model/Ecore.ecore')}`,
        'e/model > e/meta',
        /only at this path/,
      ],
      [
        'a project that would come nearer to the namesake of one it uses',
        ['one', 'two'].map((folder) => projectAt(`${folder}/q`, 'q') + model(`${folder}/q/b.xmi`)).join('') +
          projectAt('one/p', 'p') +
          model('one/p/a.xmi', '../q/b.xmi'),
        'one/p > two/p',
        /same name/,
      ],
      ['a folder into itself', model('d/a.xmi'), 'd > d/e', /into itself/],
      ['a project’s descriptor alone', projectAt('p', 'p'), 'p/.project > q/.project', /whole projects/],
      ['a manifest’s folder alone', plugin('p', 'uri_mapping', ''), 'p/META-INF > p/INF', /whole projects/],
      [
        'a registered file out of its plug-in',
        plugin('p', 'generated_package', '<package uri="urn:x" genModel="m.genmodel"/>') + model('p/m.genmodel'),
        'p/m.genmodel > m.genmodel',
        /would leave its plug-in/,
      ],
      [
        'a configured bundle',
        `//- emf.config.json\n{ "bundles": ["deps"] }\n${projectAt('deps/b', 'b')}`,
        'deps > libs',
        /configured as a bundle/,
      ],
      [
        'a metamodel in use losing its extension',
        `${SHOP_ECORE}//- a.xmi\n<shop:Shop ${SHOP}/>`,
        'shop.ecore > shop.xml',
        /end in .ecore/,
      ],
      [
        'while a malformed document mentions the file',
        `${model('a.xmi')}//- b.xmi\n<m:M ${XMI} xmlns:m="urn:m"><!-- <to href="a.xmi#_r"/>`,
        'a.xmi > c.xmi',
        /b.xmi:\d+ is malformed/,
      ],
    ];
    for (const [what, source, pair, reason] of cases) it(what, () => checkRefusal(source, move(pair), reason));

    it('the target of a mapping in the editor’s settings', () =>
      checkRefusal(
        model('libs/l.xmi'),
        (made) => (made.workspace.setSettings({ uriMap: { 'pathmap://L/': 'libs/' } }), move('libs > all')(made)),
        /editor's settings/,
      ));
  });
});

describe('moving what is ignored', () => {
  const ignoring = `//- .gitignore\nlocal*\n${model('a.xmi')}`;

  it('respells the hrefs of a file', () =>
    check(ignoring + model('local.xmi', '«→../»a.xmi'), move('local.xmi > d/local.xmi')));

  it('respells the hrefs that leave a folder', () =>
    check(ignoring + model('local/b.xmi', '«→../»../a.xmi', 'c.xmi') + model('local/c.xmi'), move('local > d/e')));

  it('tells of a model that goes out of sight', async () => {
    assert.match(String(await notesOf('mentions', ignoring, move('a.xmi > local/a.xmi'))), /^local.a.xmi:1: .*ignored/);
    assert.deepEqual(await notesOf('mentions', ignoring, move('a.xmi > d/a.xmi')), []);
  });
});

describe('moving among metamodels with one namespace', () => {
  const metamodel = (folder: string) => projectAt(folder, folder) + SHOP_ECORE.replace('//- ', `//- ${folder}/`);
  const notes = (moved: string, { other = metamodel('q').replaceAll('Tea', 'Chai'), attributes = '' } = {}) =>
    notesOf('mentions', `${metamodel('p')}${other}//- p/a.xmi\n<shop:Shop ${SHOP} ${attributes}/>`, move(moved));

  it('tells of a model that moves to another metamodel', async () =>
    assert.match(String(await notes('p/a.xmi > q/a.xmi')), /^q.a.xmi:1: .* was p.shop.ecore, but now q.shop.ecore/));

  it('tells of a model whose metamodel moves away', async () =>
    assert.match(
      String(await notes('p/shop.ecore > x/y/shop.ecore')),
      /^p.a.xmi:1: .* was x.y.shop.ecore, but now q.shop.ecore/,
    ));

  it('is silent while the model keeps its meaning', async () => {
    assert.deepEqual(await notes('p/a.xmi > p/d/a.xmi'), []);
    assert.deepEqual(await notes('p > q/p'), []);
    assert.deepEqual(await notes('p/a.xmi > q/a.xmi', { other: metamodel('q') }), []);
    const attributes = 'xsi:schemaLocation="http://example.com/shop/1.0 shop.ecore"';
    assert.deepEqual(await notes('p/a.xmi > q/a.xmi', { attributes }), []);
  });
});
