import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { WorkspaceWatcher } from '../../server/src/workspace/watch/workspace-watcher.js';
import { fixture } from '../support/fixture.js';

describe('the watcher', () => {
  it('says once that the system has no more watches, and goes on', async () => {
    const { workspace } = fixture('', { 'a/': '', 'b/': '' });
    const refusals = [];
    const watcher = new WorkspaceWatcher(workspace, {
      watchesScanned: () => true,
      onChange() {},
      onExhausted: ({ message }) => refusals.push(message),
    });
    const { watch } = fs;
    fs.watch = () => {
      throw Object.assign(new Error('limit reached'), { code: 'ENOSPC' });
    };
    syncBuiltinESMExports();
    try {
      await watcher.update();
    } finally {
      fs.watch = watch;
      syncBuiltinESMExports();
      watcher.close();
    }
    assert.deepEqual(refusals, ['limit reached']);
  });
});
