import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describeNote, PlanRefusal } from '../../server/src/refactor/edit-plan.js';
import { elementActionsAt } from '../../server/src/refactor/element-actions.js';
import { moveFiles } from '../../server/src/refactor/move-files.js';
import { renameSiteAt } from '../../server/src/refactor/rename-target.js';
import { rename } from '../../server/src/refactor/rename.js';
import { applyChanges } from '../../server/src/resource/write/text-change.js';
import { ECORE, fixture, parseFixture } from '../support/fixture.js';

/** `create` gets the fixture and returns a plan. The result has each file's text afterwards, under its old name. */
export async function refactored(source: string, create, extraFiles = {}) {
  const made = fixture(source, extraFiles);
  const { workspace } = made;
  const plan = await create(made);
  const texts = { ...made.files };
  for (const { document, changes } of plan.edits)
    texts[workspace.displayName(document.uri)] = applyChanges(document.tree.text, changes);
  for (const { uri, text } of plan.creations ?? []) texts[workspace.displayName(uri)] = text;
  for (const uri of plan.deletions ?? []) delete texts[workspace.displayName(uri)];
  return texts;
}

/** In the source, `«old→new»` marks all that must change. */
export async function check(source: string, create, extraFiles = {}) {
  const side = (which: string) => source.replace(/«([^→]*)→([^»]*)»/g, which);
  assert.deepEqual(await refactored(side('$1'), create, extraFiles), parseFixture(side('$2')).files);
}

export function checkRefusal(source: string, create, reason: RegExp, extraFiles = {}) {
  return assert.rejects(
    refactored(source, create, extraFiles),
    (error: Error) => (error instanceof PlanRefusal && reason.test(error.message)) || assert.fail(error.stack),
  );
}

/** Marks the change of each occurrence of a word after `before`. */
export function marking(source: string, before: string, old: string, name: string) {
  assert.ok(source.includes(before + old), `${before}${old} is absent`);
  return source.replaceAll(before + old, `${before}«${old}→${name}»`);
}

export const project = (name: string) => `<projectDescription><name>${name}</name></projectDescription>`;

export const action =
  (wanted) =>
  ({ workspace, document, offset }) =>
    elementActionsAt(document, offset)
      .find(({ name }) => name === wanted)
      .plan(workspace);

export const to =
  (name, options?) =>
  ({ workspace, document, offset }) =>
    rename(workspace, renameSiteAt(document, offset), name, options);

export const move =
  (...pairs) =>
  ({ workspace, root }) =>
    moveFiles(
      workspace,
      pairs.map((pair) => pair.split(' > ').map((path) => join(root, path))).map(([from, to]) => ({ from, to })),
    );

export const ecore = (body: string, name = 'm') =>
  `//- ${name}.ecore\n<ecore:EPackage ${ECORE} name="${name}" nsURI="urn:${name}" nsPrefix="${name}">${body}</ecore:EPackage>\n`;

/** A plan's `mentions` or `consequences`, each as `file:line: message`. */
export async function notesOf(kind: string, source: string, create) {
  const made = fixture(source);
  return (await create(made))[kind].map((note) => describeNote(made.workspace, note));
}
