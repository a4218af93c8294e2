import assert from 'node:assert/strict';
import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { complete } from '../../server/src/features/completion/complete.js';
import { findDefinition } from '../../server/src/features/definition.js';
import { findHover } from '../../server/src/features/hover.js';
import { findReferences } from '../../server/src/query/usages.js';
import { followMoves } from '../../server/src/refactor/follow-moves.js';
import { moveFiles } from '../../server/src/refactor/move-files.js';
import { nameTarget, renameSiteAt } from '../../server/src/refactor/rename-target.js';
import { rename } from '../../server/src/refactor/rename.js';
import { check, project, refactored } from '../refactor/support.js';
import { ECORE, fixture, XMI } from '../support/fixture.js';
import { SHOP_ECORE } from '../support/models.js';

const OTHERS = `${SHOP_ECORE}
//- farm.ecore
<ecore:EPackage ${ECORE} name="farm" nsURI="urn:farm" nsPrefix="farm"><eClassifiers xsi:type="ecore:EClass" name="Tea"/></ecore:EPackage>
//- look/.project
${project('look')}
//- look/icons/a cup.svg
<svg/>
`;
const USES_SHOP = '<metamodel href="http://example.com/shop/1.0#/"/>';
const design = (body, metamodel = USES_SHOP, viewpoint = 'Floor plan') => `${OTHERS}//- look/d/shop.odesign
<description:Group ${XMI} xmlns:description="http://www.eclipse.org/sirius/description/1.1.0" name="g">
<ownedViewpoints name="${viewpoint}"><ownedRepresentations name="Plan" domainClass="shop.Shop">${metamodel}
${body}
</ownedRepresentations></ownedViewpoints></description:Group>`;

function definition(body, metamodel?) {
  const { workspace, document, offset } = fixture(design(body, metamodel));
  const place = findDefinition(document, offset)?.place;
  if (!place || !workspace.isModel(place.uri)) return place && workspace.displayName(place.uri);
  const home = workspace.document(place.uri);
  const object = home.objectAt(home.tree.elementAt(home.tree.lines.offsetAt(place.range.start) + 1));
  return `${object.eContainer?.text('name')}/${object.text('name')}`;
}
const renaming = (file, fragment, name) => (made) =>
  rename(made.workspace, nameTarget(made.documentOf(file).navigator.resolve(fragment)), name);

