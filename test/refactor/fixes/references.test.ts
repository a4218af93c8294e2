import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { applyPlan } from '../../../server/src/refactor/apply-plan.js';
import { fixDocuments } from '../../../server/src/refactor/fixes/fix-documents.js';
import { Vocabulary } from '../../../server/src/refactor/fixes/spelling.js';
import { ECORE, fixture, XMI } from '../../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../../support/models.js';
import { checkFix, fixesAt, project, shop } from './fixing.js';

const [ID, OTHER_ID, THIRD_ID] = ['_Kq3kwC1aEe6Zt9xW0aB1cQ', '_Kq3kwS1aEe6Zt9xW0aB1cQ', '_Kq3kwi1aEe6Zt9xW0aB1cQ'];
const pot = (id) => `<items xsi:type="shop:Pot" xmi:id="${id}"/>`;
const link = (...hrefs) =>
  `<items xsi:type="shop:Pot">${hrefs.map((href) => `<related xsi:type="shop:Pot" href="${href}"/>`).join('')}</items>`;
const safeOf = ({ titles }) => titles.filter((title) => title.startsWith('!'));

function applySafeFixes(workspace) {
  const { plan } = fixDocuments(workspace, workspace.documentURIs);
  if (plan.edits.length > 0) applyPlan(workspace, plan);
}

describe('fixes for fragments', () => {
  const metamodel = (superType) =>
    `//- a.ecore\n<ecore:EPackage ${ECORE} name="a" nsURI="urn:a" nsPrefix="a"><eClassifiers xsi:type="ecore:EClass" name="A" eSuperTypes="${superType}"/></ecore:EPackage>`;

  it('mends a name step', () =>
    checkFix(metamodel('shop.ecore#//$0Shlef'), "!Change 'Shlef' to 'Shelf'", ['Shlef', 'Shelf']));

  it('takes no target of the wrong class', () =>
    assert.deepEqual(fixesAt(metamodel('shop.ecore#//$0Kindd')).titles, []));

  it('mends a feature step', () =>
    checkFix(shop('a.xmi', link('#//$0@itmes.0')), "!Change '@itmes.0' to '@items.0'", ['itmes', 'items']));

  it('offers an index for a list', () =>
    checkFix(shop('a.xmi', link('#//$0@items')), "Change '@items' to '@items.0'", ['@items', '@items.0']));

  it('mends a slip in an ID that people chose', () =>
    checkFix(shop('a.xmi', pot('kettle') + link('#$0ketle')), "!Change 'ketle' to 'kettle'", ['ketle', 'kettle']));

  it('is never sure of a similar generated or numbered ID', () => {
    const sibling = THIRD_ID.replace('wi', 'wy');
    assert.deepEqual(fixesAt(shop('a.xmi', pot(THIRD_ID) + link(`#$0${sibling}`))).titles, [
      `Change '${sibling}' to '${THIRD_ID}'`,
    ]);
    assert.deepEqual(fixesAt(shop('a.xmi', pot('kettle1') + link('#$0kettle2'))).titles, [
      "Change 'kettle2' to 'kettle1'",
    ]);
  });

  it('looks at few of many names for a slip', () => {
    const names = Array.from({ length: 20000 }, (_, index) => `item${index}name`);
    const corrections = new Vocabulary(names).correct({ wantsOnlySafe: true } as never, 'item123nmae');
    assert.deepEqual(corrections, [{ name: 'item123name', isSafe: true }]);
  });
});

