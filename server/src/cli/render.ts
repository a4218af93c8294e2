import { join, resolve } from 'node:path';
import { PictureFolder } from '../render/picture-folder.js';
import { Pictures } from '../render/pictures.js';
import { render } from '../render/render.js';
import { explainFragment } from '../resource/fragment/explain.js';
import { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { RenderFlags } from './commands/render.js';
import { uninterrupted } from './interrupts.js';
import { openWorkspace } from './open-workspace.js';
import { withProgress } from './progress.js';
import { EXIT, printable, printLine, UsageError } from './terminal.js';

/** A file's name may hold a `#` too, so the fragment starts after the longest part that names a file. */
function splitPlace(workspace: Workspace, place: string): { uri: URI; fragment: string } {
  for (let end = place.length; end > 0; end = place.lastIndexOf('#', end - 1)) {
    const uri = workspace.uriOf(resolve(place.slice(0, end)));
    if (!workspace.uriConverter.exists(uri)) continue;
    if (workspace.uriConverter.getAttributes(uri).directory) throw new UsageError(`${place} is a folder. Name a file.`);
    return { uri, fragment: place.slice(end + 1) };
  }
  throw new UsageError(`There is no file ${place.split('#')[0]}.`);
}

export async function runRender(place: string, flags: RenderFlags): Promise<number> {
  const workspace = openWorkspace(flags);
  const { uri, fragment } = splitPlace(workspace, place);
  const document = workspace.document(uri);
  const { displayName, damage, tree } = document;
  const folder = new PictureFolder(resolve(flags.out), workspace.uriConverter);
  const pictures = new Pictures(document);
  if (!workspace.isModel(uri) && !pictures.holdsDiagrams) throw new UsageError(`${displayName} is not an EMF model.`);
  const chosen = fragment === '' ? pictures.all() : pictures.at(fragment);
  if (!chosen) throw new UsageError(explainFragment(document.navigator, fragment, displayName));
  for (const [index, { title, draw }] of chosen.entries()) {
    const { text } = await withProgress(`Drawing ${index + 1} of ${chosen.length}`, () => render(title, draw()));
    await uninterrupted(() => printLine(join(flags.out, folder.write(URI.decode(uri.lastSegment ?? ''), title, text))));
  }
  if (chosen.length === 0) process.stderr.write(`${printable(displayName)} holds no diagram.\n`);
  for (const { start, message } of damage.slice(0, 1)) {
    const line = tree.lines.positionAt(start).line + 1;
    process.stderr.write(`${printable(`${displayName}:${line}: ${message} The pictures may lack parts.`)}\n`);
  }
  return damage.length > 0 ? EXIT.problems : EXIT.ok;
}
