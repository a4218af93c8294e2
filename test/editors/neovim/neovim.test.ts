import { join } from 'node:path';
import { tempFolder } from '../../support/temp-folder.js';
import { assertGramsBecameMass, buildServer, CLIENTS, copyOfSample, succeed } from '../../support/sample.js';

/** Runs one function of scenarios.lua, in a Neovim whose only configuration is the shipped folder. */
function play(scenario: string): string {
  const workspace = copyOfSample();
  const home = tempFolder();
  succeed(
    process.env.EMF_TEST_NVIM ?? 'nvim',
    [
      ...['--headless', '--clean', '-n'],
      ...['--cmd', 'lua vim.opt.runtimepath:append(vim.env.EMF_MODULE)'],
      ...['-c', 'lua dofile(vim.env.EMF_SCENARIOS)'],
      ...['-c', 'cquit'],
    ],
    workspace,
    {
      EMF_MODULE: join(CLIENTS, 'neovim'),
      EMF_SCENARIOS: join(import.meta.dirname, 'scenarios.lua'),
      EMF_SCENARIO: scenario,
      EMF_OTHER_WORKSPACE: copyOfSample(),
      XDG_CACHE_HOME: home,
      XDG_STATE_HOME: home,
    },
  );
  return workspace;
}

describe('Neovim', () => {
  before(buildServer);

  it('knows models by extension and by content, and highlights them as XML', () => void play('file_types'));
  it('shows a diagnostic, which an edit clears', () => void play('diagnostics'));
  it('hands its settings to the server', () => void play('settings'));
  it('jumps across a folder map', () => void play('folder_map'));
  it('jumps into a jar and onward, with the server that led there', () => void play('jar'));
  it('starts one server for each root', () => void play('roots'));
  it('shows a hover', () => void play('hover'));
  it('completes a reference by its name', () => void play('completion'));
  it('declares the namespace that a completion needs', () => void play('namespace'));
  it('saves the skeleton of a new metamodel with real line breaks', () => void play('new_metamodel'));
  it('helps in a new file whose extension the workspace uses for models', () => void play('new_model'));
  it('lists the references of a code lens', () => void play('lens'));
  it('shows a graph', () => void play('graph'));
  it('opens a picture of the model, or of the object at the cursor', () => void play('preview'));
  it('lists the problems of closed files', () => void play('check'));
  it('edits a value in a buffer of its own', () => void play('value'));
  it('adds a child of a chosen class', () => void play('new_child'));
  it('renames a feature across files', () => assertGramsBecameMass(play('rename')));
});
