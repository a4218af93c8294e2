import type { URI } from '../uri/uri.js';
import { HIGHEST_LIMITS } from './limits.js';

export type IOErrorCode =
  | 'missing-document'
  | 'unmapped-uri'
  | 'unreadable'
  | 'limit-exceeded'
  | 'bad-key'
  | 'unwritable'
  | 'read-only'
  | 'already-exists'
  | 'changed-on-disk'
  | 'outside-workspace';

/** Why a URI cannot be read or written. */
export class IOError extends Error {
  override readonly name = 'IOError';

  constructor(
    readonly code: IOErrorCode,
    readonly uri: URI,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** @internal The result, or the fallback in place of an `IOError`. */
export function orElse<T>(fallback: T, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof IOError) return fallback;
    throw error;
  }
}

/** @internal The `code` of an error from Node, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** @internal */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** @internal How many bytes a read may yield, and the setting that says so. */
export interface SizeLimit {
  readonly bytes: number;
  readonly setting: 'documentBytes' | 'inflatedBytes';
}

/** @internal */
export function checkSize(uri: URI, size: number, limit: SizeLimit): void {
  if (size <= limit.bytes) return;
  const highest = HIGHEST_LIMITS[limit.setting];
  const remedy =
    size > highest
      ? `limits.${limit.setting} goes no higher than ${highest}, so split it.`
      : `If you trust it, raise limits.${limit.setting}.`;
  throw new IOError('limit-exceeded', uri, `${uri} is larger than the limit of ${limit.bytes} bytes. ${remedy}`);
}
