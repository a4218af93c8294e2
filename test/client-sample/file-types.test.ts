import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { DIALECTS } from '../../server/src/dialects/dialects.js';

/** Where each client lists its extensions. */
const LISTS = {
  'client-sample/vscode/package.json': /"extensions": \[([^\]]*)\]/,
  'client-sample/neovim/lua/emf/detect.lua': /EXTENSIONS = \{([^}]*)\}/,
  'client-sample/emacs/emf-mode.el': /auto-mode-alist[^']*'\(([^)]*)\)/,
  'client-sample/helix/languages.toml': /file-types = \[([^#]*)/,
  'docs/editors.md': /by its extension: (.*?)\. Helix/,
};

describe('the editor clients', () => {
  for (const [file, list] of Object.entries(LISTS)) {
    it(`have every dialect's extensions in ${file}`, () => {
      const listed = list.exec(readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8'))[1].match(/\w+/g);
      const missing = DIALECTS.flatMap(({ extensions = [] }) => extensions).filter((each) => !listed.includes(each));
      assert.deepEqual(missing, []);
    });
  }
});
