import { partsOfQuestion, type AttributeTally } from '../../resource/load/attribute-tally.js';
import { URI } from '../../uri/uri.js';
import { mayContain, plainBytesOf } from '../byte-search.js';
import type { Workspace } from '../workspace.js';
import { TallySums } from './tally-sums.js';

/** After so many searches of all files, it is cheaper to load the rest than to search again. */
const MOST_SEARCHES = 4;
/** Every document with IDs has this. */
const ID_NAME = /[\s:<](?:u?id|Id|ID)[\s=>]/;

/** The tallies of the documents that were read since the last change, for a workspace without an index. */
export class Survey {
  readonly sums = new TallySums();
  readonly #read = new Set<string>();
  /** The attributes for which every document has been counted. */
  readonly #searched = new Set<string>();
  #searches = 0;

  constructor(private readonly workspace: Workspace) {}

  /** Spares loading a document that somebody has read anyway. */
  note(uri: string, tallies: readonly AttributeTally[]): void {
    if (this.#read.has(uri)) return;
    this.#read.add(uri);
    if (tallies.length > 0 && this.workspace.isIndexed(URI.createURI(uri))) this.sums.add(uri, tallies);
  }

  /** Reads the other documents that may bear on the questions. */
  complete(questions: readonly string[]): void {
    const open = questions.map(partsOfQuestion).filter(({ attribute }) => !this.#searched.has(attribute));
    if (open.length === 0 || this.#searches > MOST_SEARCHES) return;
    if (this.#searches++ === MOST_SEARCHES) return this.#count(this.#unread);
    const candidates = this.#holding(this.#unread, open);
    this.#count(candidates.filter((uri) => mayContain(plainBytesOf(this.workspace, uri), ID_NAME, 5)));
    // The documents without IDs can only speak against a plain word, which is needless unless some speak for it.
    const likely = open.filter(({ kind, attribute }) => kind === 'generated' || this.sums.hasFound(attribute));
    if (likely.length > 0) this.#count(this.#holding(candidates, likely));
    for (const { attribute } of likely) this.#searched.add(attribute);
  }

  get #unread(): URI[] {
    const { workspace } = this;
    const uris = workspace.candidatePaths.map((path) => URI.createFileURI(path));
    return uris.filter((uri) => !this.#read.has(uri.toString()) && workspace.isIndexed(uri));
  }

  /** It errs on the side of more. */
  #holding(uris: readonly URI[], asked: readonly { attribute: string }[]): URI[] {
    // Only the start of a namespace or name that no XML writes in another way.
    const plain = (text = ''): string => /^[\w.:/-]*/.exec(text)?.[0] ?? '';
    const parts = asked.map(({ attribute }) => attribute.split(' '));
    const namespaces = [...new Set(parts.map((each) => plain(each[0])))];
    const names = [...new Set(parts.map((each) => plain(each.at(-1))))];
    return uris.filter((uri) => {
      const bytes = plainBytesOf(this.workspace, uri);
      return !bytes || [namespaces, names].every((words) => words.some((word) => bytes.includes(word)));
    });
  }

  #count(uris: readonly URI[]): void {
    for (const uri of uris) {
      if (this.#read.has(uri.toString())) continue;
      this.note(
        uri.toString(),
        this.workspace.visit(uri, ({ tallies }) => tallies, { once: true }),
      );
    }
  }
}
