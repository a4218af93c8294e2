import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPlan } from '../../../server/src/refactor/apply-plan.js';
import { FixContext } from '../../../server/src/refactor/fixes/fix.js';
import { findFixes, planFix } from '../../../server/src/refactor/fixes/fixes.js';
import { Workspace } from '../../../server/src/workspace/workspace.js';
import { fixture } from '../../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../../support/models.js';

export const shop = (file, body) => `\n//- ${file}\n<shop:Shop ${SHOP}>${body}</shop:Shop>\n`;
export const project = (name, folder = name) =>
  `\n//- ${folder}/.project\n<projectDescription><name>${name}</name></projectDescription>\n`;

/** The fixes for the diagnostic at the cursor, in a workspace that also has the shop's metamodel. */
export function fixesAt(source, extraFiles = {}) {
  const { root, workspace, document, offset, files, cursor } = fixture(SHOP_ECORE + source, extraFiles);
  const diagnostics = workspace.diagnose(document.uri);
  const diagnostic = diagnostics.find(({ span }) => span.start <= offset && offset <= span.end);
  assert.ok(diagnostic, `Nothing is reported at the cursor. ${diagnostics.map(({ message }) => message)}`);
  const fixes = findFixes(new FixContext(workspace, 'all'), document, diagnostic);
  const safeTitles = (found) => found.filter(({ isSafe }) => isSafe).length;
  assert.equal(safeTitles(findFixes(new FixContext(workspace, 'safe'), document, diagnostic)), safeTitles(fixes));
  const read = (file) => readFileSync(join(root, file), 'utf8');
  return {
    read,
    /** A safe fix has a `!` before it. */
    titles: fixes.map(({ title, isSafe }) => (isSafe ? `!${title}` : title)),
    /** Applies a fix, checks that the diagnostic is gone, and gives the codes that are left in the workspace. */
    apply(index, changes?: Record<string, string[][]>) {
      applyPlan(workspace, planFix(document, fixes[index]));
      for (const file of changes ? Object.keys(files) : []) {
        const expected = (changes[file] ?? []).reduce((text, [from, to]) => text.replaceAll(from, to), files[file]);
        assert.equal(read(file), expected);
      }
      const fresh = new Workspace(root);
      assert.ok(!fresh.diagnose(cursor.file).some(({ message }) => message === diagnostic.message));
      return fresh.documentURIs.flatMap((uri) => fresh.diagnose(uri).map(({ code }) => code));
    },
  };
}

/** The first fix has this title, makes just these replacements in the cursor's file, and leaves no fault. */
export function checkFix(source, title, ...replacements: string[][]) {
  const { titles, apply } = fixesAt(source);
  assert.equal(titles[0], title, titles.join('\n'));
  const file = [...source.slice(0, source.indexOf('$0')).matchAll(/\/\/- (.*)/g)].at(-1)[1];
  assert.deepEqual(apply(0, { [file]: replacements }), []);
}
