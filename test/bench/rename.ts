// Refactorings of Capella's metamodel, each beside a `check` of the same workspace.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BIN } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { tempFolder } from '../support/temp-folder.js';
import { measureCheck, measureProcess, repeat, row, RUNS, size, time, timed } from './measure.js';

const CORE_FOLDER = 'capella/common/plugins/org.polarsys.capella.common.data.core.gen/model';
const CORE = `${CORE_FOLDER}/ModellingCore.ecore`;
const ANALYSIS = 'capella/core/plugins/org.polarsys.capella.core.data.gen/model/FunctionalAnalysis.ecore';
const RENAME_FEATURE = ['rename', `${CORE}#//AbstractNamedElement/name`, 'title'];

const DRY_RUNS = {
  "Renaming Capella's `name` feature, as a dry run": RENAME_FEATURE,
  'Renaming the class `ComponentPort`, as a dry run': ['rename', `${ANALYSIS}#//ComponentPort`, 'ComponentDock'],
  'Changing its namespace, as a dry run': ['rename', `${ANALYSIS}#/`, 'urn:analysis', '--feature', 'nsURI'],
  "Moving a metamodel's folder, as a dry run": ['move', CORE_FOLDER, `${CORE_FOLDER}s`],
};

function measureCommand(root, ...args) {
  const { ms, megabytes, stdout } = measureProcess(root, process.execPath, BIN, ...args, '--root', '.');
  assert.match(stdout, /^(--- a\/| {2}write )/m, 'It has changed nothing.');
  return { ms, megabytes };
}

function measureApplied(capella) {
  const root = tempFolder({});
  cpSync(capella, root, { recursive: true });
  const measured = measureCommand(root, ...RENAME_FEATURE);
  rmSync(root, { recursive: true });
  return measured;
}

/** From the request to the edits, once the index is complete. */
async function measureInEditor(capella) {
  const text = readFileSync(join(capella, CORE), 'utf8');
  const offset = text.indexOf('name="name"', text.indexOf('name="AbstractNamedElement"')) + 'name="'.length;
  const lines = text.slice(0, offset).split('\n');
  const position = { line: lines.length - 1, character: lines.at(-1).length };
  const editor = await Editor.start(capella);
  editor.open(CORE, text);
  await editor.request('workspace/symbol', { query: 'a name that nothing has' });
  let edit;
  const ms = await timed(async () => (edit = await editor.ask('rename', CORE, { position, newName: 'title' })));
  await editor.stop();
  assert.ok(Object.keys(edit.changes).length > 300, 'The instances have not followed.');
  return { ms };
}

export async function renames(capella) {
  process.env.EMF_LS_STATE_DIR = tempFolder({});
  const measures = [
    ["Renaming Capella's `name` feature in the editor", () => measureInEditor(capella)],
    ["Renaming Capella's `name` feature on disk", () => measureApplied(capella)],
    ...Object.entries(DRY_RUNS).map(([title, args]) => [title, () => measureCommand(capella, ...args, '--dry-run')]),
  ];
  for (const [title, measure] of measures) {
    // The two take turns, as the machine's speed drifts.
    const { ms, megabytes, check } = await repeat(Math.min(RUNS, 3), async () => ({
      check: measureCheck(capella).ms,
      ...(await measure()),
    }));
    row(
      title,
      megabytes ? `${time(ms)}, ${size(megabytes)}` : time(ms),
      '',
      `${(ms / check).toFixed(1)} times a \`check\``,
    );
  }
}
