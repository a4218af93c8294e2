import { join, posix, resolve } from 'node:path';
import { URIConverter } from '../../io/uri-converter.js';
import { changedPictures, type ChangedPicture } from '../../render/changes.js';
import { PictureFolder } from '../../render/picture-folder.js';
import { Pictures, type Drawing, type Picture } from '../../render/pictures.js';
import { render } from '../../render/render.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { uninterrupted } from '../interrupts.js';
import type { DocumentPair } from './sources.js';

/** One entry of `pictures`, as the JSON format has it. */
export interface DrawnChange {
  /** The changed file that it is listed under. */
  readonly file: string;
  readonly kind: ChangedPicture['change'];
  readonly title: string;
  /** Of the SVG file. It starts with the folder as the user spelt it. */
  readonly path: string;
}

/** Where Ecore's graphical editors keep a metamodel's diagrams. */
const ECORE_DIAGRAMS = ['aird', 'ecorediag', 'ecore_diagram'];

/** Its diagrams, stored or of classes, and those that its tool keeps beside it. */
function diagramsOf(document: LoadedDocument | undefined): Picture[] {
  if (!document) return [];
  const pictures = new Pictures(document);
  return [
    ...pictures.beside(document.uri.fileExtension === 'ecore' ? ECORE_DIAGRAMS : undefined),
    ...pictures.diagrams(),
  ];
}

/** Draws each changed diagram once, though several changed files may show in it. */
export class DiffPictures {
  readonly drawn: DrawnChange[] = [];
  readonly #folder: PictureFolder;
  readonly #seen = new Set<string>();
  readonly #unwritten: (Omit<DrawnChange, 'path'> & { drawing: Drawing })[] = [];

  constructor(private readonly folder: string) {
    this.#folder = new PictureFolder(resolve(folder), new URIConverter());
  }

  add({ file, before, after }: DocumentPair): void {
    const [olds, nows] = [before, after].map(diagramsOf);
    const homes = [...olds, ...nows].map(({ tags }) => tags[0]?.file.tree);
    // What cannot be read would be drawn as removed.
    if (before?.damage.length || after?.damage.length || homes.some((tree) => tree?.problems.length)) return;
    for (const { picture, change, drawing } of changedPictures(olds, nows)) {
      const { id, title, tags } = picture;
      const key = `${tags[0]?.file.uri}#${id}`;
      if (this.#seen.has(key)) continue;
      this.#seen.add(key);
      this.#unwritten.push({ file, kind: change, title, drawing });
    }
  }

  /** Lays out and writes what was added. It needs no document. */
  async write(): Promise<void> {
    for (const { drawing, ...entry } of this.#unwritten.splice(0)) {
      const { text } = await render(entry.title, drawing);
      const name = await uninterrupted(() => this.#folder.write(posix.basename(entry.file), entry.title, text));
      this.drawn.push({ ...entry, path: join(this.folder, name) });
    }
  }
}
