// Makes the server's workers stand still or die at a chosen point, so that tests need no clock.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { tempFolder } from './temp-folder.js';

const ACTIONS = {
  wait: `while (fs.existsSync(at('sprung'))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);`,
  crash: `process.exit(1);`,
  'fill the heap': `for (const kept = []; ; ) kept.push(Array.from({ length: 1000 }, (_, index) => ({ index })));`,
};

const opening = (file) => `const open = fs.openSync;
  fs.openSync = (path, ...rest) => (String(path).endsWith('${file}') && spring(), open(path, ...rest));`;

const POINTS = {
  'reading trap.xmi': opening('trap.xmi'),
  'seeking mentions in trap.java': opening('trap.java'),
  'encoding an edit': `const { stringify } = JSON;
    JSON.stringify = (value, ...rest) => (value?.documentChanges && spring(), stringify(value, ...rest));`,
};

/** It springs once, in a server that `start` starts. */
export function workerTrap(point: keyof typeof POINTS, action: keyof typeof ACTIONS, nodeOptions = '') {
  const folder = tempFolder({
    armed: '',
    'trap.cjs': `const fs = require('node:fs');
      const at = (name) => require('node:path').join(__dirname, name);
      function spring() {
        if (!fs.existsSync(at('armed'))) return;
        fs.renameSync(at('armed'), at('sprung'));
        ${ACTIONS[action]}
      }
      if (!require('node:worker_threads').isMainThread) { ${POINTS[point]} }`,
  });
  return {
    start<T>(startServer: () => T): T {
      const before = process.env.NODE_OPTIONS ?? '';
      process.env.NODE_OPTIONS = `${nodeOptions} --require ${JSON.stringify(join(folder, 'trap.cjs'))}`;
      try {
        return startServer();
      } finally {
        process.env.NODE_OPTIONS = before;
      }
    },
    async sprung() {
      while (!existsSync(join(folder, 'sprung'))) await delay(10);
    },
    release: () => rmSync(join(folder, 'sprung'), { force: true }),
  };
}
