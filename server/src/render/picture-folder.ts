import { join } from 'node:path';
import { RequestError } from '../base/errors.js';
import { NameScope } from '../generate/names.js';
import { IOError } from '../io/io-error.js';
import type { URIConverter } from '../io/uri-converter.js';
import { URI } from '../uri/uri.js';
import { SIGNATURE } from './svg.js';

/** Each of a name's two parts is cut to this, so that it fits any file system also in four-byte letters. */
const LONGEST_PART_BYTES = 100;
const HEAD_BYTES = 200;

function fileNamePart(text: string): string {
  const words = text.normalize().replace(/[^\p{L}\p{N}\p{M}_]+/gu, '-');
  const { read } = new TextEncoder().encodeInto(words, new Uint8Array(LONGEST_PART_BYTES));
  return words.slice(0, read).replace(/^-|-$/g, '');
}

/** A folder that one run writes pictures into. It replaces earlier pictures, and no other file. */
export class PictureFolder {
  readonly #names = NameScope.forFiles();

  constructor(
    private readonly folder: string,
    private readonly uriConverter: URIConverter,
  ) {}

  /** Gives the file's name, which is made of the document's and the title. */
  write(document: string, title: string, svg: string): string {
    const parts = [document.replace(/\.[^.]*$/, ''), title].map(fileNamePart).filter(Boolean);
    const name = `${this.#names.claim([...new Set(parts)].join('-') || 'picture')}.svg`;
    const path = join(this.folder, name);
    const uri = URI.createFileURI(path);
    try {
      if (
        this.uriConverter.exists(uri) &&
        !Buffer.from(this.uriConverter.readHead(uri, HEAD_BYTES)).includes(SIGNATURE)
      )
        throw new RequestError(
          `${path} is not one of our pictures, so it is left alone. Move it, or choose another folder.`,
        );
      this.uriConverter.write(uri, Buffer.from(svg));
    } catch (error) {
      throw error instanceof IOError ? new RequestError(error.message) : error;
    }
    return name;
  }
}
