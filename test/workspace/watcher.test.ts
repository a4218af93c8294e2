import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { mock } from 'node:test';
import { WorkspaceWatcher } from '../../server/src/workspace/watch/workspace-watcher.js';
import { itWith } from '../support/abilities.js';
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

  itWith('Windows')('holds only the root open, and reports nothing from folders that are not scanned', async () => {
    const { workspace, root } = fixture('', { 'a/b/': '', 'node_modules/c/': '' });
    const watch = mock.method(fs, 'watch', () => ({ on() {}, close() {} }));
    syncBuiltinESMExports();
    const reported = new Set();
    let onReport;
    const watcher = new WorkspaceWatcher(workspace, {
      watchesScanned: () => true,
      onChange(paths) {
        for (const path of paths) reported.add(path);
        if (reported.has(join(root, 'a/b/new.xmi'))) onReport();
      },
      onExhausted: assert.ifError,
    });
    try {
      await watcher.update();
      const calls = watch.mock.calls.map((call) => call.arguments);
      assert.deepEqual(
        calls.map(([folder, { recursive }]) => [folder, recursive]),
        [[root, true]],
      );
      await new Promise((resolve) => {
        onReport = resolve;
        for (const name of ['node_modules/c/new.xmi', 'a/b/new.xmi']) calls[0][2]('rename', join(name));
      });
      assert.ok(!reported.has(join(root, 'node_modules/c/new.xmi')));
    } finally {
      mock.restoreAll();
      syncBuiltinESMExports();
      watcher.close();
    }
  });
});
