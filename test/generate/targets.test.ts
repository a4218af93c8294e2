import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { GifReader } from 'omggif';
import { mergeProperties } from '../../server/src/generate/edit/properties.js';
import { attribute, eClass, ePackage, GENMODEL, KEYWORDS } from './models.js';
import { project } from './project.js';

function assertLines(text: string, ...expected: string[]) {
  const lines = text.split('\n').map((line) => line.trim());
  assert.deepEqual(
    expected.filter((line) => !lines.includes(line)),
    [],
    text,
  );
}

describe('the java target', () => {
  it('takes packages from the generator models, and imports what it needs', async () => {
    const { run, read } = project(GENMODEL);
    await run('java', { model: 'zoo.genmodel' });
    assertLines(
      read('out/com/example/zoo/Zoo.java'),
      'package com.example.zoo;',
      'import org.base.core.api.Named;',
      'public interface Zoo extends Named {',
      'EList<Box<?>> getBoxes();',
      'EMap<String, String> getNotes();',
      'Animal find(String name);',
    );
    assertLines(
      read('out/org/base/core/api/Box.java'),
      'public interface Box<T extends Named> extends EObject {',
      'void setContent(T value);',
    );
    assertLines(
      read('out/com/example/zoo/Animal.java'),
      'boolean isTame();',
      'boolean isSetChip();',
      'void unsetChip();',
      'int getRank();',
    );
    assertLines(
      read('out/com/example/zoo/Diet.java'),
      'RAW_MEAT(1, "rawMeat", "raw meat");',
      'public static final int RAW_MEAT_VALUE = 1;',
    );
  });

  it('steps around keywords, namesakes and the ends of comments', async () => {
    const { run, read } = project({ 'zoo.ecore': KEYWORDS });
    assert.ok('package_/aux_.java' in (await run('java')).statuses);
    const text = read('out/package_/class_.java');
    assertLines(
      text,
      'public interface class_ extends org.eclipse.emf.ecore.EObject {',
      'java.lang.String getClass_();',
      'org.eclipse.emf.common.util.EList<EList> getLists();',
      'java.lang.String new_(int int_, Object this_);',
      'void notify_();',
    );
    assertLines(
      read('out/package_/Bounded.java'),
      'Bounded<? super Forest> getAboveForest();',
      'Bounded<?> getAboveString();',
    );
    assert.match(text, /Ends \*&#47; here &#92;u000a C:&#92;users/);
  });
});

describe('the edit target', () => {
  it("adds labels after the user's lines, which keep their bytes", async () => {
    const mine = '# Für mich\r\n_UI_Maß_type : Meins\r\n';
    const model = ePackage('zoo', eClass('Maß', '', attribute('größeInXMLForm', 'EInt')));
    const { run, read } = project({ 'zoo.ecore': model, 'out/plugin.properties': Buffer.from(mine, 'latin1') });
    await run('edit');
    assert.equal(
      read('out/plugin.properties', 'latin1'),
      `${mine}pluginName = Zoo Edit\r\n_UI_Ma\\u00df_gr\\u00f6\\u00dfeInXMLForm_feature = Gr\\u00f6\\u00dfe In XML Form\r\n`,
    );
    assert.equal((await run('edit')).statuses['plugin.properties'], 'unchanged');
  });

  it('reads keys as Java does', () => {
    const merged = (text) => mergeProperties(text, [['a b', ' 1\n']]).slice(text.length);
    const added = 'a\\ b = \\ 1\\u000a\n';
    for (const text of ['a\\ b=', '  a\\u0020b', 'a\\ \\\n   b x', '#c \\\na\\ b'])
      assert.equal(merged(text), '', text);
    for (const text of ['', 'a b=\n', '#a\\ b\n', 'x=\\\na\\ b\n', 'x=\\\\\n']) assert.equal(merged(text), added, text);
    assert.equal(merged('x=\\'), `\n\n${added}`);
  });

  it('draws an icon for each of its own classes, in a colour of its own', async () => {
    const { run, path } = project();
    const icons = Object.keys((await run('edit')).statuses).filter((name) => name.endsWith('.gif'));
    assert.deepEqual(
      icons,
      ['Zoo', 'Animal', 'Lion', 'Goat', 'Cage'].map((name) => `icons/full/obj16/${name}.gif`),
    );
    const colours = icons.map((name) => {
      const reader = new GifReader(readFileSync(path(`out/${name}`)));
      const pixels = Buffer.alloc(16 * 16 * 4);
      reader.decodeAndBlitFrameRGBA(0, pixels);
      assert.deepEqual([reader.width, reader.height, pixels[3]], [16, 16, 0]);
      return pixels.readUInt32BE((2 * 16 + 2) * 4);
    });
    assert.equal(new Set(colours).size, 5);
  });
});

describe('the docs target', () => {
  it('has a diagram, tables, and links across packages', async () => {
    const { run, read } = project();
    await run('docs');
    assertLines(
      read('out/zoo.md'),
      '```mermaid',
      'Animal <|-- Lion',
      '- Extends: [Box](core.md#Box)\\<[Lion](#Lion)>',
      '- Subclasses in this package: [Lion](#Lion), [Goat](#Goat)',
      '| animals | [Animal](#Animal) | 0..* | containment, opposite of zoo |',
      '| rawMeat | 1 | raw meat |',
    );
    assertLines(read('out/core.md'), '## <a id="Box"></a>Box\\<T>');
  });

  it("keeps the model's text as text", async () => {
    const { run, read } = project({ 'zoo.ecore': KEYWORDS });
    await run('docs');
    assert.match(read('out/package.md'), /\\<img src=x onerror=alert\(1\)> \\\[a\\\]\(b\) \\`\\`\\` \\\|.*\n\\# /);
  });

  it('drops members from a diagram that Mermaid would refuse', async () => {
    const attributes = Array.from({ length: 600 }, (_, index) => attribute(`a${index}${'x'.repeat(80)}`, 'EInt'));
    const { run, read } = project({ 'zoo.ecore': ePackage('zoo', eClass('Big', '', ...attributes)) });
    await run('docs');
    assert.ok(read('out/zoo.md').includes('```mermaid\nclassDiagram\n  class Big\n```'));
  });
});