describe('fixes for an ID that has gone to another file', () => {
  const moved = shop('b.xmi', pot(THIRD_ID)) + shop('sub/c.xmi', pot(ID) + pot(OTHER_ID));
  const source = moved + shop('a.xmi', link(`$0b.xmi#${ID}`, `b.xmi#${OTHER_ID}`, `b.xmi#${THIRD_ID}`));
  const changes = [ID, OTHER_ID].map((id) => [`b.xmi#${id}`, `sub/c.xmi#${id}`]);

  it('takes along all that went there', () =>
    checkFix(source, `!Point to sub/c.xmi, which holds '${ID}' (2 references)`, ...changes));

  it('mends other documents as a second action', () => {
    const { titles, apply } = fixesAt(source + shop('d.xmi', link(`b.xmi#${OTHER_ID}`)));
    assert.match(titles[1], /in all 2 documents$/);
    assert.deepEqual(apply(1, { 'a.xmi': changes, 'd.xmi': changes }), []);
  });

  it('gives a bare word its document and type', () =>
    checkFix(`${moved}//- a.xmi\n<shop:Shop ${SHOP} featured="$0${ID}"/>`, `!Point to sub/c.xmi, which holds '${ID}'`, [
      ID,
      `shop:Pot sub/c.xmi#${ID}`,
    ]));

  it('is unsure when the holder is an older copy', () => {
    const found = fixesAt(
      shop('b.xmi', pot(OTHER_ID)) + shop('old.xmi', pot(ID) + pot(OTHER_ID)) + shop('a.xmi', link(`$0b.xmi#${ID}`)),
    );
    assert.match(found.titles[0], /^Point to old.xmi/);
    assert.deepEqual(safeOf(found), []);
  });

  it('is unsure when the document has been emptied, or the holder is a form of it', () => {
    const referrer = shop('a.xmi', link(`$0b.xmi#${ID}`));
    const emptied = `//- b.xmi\n<xmi:XMI ${SHOP}/>${shop('c.xmi', pot(ID))}`;
    for (const others of [emptied, shop('b.xmi', '') + shop('b.old', pot(ID))])
      assert.match(fixesAt(others + referrer).titles[0], /^Point to /);
  });

  it('gives a duplicate a fresh ID, for the editor only', () =>
    checkFix(shop('a.xmi', `${pot('p1')}\n${pot('$0p1')}`), "Give this object a new ID in place of 'p1'", [
      `\n${pot('p1')}`,
      `\n${pot('p2')}`,
    ]));
});

describe('fixes for a lost file', () => {
  it('follows a move, with all references', () =>
    checkFix(
      shop('my lib/b.xmi', pot('p') + pot('q')) + shop('a.xmi', link('$0b.xmi#p', './b.xmi#q')),
      "!Change 'b.xmi' to 'my%20lib/b.xmi' (2 references)",
      ['"b.xmi', '"my%20lib/b.xmi'],
      ['./b.xmi', 'my%20lib/b.xmi'],
    ));

  it('follows a renaming by a generated ID', () =>
    checkFix(shop('new.xmi', pot(ID)) + shop('a.xmi', link(`$0b.xmi#${ID}`)), "!Change 'b.xmi' to 'new.xmi'", [
      'b.xmi',
      'new.xmi',
    ]));

  it('only offers a file that holds a short ID', () =>
    assert.deepEqual(fixesAt(shop('new.xmi', pot('p')) + shop('a.xmi', link('$0b.xmi#p'))).titles, [
      "Change 'b.xmi' to 'new.xmi'",
    ]));

  it('mends a slip in the name', () =>
    checkFix(shop('store.xmi', pot('p')) + shop('a.xmi', link('$0stroe.xmi#p')), "!Change 'stroe.xmi' to 'store.xmi'", [
      'stroe',
      'store',
    ]));

  it('only offers a file with a like name that has an object at that position', () =>
    assert.deepEqual(fixesAt(shop('card.xmi', pot('p')) + shop('a.xmi', link('$0cart.xmi#//@items.0'))).titles, [
      "Change 'cart.xmi' to 'card.xmi'",
    ]));

  it('only offers a namesake in a folder alongside, if positions are all that is asked for', () => {
    const source = (path) => shop(path, pot('p')) + shop('a.xmi', link('$0v2/b.xmi#//@items.0'));
    assert.deepEqual(fixesAt(source('v1/b.xmi')).titles, ["Change 'v2/b.xmi' to 'v1/b.xmi'"]);
    assert.deepEqual(fixesAt(source('v2/old/b.xmi')).titles, ["!Change 'v2/b.xmi' to 'v2/old/b.xmi'"]);
  });

  it('keeps the platform style', () =>
    checkFix(
      project('lib') + shop('lib/new/b.xmi', pot('p')) + shop('a.xmi', link('$0platform:/resource/lib/b.xmi#p')),
      "!Change 'platform:/resource/lib/b.xmi' to 'platform:/resource/lib/new/b.xmi'",
      ['lib/b', 'lib/new/b'],
    ));

  it('chooses among namesakes by what they hold, else not at all', () => {
    const source = (id) => shop('x/b.xmi', pot('p')) + shop('y/b.xmi', pot(id)) + shop('a.xmi', link('$0b.xmi#p'));
    assert.deepEqual(fixesAt(source('q')).titles, ["!Change 'b.xmi' to 'x/b.xmi'"]);
    assert.deepEqual(fixesAt(source('p')).titles, ["Change 'b.xmi' to 'x/b.xmi'", "Change 'b.xmi' to 'y/b.xmi'"]);
  });

  it('is unsure of a file that belongs to a copy of the model', () => {
    const model = (href) => pot(ID) + link(href);
    const found = fixesAt(
      shop('v1/b.xmi', pot('p')) + shop('v1/old.xmi', model('b.xmi#p')) + shop('v2/a.xmi', model('$0b.xmi#p')),
    );
    assert.deepEqual(found.titles, ["Change 'b.xmi' to '../v1/b.xmi'"]);
  });

  it('is unsure of a namesake of a file in an absent plug-in', () =>
    assert.deepEqual(
      safeOf(fixesAt(shop('x/b.xmi', pot('p')) + shop('a.xmi', link('$0platform:/plugin/absent/b.xmi#p')))),
      [],
    ));

  it('mends other documents as a second action', () => {
    const { titles, apply } = fixesAt(
      shop('lib/b.xmi', pot('p')) + shop('a.xmi', link('$0b.xmi#p')) + shop('x/c.xmi', link('../b.xmi#p')),
    );
    assert.equal(titles[1], 'Point to lib/b.xmi in all 2 documents');
    assert.deepEqual(apply(1, { 'a.xmi': [['b.xmi', 'lib/b.xmi']], 'x/c.xmi': [['b.xmi', 'lib/b.xmi']] }), []);
  });

  it('mends all paths of a document that has moved', () => {
    const others = project('app') + project('lib') + shop('app/b.xmi', pot('p')) + shop('lib/c.xmi', pot('q'));
    const { titles, apply } = fixesAt(others + shop('app/sub/a.xmi', link('$0b.xmi#p', '../lib/c.xmi#q')));
    assert.equal(titles[1], 'Point 2 lost paths of this document to where their files are');
    assert.deepEqual(
      apply(1, {
        'app/sub/a.xmi': [
          ['b.xmi', '../b.xmi'],
          ['../lib', '../../lib'],
        ],
      }),
      [],
    );
  });

  it('knows the project of a path that now climbs too far', () =>
    checkFix(
      project('app') +
        project('lib') +
        shop('lib/m/c.xmi', pot('q')) +
        shop('app/a.xmi', link('$0../../lib/m/c.xmi#q')),
      "!Change '../../lib/m/c.xmi' to '../lib/m/c.xmi'",
      ['../../', '../'],
    ));
});

