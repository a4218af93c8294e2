import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { describeWith } from '../support/abilities.js';
import { publishedProblems, serverAnswers } from '../support/answers.js';
import { changeArbitrary, ChangingFolder } from '../support/changes.js';
import { Editor } from '../support/editor.js';

const ATTEMPTS = 40;

async function start(folder) {
  const editor = await Editor.start(folder.root);
  for (const [file, text] of folder.buffers) editor.open(file, text);
  return editor;
}

describeWith('a watch that sees unlisted and renamed folders')('a server that watches by itself', () => {
  const sequences = fc.sample(fc.array(changeArbitrary, { minLength: 12, maxLength: 12 }), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 3),
  });
  sequences.forEach((changes, number) => {
    it(`comes to answer as a fresh one does after random changes (${number})`, async () => {
      const folder = new ChangingFolder();
      const editors = [await start(folder)];
      const [editor] = editors;
      const answersOf = async (asked) => ({
        problems: publishedProblems(asked),
        ...(await serverAnswers(asked, folder.texts)),
      });
      try {
        const open = new Set();
        for (const [step, change] of changes.entries()) {
          folder.apply(change, {
            buffer(file, text) {
              if (text === undefined) editor.close(file);
              else if (open.has(file)) editor.change(file, text);
              else editor.open(file, text);
              open[text === undefined ? 'delete' : 'add'](file);
            },
            disk() {},
          });
          if (step % 2 === 0) await answersOf(editor);
          if (step % 4 === 0) await delay(400);
        }
        editors.push(await start(folder));
        // Nothing says when a server has no more to publish, so both get time beyond the pause that closed files wait for.
        await delay(1000);
        for (let attempt = 1; ; attempt++) {
          const [seasoned, fresh] = await Promise.all(editors.map(answersOf));
          try {
            assert.deepEqual(seasoned, fresh);
            break;
          } catch (error) {
            if (attempt === ATTEMPTS)
              throw new Error(`After ${JSON.stringify(changes)}: ${error.message}`, { cause: error });
            await delay(200);
          }
        }
        assert.deepEqual(
          editor.received.filter(({ method }) => method === 'window/logMessage'),
          [],
        );
      } finally {
        await Promise.all(editors.map((each) => each.stop()));
      }
    });
  });
});
