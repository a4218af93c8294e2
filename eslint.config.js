import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder imports only from those before it. */
const layers = [
  'base',
  'uri',
  'xml',
  'io',
  'model',
  'dialects',
  'resource',
  'validation',
  'edit',
  'compare',
  'workspace',
  'query',
  'refactor',
  'generate',
  'render',
  'features',
];
const edges = ['lsp', 'cli'];

/** From features/ and generate/, a handler takes only types, constants and wording. */
const behindTheService = {
  regex: '^\\.\\./(session|workspaces|\\.\\./(?!base/|features/|generate/(choices|request|report)\\.js))',
  message: 'A handler reaches models through its `service` alone.',
};

function importRules(folder, index) {
  const later = [...layers, ...edges].slice(index + 1);
  const patterns = later.map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: `${folder}/ lies below ${name}/.`,
  }));
  if (folder === 'model') patterns.push({ regex: '^(\\.\\./)+xml/', message: 'model/ knows no XML.' });
  if (folder !== 'lsp') {
    patterns.push({ regex: '^(vscode-uri|vscode-languageserver(/.*)?)$', message: 'Only lsp/ knows the connection.' });
  }
  if (['base', 'uri', 'xml', 'features'].includes(folder)) {
    patterns.push({ regex: '^node:(fs|net|http|child_process)', message: `${folder}/ does no I/O.` });
  }
  return { files: [`server/src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default [
  { ignores: ['**/dist/', '**/node_modules/'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['server/src/**/*.ts', 'client-sample/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...[...layers, ...edges].map(importRules),
  {
    files: ['server/src/lsp/requests/**'],
    ignores: ['server/src/lsp/requests/context.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [behindTheService] }] },
  },
];
