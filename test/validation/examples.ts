// The examples of docs/diagnostics.md, as files.
import { readFileSync } from 'node:fs';
import { METAMODEL_CODES } from '../../server/src/validation/codes.js';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { ECORE } from '../support/fixture.js';
import { tempFolder } from '../support/temp-folder.js';

export const PAGE = readFileSync(new URL('../../docs/diagnostics.md', import.meta.url), 'utf8');

const NAMESPACES = `${ECORE} xmlns:shop="http://example.com/shop" xmlns:genmodel="http://www.eclipse.org/emf/2002/GenModel"`;

/** Splits a text at the comments that name files, and declares the namespaces on each root element. */
export function filesOf(text: string): Record<string, string> {
  const parts = `<!-- a.xmi -->\n${text}`.split(/^ *<!-- (\S+\.\w+) -->\n/m).slice(1);
  const files = {};
  for (let at = 0; at < parts.length; at += 2) {
    if (parts[at + 1].trim()) files[parts[at]] = parts[at + 1].replace(/<\w+:\w+/, `$& ${NAMESPACES}`);
  }
  return files;
}

const [SHOP, MODEL] = [...PAGE.matchAll(/^```xml\n(.*?)^```/gms)].map(([, block]) => block);

/** A metamodel that holds the text, beside `Text`, `Count`, `Item` and `Box<T>`. */
export function inPackage(text: string) {
  return filesOf(MODEL.replace('<!-- example -->', () => text));
}

export function withShop(text: string) {
  return { ...filesOf(SHOP), ...filesOf(text) };
}

export const EXAMPLES = [...PAGE.matchAll(/^### (\S+)\n\n([^\n]*)\n\n```diff\n(.*?)^```/gms)].map(
  ([, code, explanation, diff]) => {
    const side = (without: string) => {
      const lines = diff.split('\n').filter((line) => !line.startsWith(without));
      return (code in METAMODEL_CODES ? inPackage : withShop)(lines.map((line) => line.slice(1)).join('\n'));
    };
    return { code, explanation, broken: side('+'), mended: side('-') };
  },
);

/** Every diagnostic of a workspace that holds the files. */
export function diagnoseFiles(files: Record<string, string>) {
  const workspace = new Workspace(tempFolder(files));
  const ofDocuments = workspace.documentURIs.flatMap((uri) =>
    workspace.diagnose(uri).map((diagnostic) => ({ ...diagnostic, file: workspace.displayName(uri) })),
  );
  return [...workspace.configurationDiagnostics.map((diagnostic) => ({ ...diagnostic, file: '' })), ...ofDocuments];
}
