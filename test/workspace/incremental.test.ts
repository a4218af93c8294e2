import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ClosedDocumentQueue } from '../../server/src/lsp/worker/closed-queue.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { engineAnswers } from '../support/answers.js';
import { changeArbitrary, ChangingFolder } from '../support/changes.js';

/** After a change: nothing, a few steps of indexing, or every question. */
const pauseArbitrary = fc.oneof(fc.constantFrom(0, Infinity, Infinity), fc.nat(40));

describe('a workspace that has seen changes', () => {
  it('answers as a fresh one does', async function () {
    this.timeout(600_000);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(changeArbitrary, pauseArbitrary), { minLength: 1, maxLength: 10 }),
      async (steps) => {
        const folder = new ChangingFolder();
        const workspace = new Workspace(folder.root);
        const queue = new ClosedDocumentQueue(workspace);
        const renewed = new Map();
        const messagesOf = (of, uri) => of.diagnose(uri).map(({ message }) => message);
        const askAll = () => {
          for (let uri; workspace.index.records && (uri = queue.next());)
            renewed.set(String(uri), messagesOf(workspace, uri));
          return engineAnswers(workspace);
        };
        await askAll();
        for (const [change, pause] of steps) {
          folder.apply(change, {
            buffer: (file, text) => workspace.setBuffer(workspace.uriOf(file), text),
            disk: (files) => workspace.filesChanged(files),
          });
          if (pause === Infinity) await askAll();
          else for (let step = 0; step < pause; step++) workspace.index.indexer.step();
        }
        const fresh = new Workspace(folder.root);
        for (const [file, text] of folder.buffers) fresh.setBuffer(fresh.uriOf(file), text);
        assert.deepEqual(await askAll(), await engineAnswers(fresh));
        for (const { uri } of fresh.configuration.diagnoseClosedFiles ? fresh.index.records : [])
          assert.deepEqual(renewed.get(String(uri)), messagesOf(fresh, uri), `${uri} was not diagnosed again`);
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 40),
      includeErrorInReport: true,
    });
  });

  it('does so without an index, which would have looked at every file', function () {
    this.timeout(600_000);
    const property = fc.property(fc.array(changeArbitrary, { minLength: 1, maxLength: 6 }), (changes) => {
      const folder = new ChangingFolder();
      const workspace = new Workspace(folder.root);
      const compare = () => {
        const fresh = new Workspace(folder.root);
        for (const [file, text] of folder.buffers) fresh.setBuffer(fresh.uriOf(file), text);
        const messagesOf = (of, uri) => of.diagnoseAtOnce(uri).map(({ message }) => message);
        for (const uri of fresh.documentURIs) assert.deepEqual(messagesOf(workspace, uri), messagesOf(fresh, uri));
      };
      compare();
      for (const change of changes) {
        folder.apply(change, {
          buffer: (file, text) => workspace.setBuffer(workspace.uriOf(file), text),
          disk: (files) => workspace.filesChanged(files),
        });
        compare();
      }
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 40),
      includeErrorInReport: true,
    });
  });
});
