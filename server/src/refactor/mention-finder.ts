// Lists the lines that still mention an old name after a plan.
import { detach } from '../base/detached-strings.js';
import { groupBy } from '../base/groups.js';
import { statOf } from '../io/disk/paths.js';
import { oneLine } from '../query/labels.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { TextChange } from '../resource/write/text-change.js';
import { URI } from '../uri/uri.js';
import { attempt } from '../workspace/layout/reading.js';
import { LineIndex } from '../xml/line-index.js';
import { NarrowText } from '../xml/narrow-text.js';
import { scanXml } from '../xml/scanner.js';
import type { XmlTree } from '../xml/xml-tree.js';
import type { RefactoringContext } from './context.js';
import { movedBy, type EditPlan, type Note } from './edit-plan.js';
import { MODELLING_FILE, type MentionSearch, type Remark, type Source } from './mentions.js';

const BINARY_FILE = /\.(jar|zip|class|png|gif|jpe?g|bmp|ico|icns|pdf|gz|xz|exe|dll|so)$/i;
const LARGEST_TEXT = 2 ** 23;
const WORD_CHARACTER = /[\p{L}\p{N}_$]/u;
const EXCERPT_LENGTH = 100;

interface Hit {
  readonly offset: number;
  readonly message?: string;
}

/** Searches each file once: a model while it is loaded for other work, and the rest at the end. */
export class MentionFinder {
  readonly #searches: readonly MentionSearch[];
  /** By URI, for the models that were seen. */
  readonly #found = new Map<string, Hit[]>();

  constructor(
    private readonly context: RefactoringContext,
    searches: readonly MentionSearch[] = [],
  ) {
    this.#searches = searches.filter(({ word }) => word !== '');
  }

  look({ uri, tree, damage }: LoadedDocument): void {
    if (damage.length > 0 || this.#found.has(uri.toString())) return;
    this.#found.set(uri.toString(), this.#search({ uri, text: tree.narrowText, isModel: true, tree }));
  }

  /** The remarks, then one note for each line that matches and that the plan leaves alone. Places are as after the plan. */
  async notesAfter(plan: EditPlan, remarks: readonly Remark[] = []): Promise<Note[]> {
    const { context } = this;
    const edits = new Map(plan.edits.map((edit) => [edit.document.uri.toString(), edit]));
    const move = movedBy(plan.moves ?? []);
    const notesIn = (uri: URI, found: readonly Hit[]): Note[] => {
      const edit = edits.get(uri.toString());
      const text = edit?.document.tree.narrowText ?? context.narrowTextOf(uri);
      return placeAfter(text, edit?.changes ?? [], found).map((note) => ({ ...note, uri: move(uri) }));
    };

    const first = [...groupBy(remarks, ({ uri }) => uri.toString()).values()].flatMap((group) =>
      notesIn(group[0].uri, group),
    );
    const last: Note[] = [];
    for (const { uri, isModel } of this.#searches.length === 0 ? [] : filesOf(context)) {
      await context.pace();
      if (plan.deletions?.some((gone) => gone.equals(uri))) continue;
      const seen = isModel ? this.#found.get(uri.toString()) : undefined;
      const found = seen ?? this.#searchFile(uri, isModel, edits.get(uri.toString())?.document.tree.narrowText);
      for (const note of found.length > 0 ? notesIn(uri, found) : [])
        (isModel || MODELLING_FILE.test(uri.toString()) ? first : last).push(note);
    }
    return [
      ...new Map([...first, ...last].reverse().map((note) => [`${note.line} ${note.uri.toString()}`, note])).values(),
    ].reverse();
  }

  #searchFile(uri: URI, isModel: boolean, known: NarrowText | undefined): Hit[] {
    const { context } = this;
    if (!known && !((isModel || isText(context, uri)) && mayHold(context, uri, this.#searches))) return [];
    const text = known ?? context.narrowTextOf(uri);
    let tree: XmlTree | undefined;
    return this.#search({
      uri,
      text,
      isModel,
      get tree() {
        return (tree ??= scanXml(text, context.workspace.uriConverter.limits));
      },
    });
  }

  #search(source: Source): Hit[] {
    return this.#searches.flatMap((search) => occurrences(source, search));
  }
}

/** The models come first. */
function filesOf({ workspace, records }: RefactoringContext): { uri: URI; isModel: boolean }[] {
  const models = new Set(records.map(({ uri }) => uri.toString()));
  const others = workspace.layout.files
    .filter((path) => !BINARY_FILE.test(path))
    .map((path) => URI.createFileURI(path))
    .filter((uri) => !models.has(uri.toString()));
  return [...records.map(({ uri }) => ({ uri, isModel: true })), ...others.map((uri) => ({ uri, isModel: false }))];
}

/** Most files are ruled out without being decoded. */
function mayHold(context: RefactoringContext, uri: URI, searches: readonly MentionSearch[]): boolean {
  const bytes = context.plainBytesOf(uri);
  return !bytes || searches.some(({ word }) => /[^ -~]/.test(word) || bytes.includes(word));
}

function isText({ workspace }: RefactoringContext, uri: URI): boolean {
  if ((statOf(uri.toFileString() ?? '')?.size ?? Infinity) > LARGEST_TEXT) return false;
  return attempt(() => workspace.uriConverter.readHead(uri, 1024))?.includes(0) === false;
}

function occurrences(source: Source, search: MentionSearch): Hit[] {
  const { text } = source;
  const { word } = search;
  const found: Hit[] = [];
  const pattern = NarrowText.of(word).bytes.subarray(0, word.length);
  const bytes = text.bytes.subarray(0, text.length);
  const isAscii = !/\P{ASCII}/u.test(word);
  const continuesAt = (at: number): boolean =>
    WORD_CHARACTER.test(bytes[at] > 0x7f ? text.slice(at, at + 1) : String.fromCharCode(bytes[at]));
  for (let at = bytes.indexOf(pattern); at >= 0;) {
    // All wide characters have one byte.
    const isSame = isAscii || text.slice(at, at + word.length) === word;
    const isWhole = isSame && !continuesAt(at - 1) && !continuesAt(at + word.length);
    if (isWhole && search.accepts(source, at)) found.push({ offset: at });
    at = bytes.indexOf(pattern, at + (isSame ? word.length : 1));
  }
  return found;
}

/** Where places of a text are after its sorted changes. An occurrence within a change has been followed, and is left out. */
function placeAfter(text: NarrowText, changes: readonly TextChange[], found: readonly Hit[]): Omit<Note, 'uri'>[] {
  let [next, growth] = [0, 0];
  const kept = found
    .toSorted((a, b) => a.offset - b.offset)
    .flatMap(({ offset, message }) => {
      for (; next < changes.length && changes[next].end <= offset; next++)
        growth += changes[next].text.length - (changes[next].end - changes[next].start);
      const start = Math.min(offset, changes.at(next)?.start ?? offset);
      const isChanged = next < changes.length && changes[next].start <= offset;
      return isChanged && message === undefined ? [] : { offset: start + growth, message };
    });
  if (kept.length === 0) return [];
  const newText = text.edited(changes);
  const lines = new LineIndex(newText);
  return kept.map(({ offset, message }) => {
    const { line, character } = lines.positionAt(offset);
    const start = offset - Math.min(character, EXCERPT_LENGTH / 2);
    const excerpt = newText.slice(start, start + 2 * EXCERPT_LENGTH).split(/[\r\n]/, 1)[0];
    return { line, message: message ?? detach(oneLine(excerpt, EXCERPT_LENGTH).toWellFormed()) };
  });
}