describe("names in Sirius's strings", () => {
  const ABSENT = '<metamodel href="urn:absent#/"/>';
  for (const [body, expected, metamodel] of [
    ['<m domainClass="shop::T$0ea"/>', 'shop/Tea'],
    ['<m domainClass="T$0ea"/>', 'shop/Tea'],
    ['<m typeName="farm.T$0ea"/>', 'farm/Tea'],
    ['<m domainClass="P$0ot"/>', 'shop/Pot', ''],
    ['<m domainClass="T$0ea"/>', undefined, ''],
    ['<m domainClass="P$0ot"/>', undefined, ABSENT],
    ['<m domainClass="Clerk" semanticCandidatesExpression="feature:sh$0elves"/>', 'Shop/shelves'],
    ['<m domainClass="Clerk"><m semanticCandidatesExpression="feature:sh$0elves"/></m>', 'Clerk/shelves'],
    ['<m domainClass="Tea"><style labelExpression="feature:na$0me"/></m>', 'Item/name'],
    ['<m typeName="Tea"><subModelOperations featureName="na$0me"/></m>', 'Item/name'],
    ['<m featureName="st$0ock"/>', 'Item/stock'],
    ['<m featureName="na$0me"/>', undefined],
    ['<m featureName="st$0ock"/>', undefined, USES_SHOP + ABSENT],
    ['<m viewpointURI="viewpoint:/look/Floor%20p$0lan"/>', 'g/Floor plan'],
    ['<customizes>viewpoint:/look/Floor p$0lan</customizes>', 'g/Floor plan'],
    ['<m viewpointURI="viewpoint:/other/Floor p$0lan"/>', undefined],
    ['<m workspacePath="/look/icons/a c$0up.svg"/>', 'look/icons/a cup.svg'],
  ]) {
    it(`leads to ${expected ?? 'nothing'} from ${body}${metamodel ?? ''}`, () =>
      assert.equal(definition(body, metamodel), expected));
  }

  it('has hover and references', () => {
    const { workspace, document, offset } = fixture(design('<m domainClass="P$0ot"/>\n<m typeName="shop.Pot"/>'));
    assert.match(JSON.stringify(findHover(document, offset).blocks), /class Pot/);
    const { items } = findReferences([workspace], document, offset, false);
    assert.deepEqual(
      items.map(({ range }) => range.start.line),
      [2, 3],
    );
  });

  for (const [body, expected] of [
    ['<m domainClass="She$0"/>', ['shop::Shelf']],
    ['<m domainClass="shop.Cl$0"/>', ['Clerk']],
    ['<m domainClass="Clerk" labelExpression="feature:$0"/>', ['badge', 'shelves']],
    ['<m viewpointURI="viewpoint:/look/$0"/>', ['Floor plan']],
    ['<m workspacePath="/$0"/>', ['look/']],
    ['<m workspacePath="/look/ic$0"/>', ['icons/']],
    ['<m workspacePath="/look/icons/$0"/>', ['a cup.svg']],
  ] as const) {
    it(`completes ${body}`, () => {
      const { document, offset } = fixture(design(body));
      assert.deepEqual(
        complete(document, offset).items.map(({ parts }) => parts[0]),
        expected,
      );
    });
  }

  it('follows a class, and leaves its namesake', () =>
    check(
      design('<m domainClass="shop::«Tea→Chai»"/><m typeName="«Tea→Chai»"/><m typeName="farm.Tea"/>').replace(
        'name="Tea" eSuper',
        'name="«Tea→Chai»" eSuper',
      ),
      renaming('shop.ecore', '//Tea', 'Chai'),
    ));

  it('follows a package', () =>
    check(
      design('<m typeName="«farm→field».Tea"/>').replace('name="farm"', 'name="«farm→field»"'),
      renaming('farm.ecore', '/', 'field'),
    ));

  it('renames a feature from a string, and leaves what could be another', async () => {
    const body = '<m domainClass="Tea" labelExpression="feature:na$0me"/><m featureName="name"/>';
    const texts = await refactored(design(body), ({ workspace, document, offset }) =>
      rename(workspace, renameSiteAt(document, offset), 'title'),
    );
    assert.match(texts['look/d/shop.odesign'], /"feature:title"\/><m featureName="name"/);
    assert.match(texts['shop.ecore'], /abstract="true">\s*<[^>]*name="title"/);
  });

  it('follows a viewpoint', () =>
    check(
      design('<m viewpointURI="viewpoint:/look/«Floor%20plan→Top%20view»"/>', USES_SHOP, '«Floor plan→Top view»'),
      renaming('look/d/shop.odesign', '//@ownedViewpoints.0', 'Top view'),
    ));

  it('follows a picture before and after its move, and not a whole project', async () => {
    const source = design('<m workspacePath="/«look/icons/a cup.svg→look/art/all/a cup.svg»"/>');
    const movesIn = (root, from = 'look/icons', to = 'look/art/all') => [
      { from: join(root, from), to: join(root, to) },
    ];
    await check(source, ({ workspace, root }) => moveFiles(workspace, movesIn(root)));
    await check(source, ({ workspace, root }) => {
      const [{ from, to }] = movesIn(root);
      mkdirSync(join(root, 'look/art'));
      renameSync(from, to);
      return { edits: followMoves(workspace, [movesIn(root)], {}) };
    });
    await check(source.replace(/«(.*)→.*»/, '$1'), ({ workspace, root }) =>
      moveFiles(workspace, movesIn(root, 'look', 'ui')),
    );
  });
});
