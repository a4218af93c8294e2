import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith } from '../support/abilities.js';
import { BIN } from '../support/command.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { tempFolder } from '../support/temp-folder.js';

const pot = (attributes) => `<shop:Pot ${SHOP} ${attributes}/>\n`;
const FILES = {
  'a.xmi': pot('name="a" stock="1"'),
  'b.xmi': pot('name="b" stock="1"'),
  'c.xmi': pot('name="a" stock="2"'),
};
const FIXABLE = { 'd.xmi': pot('name="d & e"'), 'e.xmi': pot('name="e & f"') };
const COMMANDS = {
  rename: ['rename', 'shop.ecore#//Item/stock', 'amount'],
  move: ['move', 'shop.ecore', 'sub/shop.ecore'],
  fix: ['check', '--fix'],
  merge: ['merge', 'a.xmi', 'b.xmi', 'c.xmi'],
  render: ['render', 'shop.ecore', '--out', 'out'],
  generate: ['generate', 'shop.ecore', '--target', 'java', '--out', 'out'],
};

const workspace = (command) => fixture(SHOP_ECORE, command === 'fix' ? FIXABLE : FILES).root;

/** Runs the command after a script of the test's own. */
function runAfter(script, cwd, args) {
  const preload = join(tempFolder({ 'first.cjs': script }), 'first.cjs');
  const env = { ...process.env, TERM: 'xterm' };
  return spawnSync(process.execPath, ['--require', preload, BIN, ...args, '--root', '.'], {
    cwd,
    env,
    encoding: 'utf8',
  });
}

function contentOf(root) {
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [path.slice(root.length), readFileSync(path, 'utf8')]));
}

/** Ctrl-C comes just before the first call of the function that names a file in the workspace. */
const interruptAt = (name) => `const fs = require('node:fs');
  const real = fs.${name};
  let isSent = false;
  fs.${name} = (...args) => {
    if (!isSent && String(args[0]).startsWith(process.cwd())) process.kill(process.pid, 'SIGINT'), (isSent = true);
    return real(...args);
  };`;

describe('a long command', () => {
  const AS_TERMINAL = 'process.stderr.isTTY = true;';
  for (const [command, args, shown] of [
    ['check', ['check'], /Checking/],
    ['diff', ['diff', 'a.xmi', 'b.xmi'], /Comparing/],
    ['rename', COMMANDS.rename, /Planning[^]*Writing/],
    ['move', COMMANDS.move, /Planning[^]*Writing/],
    ['fix', COMMANDS.fix, /Finding fixes/],
    ['merge', COMMANDS.merge, /Merging b\.xmi/],
    ['render', COMMANDS.render, /Drawing 1 of 1/],
    ['generate', COMMANDS.generate, /Generating/],
  ] as const) {
    it(`shows the progress of ${command} on a terminal, and only there`, () => {
      assert.match(runAfter(AS_TERMINAL, workspace(command), args).stderr, shown);
      assert.doesNotMatch(runAfter('', workspace(command), args).stderr, shown);
    });
  }
});

describeWith('POSIX signals')('Ctrl-C', () => {
  for (const [command, args] of Object.entries(COMMANDS)) {
    it(`ends ${command} with nothing changed before it writes, and with a whole change once it does`, () => {
      const root = workspace(command);
      const finished = tempFolder();
      cpSync(root, finished, { recursive: true });
      const before = contentOf(root);
      runAfter('', finished, args);
      assert.notDeepEqual(contentOf(finished), before);

      assert.equal(runAfter(interruptAt('openSync'), root, args).signal, 'SIGINT');
      assert.deepEqual(contentOf(root), before);
      assert.equal(runAfter(interruptAt('renameSync'), root, args).signal, 'SIGINT');
      assert.deepEqual(contentOf(root), contentOf(finished));
    });
  }
});
