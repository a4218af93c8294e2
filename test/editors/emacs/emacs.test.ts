import { join } from 'node:path';
import { assertGramsBecameMass, buildServer, CLIENTS, copyOfSample, succeed } from '../../support/sample.js';

/** Runs one function of scenarios.el. The site's start-up files stay on, as they bring eglot. */
function play(scenario: string): string {
  const workspace = copyOfSample();
  const files = [join(CLIENTS, 'emacs/emf-mode.el'), join(import.meta.dirname, 'scenarios.el')];
  const args = ['--batch', '-f', 'package-initialize', ...files.flatMap((file) => ['-l', file])];
  succeed('emacs', [...args, '-f', `scenario-${scenario}`], workspace);
  return workspace;
}

describe('Emacs with eglot', () => {
  before(buildServer);

  it('knows models by extension and by content', () => void play('file-types'));
  it('shows a diagnostic, which an edit clears', () => void play('diagnostics'));
  it('jumps across a folder map, and into a jar and onward', () => void play('jumps'));
  it('shows a hover', () => void play('hover'));
  it('completes a reference', () => void play('completion'));
  it('opens a picture of the model, or of the object at point', () => void play('preview'));
  it('renames a feature across files', () => assertGramsBecameMass(play('rename')));
});
