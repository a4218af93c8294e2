// Every reading feature and completion, on real documents that are whole and that are broken.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { complete } from '../../server/src/features/completion/complete.js';
import { findDocumentLinks } from '../../server/src/features/document-links.js';
import { findFolds } from '../../server/src/features/folding.js';
import { findHover } from '../../server/src/features/hover.js';
import { findInlayHints } from '../../server/src/features/inlay-hints.js';
import { Labels } from '../../server/src/query/labels.js';
import { findLinkedNames } from '../../server/src/features/linked-editing.js';
import { outlineOf } from '../../server/src/features/outline.js';
import { findSelections } from '../../server/src/features/selection-ranges.js';
import { findTokens } from '../../server/src/features/semantic-tokens.js';
import { findTypeDefinition } from '../../server/src/features/type-definition.js';
import { fragmentSpanOf } from '../../server/src/resource/load/written-reference.js';
import { applyChanges } from '../../server/src/resource/write/text-change.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import '../support/isolate.js';
import { unpackWorkspace } from '../support/shared.js';

const RUNS = Number(process.env.READING_RUNS ?? 60);
const DAMAGE = [
  '',
  '<',
  '</',
  '>',
  '"',
  "'",
  ' ',
  '=',
  '#',
  '/',
  '@',
  '&',
  ':',
  '%',
  '\n',
  '<!--',
  '<a ',
  ' b="',
  '/>',
  '[',
  '😀',
];

function assertSoundAnswers(document, offset) {
  const { tree } = document;
  const all = { start: 0, end: tree.text.length };
  findHover(document, offset);
  findTypeDefinition(document, offset);
  findLinkedNames(tree, offset);
  findInlayHints(document, all);
  findDocumentLinks(document);
  findFolds(tree, { wholeLines: true });
  for (const { start, end } of findSelections(document, offset)) assert.ok(start <= offset && offset <= end);
  findTokens(document, all).reduce((from, { start, end }) => (assert.ok(from <= start && start < end), end), 0);
  for (const { name, span, nameSpan } of outlineOf(document)) {
    assert.ok(name.trim() !== '' && span.start <= nameSpan.start && nameSpan.end <= span.end);
  }
  const { span, items } = complete(document, offset) ?? { span: { start: offset, end: offset }, items: [] };
  assert.ok(span.start <= offset && offset <= span.end && !/[\r\n]/.test(tree.text.slice(span.start, span.end)));
  // It throws for edits that overlap.
  for (const { edits, parts } of items.slice(0, 5))
    applyChanges(tree.text, [...edits, { ...span, text: parts.join('') }]);
}

for (const name of ['emf', 'uml2', 'capella']) {
  describe(`reading and typing in ${name}`, function () {
    this.timeout(0);
    let workspace;
    let uris;
    before(() => {
      workspace = new Workspace(unpackWorkspace(name));
      uris = workspace.documentURIs.filter((uri) => workspace.uriConverter.getAttributes(uri).length < 60_000);
    });

    /** Runs a check on a document with other text, and puts the file's own back. */
    function withText(uri, text, check) {
      workspace.setBuffer(uri, text);
      check(workspace.document(uri));
      workspace.setBuffer(uri, undefined);
    }

    it("offers a reference's target by its name, and writes what leads to it", () => {
      let checked = 0;
      for (const [file, place] of fc.sample(fc.tuple(fc.nat(), fc.nat()), { seed: 4, numRuns: RUNS })) {
        const uri = uris[file % uris.length];
        const document = workspace.document(uri);
        const reference = document.references[place % document.references.length];
        const target = reference && ['word', 'href'].includes(reference.form) && document.links.resolve(reference);
        const typed = target && /^\w+$/.exec(new Labels().of(target) ?? '')?.[0];
        if (!typed || !target.text('name')) continue;
        const identity = (object) => object && `${object.source.document.uri} ${object.element}`;
        const wanted = identity(target);
        const fragment = fragmentSpanOf(reference);
        const text = applyChanges(document.tree.text, [{ ...fragment, text: typed }]);
        const where = `${document.displayName} at ${reference.start}`;
        withText(uri, text, (edited) => {
          const { span, items } = complete(edited, fragment.start + typed.length);
          const item = items.find(({ subject }) => identity(subject?.()) === wanted);
          assert.ok(item, where);
          const changes = [...item.edits, { ...span, text: item.parts.join('') }];
          const end = applyChanges(
            text,
            changes.filter((change) => change.end <= span.end),
            { start: 0, end: span.end },
          ).length;
          withText(uri, applyChanges(text, changes), (completed) => {
            assert.equal(identity(completed.links.resolve(completed.referenceAt(end))), wanted, where);
          });
        });
        checked++;
      }
      assert.ok(checked > RUNS / 10, `Only ${checked} references were checked.`);
    });

    it('answers soundly where a document was just damaged', () => {
      const edit = fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(0, 0, 1, 9, 60, 1e9), fc.constantFrom(...DAMAGE));
      for (const [file, place, removed, inserted] of fc.sample(fc.noBias(edit), { seed: 7, numRuns: RUNS })) {
        const uri = uris[file % uris.length];
        const { text } = workspace.document(uri).tree;
        const at = place % (text.length + 1);
        withText(uri, text.slice(0, at) + inserted + text.slice(at + removed), (document) => {
          assert.doesNotThrow(
            () => assertSoundAnswers(document, at + inserted.length),
            `${document.displayName} at ${at}, -${removed} +${inserted}`,
          );
        });
      }
    });
  });
}