describe('fixes for paths that work on one machine', () => {
  const b = shop('lib/b.xmi', pot('p'));
  for (const written of ['lib\\b.xmi', 'Lib/B.xmi', 'file:/C:/work/lib/b.xmi']) {
    it(`respells ${written}`, () =>
      checkFix(b + shop('a.xmi', link(`$0${written}#p`)), `!Change '${written}' to 'lib/b.xmi'`, [
        written,
        'lib/b.xmi',
      ]));
  }

  it('makes an absolute path relative, unless it leaves the workspace', () => {
    const { root, workspace } = fixture(SHOP_ECORE + b);
    const hrefs = [root, fixture(b).root].map((folder) => `${pathToFileURL(join(folder, 'lib/b.xmi'))}#p`);
    writeFileSync(join(root, 'a.xmi'), `<shop:Shop ${SHOP}>${link(...hrefs)}</shop:Shop>`);
    applySafeFixes(workspace);
    assert.ok(workspace.document(workspace.uriOf('a.xmi')).tree.text.includes(link('lib/b.xmi#p', hrefs[1])));
  });
});

describe('fixes for an unmapped URI', () => {
  const source = (href) => shop('libs/std/b.xmi', pot('p')) + shop('a.xmi', link(`$0${href}#p`));

  it('creates the configuration', () => {
    const { titles, apply, read } = fixesAt(source('pathmap://LIB/std/b.xmi'));
    assert.deepEqual(titles, ["Map 'pathmap://LIB/' to 'libs/' in emf.config.json"]);
    assert.deepEqual(apply(0, {}), []);
    assert.deepEqual(JSON.parse(read('emf.config.json')), { uriMap: { 'pathmap://LIB/': 'libs/' } });
  });

  for (const href of ['pathmap://LIB/v2/b.xmi', 'platform:/plugin/absent/std/b.xmi', 'http://example.com/b.xmi']) {
    it(`maps ${href} and keeps comments`, () => {
      const { apply, read } = fixesAt(source(href), { 'emf.config.json': '// ours\n{\n  "exclude": []\n}\n' });
      assert.deepEqual(apply(0, {}), []);
      assert.match(read('emf.config.json'), /^\/\/ ours\n[^]*uriMap[^]*"exclude"/);
    });
  }
});

