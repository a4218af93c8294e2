// Preloaded into a child process, to stop it just before its Nth change to the file system.
// INTERRUPT is "kill N", "fail N" (that call throws) or "pause N" (it says so, and waits for its input to end).
/* eslint-disable @typescript-eslint/no-require-imports */
const fs = require('node:fs');

const [how, count] = process.env.INTERRUPT.split(' ');
let left = Number(count);
let depth = 0;

const changes = 'appendFile writeFile rename mkdir rmdir unlink rm symlink chmod truncate'.split(' ');
for (const name of changes.map((change) => `${change}Sync`)) {
  const original = fs[name];
  fs[name] = (...parameters) => {
    if (depth === 0 && --left === 0) interrupt(name, original, parameters);
    depth++;
    try {
      return original(...parameters);
    } finally {
      depth--;
    }
  };
}

function interrupt(name, original, [target, data]) {
  fs.writeSync(1, 'interrupted\n');
  if (how === 'pause') return void fs.readSync(0, Buffer.alloc(1));
  if (name.endsWith('FileSync')) original(target, data.slice(0, data.length / 2));
  if (how === 'fail') throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
  process.kill(process.pid, 'SIGKILL');
}
