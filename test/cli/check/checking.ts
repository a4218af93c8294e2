import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../support/command.js';
import { fixture } from '../../support/fixture.js';
import { SHOP_ECORE } from '../../support/models.js';

/** A workspace with the shop's metamodel, and the built command to check it. */
export function checking(source, extraFiles = {}) {
  const { root, files } = fixture(SHOP_ECORE + source, { '.git/': '', ...extraFiles });
  const check = (...args) => run(root, 'check', ...args);
  const read = (file) => readFileSync(join(root, file), 'utf8');
  return {
    root,
    files,
    check,
    read,
    edit: (file, change) => writeFileSync(join(root, file), change(read(file))),
    /** Each diagnostic as `file code`. */
    faults: (...args) =>
      JSON.parse(check('--format', 'json', ...args).stdout).diagnostics.map(({ file, code }) => `${file} ${code}`),
  };
}
