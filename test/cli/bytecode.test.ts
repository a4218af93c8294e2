import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BIN } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

/** A copy of the built command whose source and bytecode differ in one word of the help, which tells what ran. */
function tamperedCopy() {
  const root = tempFolder();
  cpSync(dirname(BIN), root, { recursive: true });
  const program = join(root, 'program');
  const source = join(program, 'main.js');
  writeFileSync(source, readFileSync(source, 'utf8').replace('Language server and', 'LANGUAGE server and'));
  const bytecode = join(
    program,
    readdirSync(program).find((name) => name.startsWith('v8-')),
  );
  const ranFrom = (...flags) => {
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, join(root, 'main.js'), '--help']);
    assert.equal(String(stderr), '');
    return { Language: 'bytecode', LANGUAGE: 'source' }[/(\w+) server and/.exec(String(stdout))[1]];
  };
  return { bytecode, ranFrom };
}

describe('the built command', () => {
  it('runs from its bytecode', () => assert.equal(tamperedCopy().ranFrom(), 'bytecode'));

  it('runs from its source where the bytecode does not fit', () => {
    const { bytecode, ranFrom } = tamperedCopy();
    assert.equal(ranFrom('--no-opt'), 'source');
    truncateSync(join(bytecode, 'main'), 1000);
    assert.equal(ranFrom(), 'source');
    rmSync(bytecode, { recursive: true });
    assert.equal(ranFrom(), 'source');
  });
});
