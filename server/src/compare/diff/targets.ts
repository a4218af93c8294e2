// Names the targets of references so that two versions agree just where they mean one object.
import { memoize } from '../../base/groups.js';
import { documentOf } from '../../resource/document-objects.js';
import type { URI } from '../../uri/uri.js';
import { SLASH } from '../../xml/char-codes.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import type { Matching } from '../matching.js';
import type { Version } from '../version.js';

/** What has become of the other documents. */
export interface OtherDocuments {
  /** Where a document of the earlier version is in the later one. */
  placeOf(old: URI): URI;
  /** By its later place. */
  hasChanged(uri: URI): boolean;
  /** Of a document that has changed, if both versions have it. */
  matchingAt(uri: URI): Matching | undefined;
}

export const UNCHANGED_DOCUMENTS: OtherDocuments = {
  placeOf: (old) => old,
  hasChanged: () => false,
  matchingAt: () => undefined,
};

/** For the references of one of the two versions. */
export class Targets {
  readonly #leadsToChange = memoize((part: string) =>
    this.others.hasChanged(this.#later(this.version.document.links.locate(part).uri)),
  );

  constructor(
    private readonly matching: Matching,
    private readonly version: Version,
    private readonly others: OtherDocuments,
  ) {}

  /** Whether the span has a path into a document that has changed, so that equal text need not mean the same. */
  mayHaveShifted(span: Span): boolean {
    const { references, tree } = this.version;
    return this.version.ordinalsIn(span).some((ordinal) => {
      if (tree.narrowSource.bytes[references.fragmentStart(ordinal)] !== SLASH) return false;
      if (this.version.isOwn(ordinal)) return true;
      return this.#leadsToChange(tree.decodeRecurring(references.start(ordinal), references.hash(ordinal)));
    });
  }

  readonly keyOf = (ordinal: number): string => {
    const version = this.version;
    const own = version.targetOf(ordinal);
    if (own !== NONE) return `\0${this.matching.nameOf(version, own)}`;
    const { document } = version;
    const reference = version.references.at(ordinal);
    const target = document.links.resolve(reference);
    const home = target?.eIsProxy ? undefined : documentOf(target);
    if (target && home) {
      const place = this.#later(home.uri);
      const matching = this.others.matchingAt(place);
      const side = version === this.matching.before ? matching?.before : matching?.after;
      return `${place.toString()}\0${matching && side ? matching.nameOf(side, target.element) : target.element}`;
    }
    const part = document.documentPartOf(reference);
    const location = part === '' || version.isOwn(ordinal) ? undefined : document.links.locate(part);
    const place = !location ? '' : location.kind === 'malformed' ? part : this.#later(location.uri).toString();
    return `${place}#${document.fragmentOf(reference) ?? ''}`;
  };

  #later(uri: URI): URI {
    return this.version === this.matching.before ? this.others.placeOf(uri) : uri;
  }
}
