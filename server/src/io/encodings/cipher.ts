import { asBuffer, hasSignature } from '../bytes.js';
import lazy from '../../base/lazy-libraries.cjs';
import { CIPHER_SIGNATURE } from './text-codec.js';

/** Encrypts a document on its way to storage. `decrypt` throws if it cannot. */
export interface Cipher {
  encrypt(plain: Uint8Array): Uint8Array;
  decrypt(encrypted: Uint8Array): Uint8Array;
}

// Version 1: signature, version, kind of secret, salt, nonce; then the ciphertext and a tag that covers all of it.
const VERSION = 1;
const VERSION_AT = CIPHER_SIGNATURE.length;
const KIND_AT = VERSION_AT + 1;
const SALT_AT = KIND_AT + 1;
const NONCE_AT = SALT_AT + 16;
const HEADER_BYTES = NONCE_AT + 12;
const TAG_BYTES = 16;
const KEY_BYTES = 32;
const KINDS = ['key', 'passphrase'];
const SCRYPT = { N: 2 ** 16, r: 8, p: 2, maxmem: 128 * 2 ** 20 };

/** AES-256-GCM, with a fresh key for each encryption, derived from a passphrase or a 32-byte key. */
export class AesGcmCipher implements Cipher {
  // Private to the language, so that logging the cipher does not print it.
  readonly #secret: string | Uint8Array;

  constructor(secret: string | Uint8Array) {
    if (typeof secret === 'string' ? secret === '' : secret.length !== KEY_BYTES) {
      throw new RangeError(`A cipher needs a passphrase that is not empty, or a key of ${KEY_BYTES} bytes.`);
    }
    this.#secret = typeof secret === 'string' ? secret.normalize() : Uint8Array.from(secret);
  }

  encrypt(plain: Uint8Array): Uint8Array {
    const header = lazy.crypto().randomBytes(HEADER_BYTES);
    header.write(CIPHER_SIGNATURE, 'latin1');
    header[VERSION_AT] = VERSION;
    header[KIND_AT] = KINDS.indexOf(this.kind);
    const aes = lazy.crypto().createCipheriv('aes-256-gcm', this.keyFor(header), header.subarray(NONCE_AT));
    aes.setAAD(header);
    return Buffer.concat([header, aes.update(plain), aes.final(), aes.getAuthTag()]);
  }

  decrypt(encrypted: Uint8Array): Uint8Array {
    const bytes = asBuffer(encrypted);
    const header = this.headerOf(bytes);
    const aes = lazy.crypto().createDecipheriv('aes-256-gcm', this.keyFor(header), header.subarray(NONCE_AT));
    aes.setAAD(header).setAuthTag(bytes.subarray(-TAG_BYTES));
    try {
      return Buffer.concat([aes.update(bytes.subarray(HEADER_BYTES, -TAG_BYTES)), aes.final()]);
    } catch (cause) {
      throw new Error(`The ${this.kind} is wrong, or the file was changed after it was encrypted.`, { cause });
    }
  }

  private get kind(): string {
    return typeof this.#secret === 'string' ? 'passphrase' : 'key';
  }

  private headerOf(bytes: Buffer): Buffer {
    if (!hasSignature(bytes, CIPHER_SIGNATURE)) throw new Error('It was not encrypted by AesGcmCipher.');
    if (bytes.length < HEADER_BYTES + TAG_BYTES) throw new Error('It is cut short.');
    if (bytes[VERSION_AT] !== VERSION) {
      throw new Error(`It has format version ${bytes[VERSION_AT]}; this release reads ${VERSION}. Upgrade to read it.`);
    }
    if (KINDS[bytes[KIND_AT]] !== this.kind) throw new Error(`It was not encrypted with a ${this.kind}.`);
    return bytes.subarray(0, HEADER_BYTES);
  }

  private keyFor(header: Buffer): Uint8Array {
    const salt = header.subarray(SALT_AT, NONCE_AT);
    return typeof this.#secret === 'string'
      ? lazy.crypto().scryptSync(this.#secret, salt, KEY_BYTES, SCRYPT)
      : new Uint8Array(lazy.crypto().hkdfSync('sha256', this.#secret, salt, 'emf-language-server', KEY_BYTES));
  }
}
