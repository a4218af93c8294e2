import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { Editor } from '../support/editor.js';
import { expectedRows, unpackWorkspace } from '../support/shared.js';

const TARGETS = 500;

const covers = ({ start, end }, line, column) =>
  start.line <= line &&
  line <= end.line &&
  (line > start.line || start.character <= column) &&
  (line < end.line || column <= end.character);

describe('find references', () => {
  for (const name of ['emf', 'uml2', 'capella']) {
    it(`returns every reference that EMF resolves to ${TARGETS} targets in ${name}`, async () => {
      const byTarget = new Map();
      for (const [kind, file, line, column, text, target, targetLine] of expectedRows(name)) {
        if (kind !== 'reference' || target === 'builtin') continue;
        const key = `${target}:${targetLine}`;
        if (!byTarget.has(key)) byTarget.set(key, { target, line: Number(targetLine), rows: [] });
        byTarget.get(key).rows.push({ file, line: Number(line), column: Number(column), text });
      }
      const size = { minLength: TARGETS, maxLength: TARGETS };
      const [sample] = fc.sample(fc.subarray([...byTarget.values()], size), { seed: 1, numRuns: 1 });

      const editor = await Editor.start(unpackWorkspace(name));
      const missed = [];
      for (const { target, line, rows } of sample) {
        const lines = readFileSync(join(editor.root, target), 'latin1').split(/\r\n|\r|\n/);
        const character = lines[line].indexOf('<') + 1;
        const found = await editor.ask('references', target, {
          position: { line, character },
          context: { includeDeclaration: false },
        });
        for (const row of rows) {
          const uri = editor.uri(row.file);
          const isFound = found?.some(
            (location) =>
              covers(location.range, row.line, row.column) && fileURLToPath(location.uri) === fileURLToPath(uri),
          );
          if (!isFound) missed.push(`${row.file}:${row.line + 1} ${row.text} to ${target}:${line + 1}`);
        }
      }
      await editor.stop();
      assert.deepEqual(missed, []);
    });
  }
});
