/** A value as JSON in UTF-8. A worker encodes what may be huge, so that the main thread only passes bytes on. */
export interface Encoded<T> {
  readonly json: Uint8Array<ArrayBuffer>;
  /** Never set: it only carries the type. */
  readonly value?: T;
}

export function encode<T>(value: T | undefined): Encoded<T> {
  return { json: new TextEncoder().encode(JSON.stringify(value ?? null)) };
}

export function decode<T>({ json }: Encoded<T>): T {
  return JSON.parse(new TextDecoder().decode(json));
}

export function isEncoded(value: unknown): value is Encoded<unknown> {
  return (value as Partial<Encoded<unknown>> | null | undefined)?.json instanceof Uint8Array;
}
