import { asBuffer } from '../../io/bytes.js';
import { digestOf } from '../../io/disk/private-folders.js';
import { decodeText, encodeText, type DecodedText } from '../../io/encodings/text-codec.js';
import { lineEndOf } from '../../resource/write/text-style.js';
import { withLineEnds, type Content } from './output-files.js';

/** A file as it is in the output folder. */
export class StoredFile {
  #decoded: DecodedText | undefined;

  constructor(readonly bytes: Uint8Array) {}

  get text(): string {
    return this.#decode().text;
  }

  /** Whether it holds the content with that digest, as bytes or as text in any encoding and with any line ends. */
  hasDigest(digest: string): boolean {
    return digestOf(this.bytes) === digest || digestOf(withLineEnds(this.text, '\n')) === digest;
  }

  /** The content with the file's line ends, in its encoding. A `RangeError` means that the encoding falls short. */
  restyle(content: Content): Uint8Array {
    return typeof content === 'string' ? this.encode(withLineEnds(content, lineEndOf(this.text))) : content;
  }

  encode(text: string): Uint8Array {
    return encodeText(text, this.#decode().format);
  }

  #decode(): DecodedText {
    if (this.#decoded) return this.#decoded;
    const decoded = decodeText(this.bytes);
    // Latin-1 reads any bytes, and writes them back the same.
    return (this.#decoded = decoded.problem
      ? { text: asBuffer(this.bytes).toString('latin1'), format: { encoding: 'ISO-8859-1' } }
      : decoded);
  }
}
