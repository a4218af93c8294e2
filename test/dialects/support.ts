import assert from 'node:assert/strict';
import { join } from 'node:path';
import { moveFiles } from '../../server/src/refactor/move-files.js';
import { renameSiteAt } from '../../server/src/refactor/rename-target.js';
import { rename } from '../../server/src/refactor/rename.js';
import { documentOf } from '../../server/src/resource/document-objects.js';
import { fixture } from '../support/fixture.js';

/** Without the warning that a tool's metamodel is absent, which each of its files gets. */
export const QUIET = { 'emf.config.json': '{ "severity": { "unknown-package": "off" } }' };

const lineOf = (document, offset) => `${document.displayName}:${document.tree.lines.positionAt(offset).line + 1}`;

/** The reference at the cursor leads to this `file:line`, and is among the references to what stands there. */
export function checkTarget(source: string, expected: string) {
  const { workspace, document, offset } = fixture(source);
  const reference = document.referenceAt(offset);
  const target = document.links.resolve(reference);
  const home = documentOf(target);
  assert.equal(home && lineOf(home, home.tree.start[target.element]), expected);
  const referrers = workspace.index.referencesTo(target).filter(({ uri }) => uri.equals(document.uri));
  assert.ok(referrers.some(({ ordinal }) => document.references[ordinal].start === reference.start));
}

export const renameTo =
  (name) =>
  ({ workspace, document, offset }) =>
    rename(workspace, renameSiteAt(document, offset), name);

export const move =
  (from, to) =>
  ({ workspace, root }) =>
    moveFiles(workspace, [{ from: join(root, from), to: join(root, to) }]);
