import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { scanXml } from '../../server/src/xml/scanner.js';
import type { XmlTree } from '../../server/src/xml/xml-tree.js';
import { unpackWorkspace } from '../support/shared.js';
import { mutation } from '../xml/arbitraries.js';
import { assertAgreesWithSaxes } from '../xml/support.js';

const options = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };
const MODEL_FILE = /\.(ecore|genmodel|uml|xmi|aird|capella|odesign)$/;
const LONGEST_MUTATED = 30_000;

function readModels(root: string) {
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && MODEL_FILE.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
    .map((path) => readFileSync(path, 'utf8'))
    .filter((text) => text.length < 200_000);
}

/** Slips of the hand, each as the span that it removes from an element and the text that it puts there. */
const SLIPS: Record<string, (tree: XmlTree, element: number) => [number, number, string?] | false> = {
  'a missing end tag or slash': (tree, e) =>
    tree.endTagStart[e] < tree.end[e] ? [tree.endTagStart[e], tree.end[e]] : [tree.end[e] - 2, tree.end[e] - 1],
  'a missing >': (tree, e) => [tree.startTagEnd[e] - 1, tree.startTagEnd[e]],
  'a changed name': (tree, e) => tree.endTagStart[e] < tree.end[e] && [tree.start[e] + 1, tree.start[e] + 2, 'Z'],
  'a doubled end tag': (tree, e) => [tree.end[e], tree.end[e], `</${tree.name(e)}>`],
  'a missing closing quote': (tree, e) => quote(tree, e, (attribute) => tree.valueEnd[attribute]),
  'a missing opening quote': (tree, e) => quote(tree, e, (attribute) => tree.valueStart[attribute] - 1),
};

function quote(tree: XmlTree, element: number, offsetOf: (attribute: number) => number): [number, number] | false {
  const count = tree.firstAttribute[element + 1] - tree.firstAttribute[element];
  const offset = offsetOf(tree.firstAttribute[element] + (element % count));
  return count > 0 && [offset, offset + 1];
}

for (const workspace of ['emf', 'uml2', 'capella']) {
  describe(`the scanner on the ${workspace} workspace`, () => {
    let texts: string[];
    let small: XmlTree[];
    const anySmall = fc.noBias(fc.nat());
    before(() => {
      texts = readModels(unpackWorkspace(workspace));
      small = texts
        .filter((text) => text.length < LONGEST_MUTATED)
        .map((text) => scanXml(text))
        .filter((tree) => tree.problems.length === 0);
    });

    it('reads what saxes reads', () => {
      assert.ok(texts.filter(assertAgreesWithSaxes).length > 20);
    });

    it('gives the verdict of saxes on mutated documents', () => {
      const check = (index: number, { applyTo }) =>
        void assertAgreesWithSaxes(applyTo(small[index % small.length].text));
      fc.assert(fc.property(anySmall, mutation, check), options);
    });

    for (const [slip, spanOf] of Object.entries(SLIPS)) {
      it(`keeps the tree and points at the element after ${slip}`, () => {
        const misread: string[] = [];
        let tried = 0;
        for (const [index, place] of fc.sample(fc.tuple(anySmall, anySmall), options)) {
          const tree = small[index % small.length];
          const element = 1 + (place % (tree.elementCount - 1));
          const [start, end, inserted = ''] = spanOf(tree, element) || [];
          if (start === undefined) continue;
          tried++;
          const damaged = scanXml(tree.text.slice(0, start) + inserted + tree.text.slice(end));
          assert.equal(damaged.problems.length, 1);
          const [problem] = damaged.problems;
          const isAtElement = problem.start >= tree.start[element] && problem.start <= tree.end[element];
          if (!isAtElement || damaged.parent.join() !== tree.parent.join()) {
            misread.push(
              `${problem.message}\n${damaged.text.slice(Math.max(start - 200, 0), start)}‸${damaged.text.slice(start, start + 200)}`,
            );
          }
        }
        assert.ok(misread.length < tried / 100, `${misread.length} of ${tried} misread, such as: ${misread[0]}`);
      });
    }
  });
}