describe('what --fix leaves to the user', () => {
  const fixed = (source) => {
    const { root, workspace } = fixture(SHOP_ECORE + source);
    applySafeFixes(workspace);
    return (file = 'a.xmi') => readFileSync(join(root, file), 'utf8');
  };
  const isLeft = (others, file, body) =>
    assert.equal(fixed(others + shop(file, body))(file), `<shop:Shop ${SHOP}>${body}</shop:Shop>\n`);
  const lonePot = (file) => `\n//- ${file}\n<shop:Pot ${SHOP}/>\n`;

  it('takes no name and root for proof', () => isLeft(lonePot('lib/b.xmi'), 'a.xmi', link('b.xmi#/')));

  it('takes a root for proof together with the whole path', () =>
    assert.match(
      fixed(project('p') + lonePot('p/lib/b.xmi') + shop('p/x/a.xmi', link('lib/b.xmi#/')))('p/x/a.xmi'),
      /"\.\.\/lib\/b.xmi#/,
    ));

  it('takes no position in a folder next door for proof', () =>
    isLeft(shop('week1/b.xmi', pot('p')), 'week2/a.xmi', link('b.xmi#//@items.0')));

  it("points an href into git's index at the file only where a generated ID proves it", () => {
    assert.match(fixed(shop('b.xmi', pot(ID)) + shop('a.xmi', link(`index:/p/b.xmi#${ID}`)))(), /href="b.xmi#/);
    isLeft(shop('b.xmi', pot('p')), 'a.xmi', link('index:/p/b.xmi#p'));
    isLeft(shop('b.xmi', pot(ID)), 'a.xmi', link(`pathmap://P/b.xmi#${ID}`));
  });

  for (const old of ['file:/home/x/b.xmi', 'old/b.xmi', 'B.xmi']) {
    it(`mends an href to ${old}, and not a string that says the same`, () => {
      const log = (part) => `<l:Log ${XMI} xmlns:l="urn:l" at="${old}#${ID}"><about href="${part}#${ID}"/></l:Log>\n`;
      assert.equal(fixed(`${shop('b.xmi', pot(ID))}//- a.xmi\n${log(old)}`)(), log('b.xmi'));
    });
  }

  it('takes no other whole model for the one that was made anew', () => {
    const model = (file, id, body) => shop(file, body).replace('>', ` xmi:id="${id}">`);
    const hrefs = [ID, OTHER_ID].map((id) => `<about href="b.xmi#${id}"/>`).join('');
    const log = `<l:Log ${XMI} xmlns:l="urn:l">${hrefs}</l:Log>\n`;
    assert.equal(
      fixed(`${model('b.xmi', THIRD_ID, '')}${model('other.xmi', ID, pot(OTHER_ID))}//- a.xmi\n${log}`)(),
      log,
    );
  });

  it('puts no target into a list that has it', () => {
    isLeft('', 'a.xmi', pot('kettle') + link('#kettle', '#ketle'));
    isLeft(shop('b.xmi', pot(ID)), 'a.xmi', link(`b.xmi#${ID}`, `gone.xmi#${ID}`));
    isLeft(shop('b.xmi', pot(ID)) + shop('c.xmi', pot('q')), 'a.xmi', link(`b.xmi#${ID}`, `c.xmi#${ID}`));
  });

  it('gives no feature a second element in a generator model', () => {
    const after = (...names) => {
      const features = names.map((name) => `<genFeatures ecoreFeature="ecore:EAttribute shop.ecore#//Item/${name}"/>`);
      const source = `//- a.genmodel\n<genmodel:GenModel ${ECORE} xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel">
<genPackages ecorePackage="shop.ecore#/"><genClasses ecoreClass="shop.ecore#//Item">${features.join('')}</genClasses></genPackages></genmodel:GenModel>`;
      return fixed(source)('a.genmodel').match(/(?<=Item\/)\w+/g);
    };
    assert.deepEqual(after('tag', 'name'), ['tags', 'name']);
    assert.deepEqual(after('tag', 'tags'), ['tag', 'tags']);
  });

  it('mends only one of two references that would become the same', () =>
    assert.ok(fixed(shop('a.xmi', pot('kettle') + link('#ketle', '#kettel')))().includes(link('#kettle', '#kettel'))));

  it('gives no feature a second value, and no ID a second holder', () => {
    isLeft('', 'a.xmi', '<items xsi:type="shop:Pot" name="a"><nmae>b</nmae></items>');
    isLeft('', 'a.xmi', '<items xsi:type="shop:Pot"><tags>a</tags><tasg>a</tasg></items>');
    isLeft('', 'a.xmi', '<clerks badge="a"/><clerks bagde="a"/>');
  });
});
