import type { URI } from '../../uri/uri.js';

/** A model cannot be written as it stands. Nothing was written. */
export class WriteError extends Error {
  override readonly name = 'WriteError';

  constructor(
    readonly code: 'damaged-document' | 'dangling-reference' | 'duplicate-id' | 'not-loaded' | 'unsupported-change',
    readonly uri: URI,
    message: string,
  ) {
    super(message);
  }
}
