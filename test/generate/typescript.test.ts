import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as library from '../../server/src/index.js';
import { E_TYPE, XMI } from '../support/fixture.js';
import { typeErrors } from './compile.js';
import { attribute, eClass, ePackage, KEYWORDS } from './models.js';
import { project } from './project.js';

const CITY = `<z:Zoo ${XMI} xmlns:z="urn:zoo" name="City">
  <animals xsi:type="z:Lion" name="Leo" legs="4" chip="9007199254740993" diet="raw meat" rival="//@cages.0/@content" rank="2">
    <tags>big</tags>
    <tags xsi:nil="true"/>
  </animals>
  <animals xsi:type="z:Goat" name="Gus" tame="true" born="2020-01-02"/>
  <cages><content xsi:type="z:Lion" name="Max"/></cages>
  <notes key="open" value="daily"/>
</z:Zoo>`;

/** A user's program. It is handed the library, which it could not find by name from a temporary folder. */
const PROGRAM = `
import type * as Library from 'emf-language-server';
import { Animal, Diet, Goat, Lion, Zoo } from './out/zoo.js';

export function visit({ Workspace, viewOf, isView, objectOf }: typeof Library, root: string, file: Library.URI) {
  const [content] = new Workspace(root).createResourceSet().getResource(file, true).contents;
  const zoo = viewOf(content, Zoo);
  const [leo, gus] = zoo.animals;
  const legs: number = leo.legs;
  const chip: bigint = leo.chip;
  const caged: Lion | undefined = zoo.cages[0].content;
  const said = zoo.animals.map((animal) => (isView(animal, Goat) ? animal.born : animal.tags.join()));
  const animals = [...content.eAllContents()].map((it) => viewOf(it)).filter((it) => isView(it, Animal));
  const misuse = () => {
    // @ts-expect-error Only a lion has a rival.
    void leo.rival;
    // @ts-expect-error A diet is no text.
    leo.diet = 'cake';
    // @ts-expect-error A list is replaced, not changed.
    zoo.animals.push(gus);
  };
  return {
    misuse,
    edit() {
      gus.legs += 4;
      gus.diet = Diet.rawMeat;
      gus.born = undefined;
      zoo.animals = [gus];
      objectOf(zoo).eResource?.save();
    },
    wrongClass: () => viewOf(content, Lion),
    facts: [legs, chip, leo.diet === Diet.rawMeat, gus.diet, gus.tame, leo.born, leo.rank, gus.rank, said, zoo.notes[0].value],
    identities: [isView(leo, Lion) && leo.rival === caged, leo.zoo === zoo, objectOf(zoo) === content, isView(content, Zoo)],
    names: animals.map(({ name }) => name),
  };
}`;

/** Mocha may load this file with `require`, and the CommonJS build of tsx's API cannot find its hooks. */
async function load(file: string) {
  const { tsImport } = await import('tsx/esm/api');
  return tsImport(pathToFileURL(file).href, import.meta.url);
}

describe('the typescript target', () => {
  it('types the objects that the library loads', async () => {
    const { run, root, path, read } = project({
      'city.xmi': CITY,
      'main.ts': PROGRAM,
      'package.json': '{"type":"module"}',
    });
    assert.deepEqual((await run('typescript')).statuses, {
      'zoo.ts': 'created',
      'core.ts': 'created',
      'ecore.ts': 'created',
    });
    assert.deepEqual(typeErrors(['main.ts', 'out/zoo.ts', 'out/core.ts', 'out/ecore.ts'].map(path), true), []);

    const { visit } = await load(path('main.ts'));
    const { facts, identities, names, wrongClass, edit } = visit(
      library,
      root,
      library.URI.createFileURI(path('city.xmi')),
    );
    assert.deepEqual(facts, [
      4,
      9007199254740993n,
      true,
      'plants',
      true,
      undefined,
      '2',
      0,
      ['big', '2020-01-02'],
      'daily',
    ]);
    assert.deepEqual(identities, [true, true, true, false]);
    assert.deepEqual(names, ['Leo', 'Gus', 'Max']);
    assert.throws(wrongClass, { name: 'TypeError', message: "Zoo 'City' is not an instance of urn:zoo#//Lion." });
    edit();
    assert.deepEqual(read('city.xmi').match(/<animals.*/g), [
      '<animals xsi:type="z:Goat" name="Gus" legs="4" tame="true" diet="raw meat"/>',
    ]);
  });

  it('types a generic attribute as the library reads it', async () => {
    const model = ePackage(
      'zoo',
      eClass(
        'Cell',
        '',
        '<eTypeParameters name="T"/>',
        attribute('value', '', '', '<eGenericType eTypeParameter="#//Cell/T"/>'),
      ),
      eClass(
        'Count',
        '',
        `<eGenericSuperTypes eClassifier="#//Cell"><eTypeArguments eClassifier="${E_TYPE}EIntegerObject"/></eGenericSuperTypes>`,
      ),
    );
    const { run, read, root, path } = project({
      'zoo.ecore': model,
      'a.xmi': `<z:Count ${XMI} xmlns:z="urn:zoo" value="1"/>`,
    });
    await run('typescript');
    const { contents } = new library.Workspace(root).resourceSet.getResource(
      library.URI.createFileURI(path('a.xmi')),
      true,
    );
    assert.equal(contents[0].eGet('value'), '1');
    assert.match(read('out/zoo.ts'), /interface Count extends Cell<string>/);
  });

  it('steps around keywords and the ends of comments', async () => {
    const { run, path } = project({ 'zoo.ecore': KEYWORDS });
    await run('typescript');
    writeFileSync(path('package.json'), '{"type":"module"}');
    assert.deepEqual(typeErrors([path('out/package.ts')]), []);
    const { class_, enum_ } = await load(path('out/package.ts'));
    assert.deepEqual([class_, enum_.values], [{ nsURI: 'urn:package', name: 'class' }, '"\\\n*/']);
  });
});
