// REFACTORINGS is how many to make in all, SEED says which ones, and VERBOSE lists them.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { diffLines } from 'diff';
import { applyPlan } from '../../server/src/refactor/apply-plan.js';
import { PlanRefusal } from '../../server/src/refactor/edit-plan.js';
import { WorkspaceFiles } from '../../server/src/io/changes/workspace-files.js';
import { applyChanges } from '../../server/src/resource/write/text-change.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import '../support/isolate.js';
import { oracle, parseRows, unpackWorkspace } from '../support/shared.js';
import { ElementNames } from './element-names.js';
import { filesIn, KINDS, seededPicker, thinOut } from './random-refactorings.js';

const WORKSPACES = ['emf', 'uml2', 'capella'];
const EACH = Math.ceil(Number(process.env.REFACTORINGS ?? 42) / WORKSPACES.length);
const SEED = Number(process.env.SEED ?? 1);
/** Between two questions to the oracle. The history must hold them, and their undoing. */
const BATCH = 80;

function digestsOf(root: string) {
  const digest = (path) => createHash('sha1').update(readFileSync(path)).digest('hex');
  return Object.fromEntries(
    filesIn(root).map(({ entry, path }) => [relative(root, path), entry.isFile() ? digest(path) : 'folder']),
  );
}

function assertOnlyNeededLinesChange(workspace, plan, mayChange, label) {
  for (const { document: edited, changes } of plan.edits) {
    const { text } = edited.tree;
    const file = workspace.displayName(edited.uri);
    let start = 0;
    for (const { added, removed, value } of diffLines(text, applyChanges(text, changes))) {
      for (const line of removed ? value.split(/(?<=\n)/) : []) {
        const place = { file, start, end: start + line.length, document: workspace.document(edited.uri) };
        // The diff may take a line that stays for its twin among those that go.
        const isTouched = changes.some((change) => change.start <= place.end && place.start <= change.end);
        assert.ok(!isTouched || mayChange(line, place), `${label} changes this line of ${file}:\n${line}`);
        start += line.length;
      }
      if (!added && !removed) start += value.length;
    }
  }
}

/** Takes the kinds in turn. One that finds no case, or is refused, gets a few more tries. */
async function refactorAtRandom(names: ElementNames, isSound, count: number, pick, tally) {
  const workspace = new Workspace(names.root);
  const kinds = Object.keys(KINDS);
  const entries = [];
  for (let serial = 0; entries.length < count; serial++) {
    const kind = kinds[serial % kinds.length];
    assert.ok(serial < count * 3 + kinds.length, `Too few refactorings can be made: ${JSON.stringify(tally)}`);
    let refusals = 0;
    // Documents that others depend on are the telling ones.
    const files = names.files.filter(isSound);
    const depended = files.filter((file) => workspace.index.dependentsOf(workspace.uriOf(file)).length > 0);
    for (let tries = 0; tries < 150 && refusals < 4; tries++) {
      const file = pick(pick([depended, depended, files]));
      const picked = KINDS[kind]({
        workspace,
        document: workspace.document(workspace.uriOf(file)),
        file,
        serial,
        pick,
      });
      if (!picked) continue;
      try {
        const plan = await picked.plan(workspace);
        const { label } = plan;
        if (process.env.VERBOSE) console.log(`${label} (${plan.edits.length} files)`);
        assertOnlyNeededLinesChange(workspace, plan, picked.mayChange, label);
        picked.track?.(names);
        entries.push(applyPlan(workspace, plan));
        tally[kind] = (tally[kind] ?? 0) + 1;
        break;
      } catch (error) {
        if (!(error instanceof PlanRefusal)) throw error;
        if (process.env.VERBOSE) console.log(`Refused ${kind} in ${file}: ${error.message}`);
        tally.refused = (tally.refused ?? 0) + 1;
        refusals++;
      }
    }
  }
  return entries;
}

function without(edges: string[], others: string[]) {
  const counts = new Map();
  for (const edge of others) counts.set(edge, (counts.get(edge) ?? 0) + 1);
  return edges.filter((edge) => !(counts.set(edge, (counts.get(edge) ?? 0) - 1).get(edge) >= 0));
}

describe('random refactorings', () => {
  for (const name of WORKSPACES)
    it(`keep the references that EMF sees in ${name}, and can be undone`, async () => {
      const root = unpackWorkspace(name);
      const pick = seededPicker(SEED);
      if (name === 'capella') thinOut(root, pick);
      const digests = digestsOf(root);
      const before = parseRows(oracle(['facts', root]));
      const rowsOf = (rows, wanted) => rows.filter(([kind]) => kind === wanted);
      const documents = rowsOf(before, 'document').map(([, file]) => file);
      const failing = (rows) =>
        rowsOf(rows, 'document')
          .filter(([, , verdict]) => /load-errors|ambiguous/.test(verdict))
          .map(([, file]) => file);
      const unsound = new Set(failing(before));
      const edges = new ElementNames(root, documents).edgesIn(before);
      const tally = {};

      for (let left = EACH; left > 0; left -= BATCH) {
        const names = new ElementNames(root, documents);
        const isSound = (file) => !unsound.has(names.originOf(file));
        const entries = await refactorAtRandom(names, isSound, Math.min(left, BATCH), pick, tally);
        const after = parseRows(oracle(['facts', root]));
        const broken = failing(after).filter(isSound);
        assert.deepEqual(
          broken,
          [],
          rowsOf(after, 'error')
            .filter(([, file]) => broken.includes(file))
            .slice(0, 10)
            .join('\n'),
        );
        const [expected, actual] = [edges, names.edgesIn(after)].map((each) => names.comparable(each));
        assert.ok(expected.length > 1000);
        assert.deepEqual(
          { lost: without(expected, actual).slice(0, 20), gained: without(actual, expected).slice(0, 20) },
          { lost: [], gained: [] },
        );
        const fragmentsIn = (rows) => rowsOf(rows, 'unresolved').map((row) => row[4].replace(/.*#/, ''));
        const dangling = new Set(without(fragmentsIn(after), fragmentsIn(before)));
        assert.deepEqual(
          rowsOf(after, 'unresolved').filter((row) => dangling.has(row[4].replace(/.*#/, ''))),
          [],
        );

        const files = new WorkspaceFiles(root);
        for (const { id } of entries.toReversed()) files.restore(id);
        assert.deepEqual(digestsOf(root), digests);
      }
      console.log(`      ${edges.length} references; ${JSON.stringify(tally)}`);
    });
});
