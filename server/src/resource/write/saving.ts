import type { Cipher } from '../../io/encodings/cipher.js';
import { IOError } from '../../io/io-error.js';
import type { TextFormat } from '../../io/encodings/text-codec.js';
import { readDocumentText, type DocumentText } from '../document-text.js';
import type { Resource, SaveOptions } from '../resource.js';
import { xmlDeclaration } from './markup.js';
import { formatOf, pendingText, requireSound } from './pending-changes.js';
import { TextStyle } from './text-style.js';
import { WriteError } from './write-error.js';

/** The text to store for a resource, in the encoding that was asked for, else in the one that it was stored in. */
export function textToSave(resource: Resource, { encoding }: SaveOptions): DocumentText {
  const { origin, document, uri } = resource;
  if (!resource.isLoaded) {
    throw new WriteError('not-loaded', uri, `${uri.toString()} is not loaded. Load it, or add an object to it.`);
  }
  if (document?.readFailure && document.readFailure.code !== 'missing-document') requireSound(document);
  const stored = document && !document.readFailure ? document.format : formatOf(resource);
  const format: TextFormat =
    encoding === undefined || encoding === stored.encoding
      ? stored
      : { encoding, bom: /^utf-?16$/i.test(encoding), zipEntry: stored.zipEntry };
  const text = pendingText(resource, format);
  if (!origin || origin.format.encoding === format.encoding) return { text, format };
  requireSound(origin);
  const style = new TextStyle(format, origin.tree);
  return { text: declareEncoding(style.shift(text, '', ''), format.encoding, style.lineEnd), format };
}

function declareEncoding(text: string, encoding: string, lineEnd: string): string {
  const declaration = /^(<\?xml\s+version\s*=\s*(['"])[^'"]*\2)(\s+encoding\s*=\s*['"][^'"]*['"])?/;
  if (!declaration.test(text)) return xmlDeclaration(encoding) + lineEnd + text;
  return text.replace(declaration, (_, version, quote) => `${version} encoding=${quote}${encoding}${quote}`);
}

/** Whether what was saved is the very document that the resource loaded, so that it need not be read again. */
export function isAsLoaded({ document, origin }: Resource, { text, format }: DocumentText, zip: boolean): boolean {
  if (!document || document !== origin || document.edits.changed) return false;
  return format === document.format && zip === (format.zipEntry !== undefined) && text === document.tree.text;
}

/** Throws unless the resource's URI still holds what was last read from it or saved to it. */
export function requireUnchangedOnDisk(resource: Resource, cipher: Cipher | undefined): void {
  const { document, normalizedURI, resourceSet } = resource;
  const { text, failure } = readDocumentText(resourceSet.uriConverter, normalizedURI, cipher);
  if (text === document?.tree.text && failure?.code === document.readFailure?.code) return;
  const name = resourceSet.displayName(normalizedURI);
  const message = `${name} has changed since it was read. Unload it and load it again, or save with 'force'.`;
  throw new IOError('changed-on-disk', normalizedURI, message);
}
