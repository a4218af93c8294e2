import assert from 'node:assert/strict';
import { resolveConflict } from '../../server/src/xml/conflicts.js';
import { scanXml } from '../../server/src/xml/scanner.js';
import { attributesOf, outline, scanDamaged } from './support.js';

const conflict = (ours: string, theirs: string, base = '') =>
  `<<<<<<< HEAD\n${ours}${base}=======\n${theirs}>>>>>>> topic\n`;
const codesOf = (text: string) => scanXml(text).problems.map(({ code }) => code);

describe('merge conflicts', () => {
  it('reads our side, at its offsets', () => {
    const marked = `<r>\n${conflict(' <a/>\n', ' <b/>\n')} <c/>\n</r>`.replace(/<+ HEAD/, '«$&»');
    const tree = scanDamaged(marked, /merge conflict/, 'merge-conflict');
    assert.equal(outline(tree), 'r(a c)');
    assert.equal(tree.start[3], tree.text.indexOf('<c'));
  });

  for (const lineEnd of ['\n', '\r\n', '\r']) {
    it(`resolves diff3 style with the line end ${JSON.stringify(lineEnd)}`, () => {
      const lines = (text: string) => text.replaceAll('\n', lineEnd);
      const text = lines(`<r>\n${conflict('<a/>\n', '<b/>\n', '||||||| base\n<o/>\n')}</r>`);
      const [found] = scanXml(text).conflicts;
      const resolved = (['ours', 'theirs', 'both'] as const).map(
        (keep) => text.slice(0, found.start) + resolveConflict(text, found, keep) + text.slice(found.end),
      );
      assert.deepEqual(resolved, ['<r>\n<a/>\n</r>', '<r>\n<b/>\n</r>', '<r>\n<a/>\n<b/>\n</r>'].map(lines));
      assert.equal(text.slice(found.base!.start, found.base!.end), lines('<o/>\n'));
    });
  }

  it('reads through conflicts in a tag, a value and text', () => {
    const text = `<r\n${conflict(' a="1"\n', ' a="2"\n')} b="x\n${conflict('y\n', 'z\n')}">\n${conflict('', 'no\n')}yes</r>`;
    const tree = scanXml(text);
    assert.deepEqual(codesOf(text), Array(3).fill('merge-conflict'));
    assert.deepEqual(attributesOf(tree, 1), [
      ['a', '1'],
      ['b', 'x y '],
    ]);
    assert.equal(tree.textOf(1), '\nyes');
  });

  it('blames the conflict alone for what follows from it', () => {
    const document = '<?xml version="1.0"?>\n<r/>\n';
    assert.deepEqual(codesOf(conflict(document, document)), ['merge-conflict']);
    assert.deepEqual(codesOf(conflict('', document)), ['merge-conflict']);
    assert.deepEqual(codesOf(`<r>\n${conflict('', ' <a>\n')} </a>\n</r>`), ['merge-conflict']);
  });

  it('still reports a fault that both sides share', () => {
    assert.deepEqual(codesOf(`<r a="&">\n${conflict('<a/>\n', '')}</r>`), ['malformed-xml', 'merge-conflict']);
  });

  it('skips a conflict within the common ancestor', () => {
    const base = '||||||| merged\n<<<<<<<<< one\n<o/>\n=========\n<p/>\n>>>>>>>>> two\n';
    const tree = scanXml(`<r>\n${conflict('<a/>\n', '<b/>\n', base)}</r>`);
    assert.deepEqual([outline(tree), tree.problems.length, tree.conflicts.length], ['r(a)', 1, 1]);
  });

  it('names a marker that was left behind', () => {
    assert.equal(outline(scanDamaged('<r>\n«<<<<<<< HEAD»\n<a/>\n</r>', /left over/)), 'r(a)');
  });

  it('lets markers be in CDATA', () => {
    assert.deepEqual(codesOf(`<r><![CDATA[\n${conflict('a\n', 'b\n')}]]></r>`), []);
  });
});
