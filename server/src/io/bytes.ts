/** A Buffer over the same memory. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** `signature` holds one byte in each character. */
export function hasSignature(bytes: Uint8Array, signature: string): boolean {
  return asBuffer(bytes).toString('latin1', 0, signature.length) === signature;
}

/** Bytes that can be read at any position. */
export interface ByteSource {
  readonly size: number;
  /** Yields fewer bytes than asked for only at the end. */
  read(position: number, length: number): Buffer;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const buffer = asBuffer(bytes);
  return { size: buffer.length, read: (position, length) => buffer.subarray(position, position + length) };
}
