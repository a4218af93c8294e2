import { IOError } from '../io/io-error.js';
import type { Cipher } from '../io/encodings/cipher.js';
import { decodeText, LazyDecodedText, type DecodedText } from '../io/encodings/text-codec.js';
import type { URIConverter } from '../io/uri-converter.js';
import type { URI } from '../uri/uri.js';
import { NarrowText } from '../xml/narrow-text.js';
import { builtinTextAt } from './builtin-documents.js';
import type { Problem } from './diagnostic.js';

export interface DocumentText extends DecodedText {
  /** Why nothing could be read. */
  readonly failure?: Problem;
}

/** Text that did not come from bytes. */
export function givenText(text: string): DocumentText {
  return { text, format: decodeText(new Uint8Array()).format };
}

/** The content if there is some, else what the URI holds. */
export function textToLoad(
  converter: URIConverter,
  uri: URI,
  content?: string | Uint8Array | NarrowText,
  cipher?: Cipher,
): DocumentText {
  if (content === undefined) return readDocumentText(converter, uri, cipher);
  if (content instanceof NarrowText) return new LazyDecodedText(content, givenText('').format);
  return typeof content === 'string' ? givenText(content) : decodeText(content);
}

/** Never throws for a document that is missing or unreadable: that is one of its errors. */
export function readDocumentText(converter: URIConverter, uri: URI, cipher?: Cipher): DocumentText {
  const builtin = builtinTextAt(uri);
  if (builtin !== undefined) return givenText(builtin);
  try {
    const decoded = converter.readText(uri, { cipher, forScanning: true });
    return decoded.problem?.code === 'unreadable' ? { ...decoded, failure: decoded.problem } : decoded;
  } catch (error) {
    if (!(error instanceof IOError)) throw error;
    const code = error.code === 'missing-document' || error.code === 'limit-exceeded' ? error.code : 'unreadable';
    return { ...givenText(''), failure: { code, message: error.message } };
  }
}
