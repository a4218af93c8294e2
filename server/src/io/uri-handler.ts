import type { URI } from '../uri/uri.js';
import { IOError } from './io-error.js';

/** An attribute that a kind of URI does not have is absent. */
export interface URIAttributes {
  /** Milliseconds since 1970. */
  readonly timeStamp?: number;
  readonly length?: number;
  readonly readOnly?: boolean;
  readonly executable?: boolean;
  readonly hidden?: boolean;
  readonly directory?: boolean;
}

export type SettableAttributes = Pick<URIAttributes, 'timeStamp' | 'readOnly' | 'executable'>;

/** Serves one kind of URI. It gets normalized URIs without fragments, and fails with an `IOError`. */
export interface URIHandler {
  canHandle(uri: URI): boolean;
  /** Undefined if nothing is there. */
  getAttributes(uri: URI): URIAttributes | undefined;
  /** With `headBytes`, the handler may stop after that many. */
  read(uri: URI, headBytes?: number): Uint8Array;
  /** The names in a folder. */
  list?(folder: URI): string[];
  write?(uri: URI, bytes: Uint8Array): void;
  delete?(uri: URI): void;
  setAttributes?(uri: URI, attributes: SettableAttributes): void;
}

/** @internal */
export function requireAbility<Ability extends 'write' | 'delete' | 'setAttributes'>(
  handler: URIHandler,
  ability: Ability,
  uri: URI,
): Pick<Required<URIHandler>, Ability> {
  if (handler[ability]) return handler as Required<URIHandler>;
  throw new IOError('read-only', uri, `${uri} can only be read. Save the document under another URI.`);
}
