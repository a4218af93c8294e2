import type { URI } from '../../uri/uri.js';
import { TallySums } from '../evidence/tally-sums.js';
import { Multimap } from './compact.js';
import type { DocumentRecord } from './document-record.js';
import type { Link } from './links.js';

/** The records by their documents' normalized URIs, and by what they point at. */
export class RecordStore {
  readonly records = new Map<string, DocumentRecord>();
  readonly tallies = new TallySums();
  readonly #linksInto = new Multimap<Link>();
  readonly #classUsers = new Multimap<DocumentRecord>();
  readonly #steppers = new Multimap<DocumentRecord>();

  add(record: DocumentRecord): void {
    this.records.set(record.uri.toString(), record);
    this.#file(record, 'add');
  }

  delete(key: string): void {
    const record = this.records.get(key);
    if (record) this.#file(record, 'delete');
    this.records.delete(key);
  }

  linksInto(uri: URI): Link[] {
    return this.#linksInto.get(uri.toString());
  }

  classUsersOf(uri: URI): DocumentRecord[] {
    return this.#classUsers.get(uri.toString());
  }

  /**
   * The documents in which a path may start that goes on into this one, as it does through a child that is stored in
   * a file of its own. Most workspaces have none.
   */
  gatewaysTo(uri: URI): URI[] {
    return this.reaching([uri], ({ featureNames }) => featureNames.some((name) => this.#steppers.has(name))).slice(1);
  }

  /** The given documents, then all from which a chain of such links leads to one of them. */
  reaching(uris: readonly URI[], follows: (link: Link) => boolean): URI[] {
    const reached = new Map(uris.map((uri) => [uri.toString(), uri]));
    for (const target of reached.values()) {
      for (const { source } of this.linksInto(target).filter(follows)) reached.set(source.toString(), source);
    }
    return [...reached.values()];
  }

  #file(record: DocumentRecord, action: 'add' | 'delete'): void {
    this.tallies[action](record.uri.toString(), record.tallies);
    for (const link of record.links) this.#linksInto[action](link.target, link);
    for (const source of record.classSources) this.#classUsers[action](source, record);
    for (const name of record.steppedFeatures) this.#steppers[action](name, record);
  }
}
