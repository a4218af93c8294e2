// Lists what else mentions an old name. Only a parser of each language could prove that it means the same thing.
import { posix } from 'node:path';
import { detach } from '../base/detached-strings.js';
import { groupBy } from '../base/groups.js';
import { statOf } from '../io/disk/paths.js';
import { oneLine } from '../query/labels.js';
import type { TextChange } from '../resource/write/text-change.js';
import { URI } from '../uri/uri.js';
import { attempt } from '../workspace/layout/reading.js';
import { DOUBLE_QUOTE, EQUALS, LESS_THAN, SINGLE_QUOTE, SLASH } from '../xml/char-codes.js';
import { LineIndex } from '../xml/line-index.js';
import { NarrowText } from '../xml/narrow-text.js';
import { scanXml } from '../xml/scanner.js';
import { NONE, type XmlTree } from '../xml/xml-tree.js';
import type { RefactoringContext } from './context.js';
import { movedBy, type EditPlan, type Note } from './edit-plan.js';

/** Something to tell the user about a place in today's text. */
export interface Remark {
  readonly uri: URI;
  readonly offset: number;
  readonly message: string;
}

/** A file in which a word was found. */
interface Source {
  readonly uri: URI;
  readonly text: NarrowText;
  readonly isModel: boolean;
  /** For a model. It is scanned on first use. */
  readonly tree: XmlTree;
}

export interface MentionSearch {
  readonly word: string;
  /** Whether a whole-word occurrence may mean what has changed. */
  accepts(source: Source, offset: number): boolean;
}

/** Languages that name the parts of a model. Their files are listed before Java and prose. */
const MODELLING_FILE =
  /\.(ocl|oclinecore|aql|mtl|xsd|wsdl|xcore|emf|xtext|xtend|mwe2|qvt[or]?|atl|e[otvcgmw]l|egx|vql|properties)$|(^|\/)(plugin|fragment)\.xml$|\.MF$/;
const BINARY_FILE = /\.(jar|zip|class|png|gif|jpe?g|bmp|ico|icns|pdf|gz|xz|exe|dll|so)$/i;
const LARGEST_TEXT = 2 ** 23;
const WORD_CHARACTER = /[\p{L}\p{N}_$]/u;
const EXCERPT_LENGTH = 100;

/** Whether text that equals this ID is unlikely to do so by chance. */
export function isDistinctiveId(id: string): boolean {
  return id.length >= 8 && /^[\w.:-]+$/.test(id) && /[\d_]/.test(id);
}

/** In a model, a name counts in expressions. `isDeclaration`: it is of a metamodel, so Java and prose may use it too. */
export function nameSearch(word: string, isDeclaration: boolean): MentionSearch {
  return {
    word,
    accepts(source, offset) {
      const { text, isModel, uri } = source;
      // Ruling these out first spares most models the scan.
      if (isMarkupName(text, offset, offset + word.length)) return false;
      return isModel ? isInExpression(source.tree, offset) : isDeclaration || MODELLING_FILE.test(uri.toString());
    },
  };
}

/** Whether a word is the name of a tag, an attribute or a key. */
function isMarkupName({ bytes }: NarrowText, start: number, end: number): boolean {
  const hasValue = bytes[end] === EQUALS && (bytes[end + 1] === DOUBLE_QUOTE || bytes[end + 1] === SINGLE_QUOTE);
  return bytes[0] === LESS_THAN && (hasValue || bytes[start - (bytes[start - 1] === SLASH ? 2 : 1)] === LESS_THAN);
}

const EXPRESSION = /^(aql|ocl|feature|service|var):|^\[.*\/\]$|\bself\b|\w(->|::)\w/s;
const HOLDS_CODE = /^(body|bodies|get|guard)$|(expression|condition)$/i;
const HOLDS_PROSE = /^(documentation|description|summary|comment|ownedComment)$/i;
const HOLDS_NAME = /(class|type|feature|uri|path)s?$|(?<!^|entity)name$/i;

function isInExpression(tree: XmlTree, offset: number): boolean {
  const element = tree.elementAt(offset);
  if (element === NONE) return false;
  const attribute = tree.attributeAt(element, offset);
  const span = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  if (offset < span.start || offset >= span.end) return false;
  const written = attribute === NONE ? tree.name(element) : tree.attributeName(attribute);
  // The value of an annotation's detail goes by its key.
  const name = (written === 'value' && tree.attributeValue(element, 'key')) || written;
  if (
    /^(xmlns|xmi|xsi)\b|^(href|key)$/.test(written) ||
    [name, tree.name(element), written === 'body' ? tree.name(tree.parent[element]) : ''].some((each) =>
      HOLDS_PROSE.test(each),
    )
  )
    return false;
  const value = tree.decode(span.start, span.end);
  if (EXPRESSION.test(value) || HOLDS_CODE.test(name)) return true;
  if (written === 'value' && /\bOCL\b/.test(tree.attributeValue(tree.parent[element], 'source') ?? '')) return true;
  return HOLDS_NAME.test(name) && !/[\s#]|^\//.test(value);
}

/** Copies of a model share its IDs, so among models only the one that has the ID is searched. */
export function idSearch(id: string, home: URI): MentionSearch[] {
  return isDistinctiveId(id) ? [{ word: id, accepts: ({ isModel, uri }) => !isModel || uri.equals(home) }] : [];
}

/** Finds the paths that led to a moved file or folder, and no longer do. */
export function pathSearch(context: RefactoringContext, from: URI, move: (uri: URI) => URI): MentionSearch {
  const { uriConverter } = context.workspace;
  const word = URI.decode(from.lastSegment ?? '');
  const pathOf = (uri: URI): string => URI.decode(uri.path ?? '');
  const namesOf = (uri: URI): string[] => [uri, uriConverter.platform.logicalURI(uri) ?? uri].map(pathOf);
  const [oldNames, newNames] = [namesOf(from), namesOf(move(from))];
  return {
    word,
    accepts({ uri, text, isModel }, offset) {
      const before = /[^\s"'=<>,;:()[\]]*$/.exec(text.slice(Math.max(offset - 400, 0), offset))?.[0] ?? '';
      const after = /^[^\s"'<>,;()]*/.exec(text.slice(offset + word.length, offset + word.length + 400))?.[0] ?? '';
      // A model's hrefs have been followed, and a folder's name alone is just a word.
      if (!/(^|\/)$/.test(before) || /^(-|\.\w)/.test(after) || (isModel && after.includes('#'))) return false;
      if (before === '' && !after.startsWith('/') && !word.includes('.')) return false;
      const path = before + word;
      const leadsTo = (base: URI, target: URI): boolean =>
        posix.join(posix.dirname(pathOf(base)), path) === pathOf(target);
      if (leadsTo(uri, from)) return !leadsTo(move(uri), move(from));
      const beside = attempt(() => URI.createURI(path).resolve(uri));
      if (!path.startsWith('/') && beside && uriConverter.exists(beside)) return false;
      const tail = `/${path.replace(/^(\/plugin\/|\/resource\/|[./]*\/)/, '')}`;
      return oldNames.some((name) => name.endsWith(tail)) && !newNames.some((name) => name.endsWith(tail));
    },
  };
}

/** The remarks, then one note for each line that matches and that the plan leaves alone. Places are as after the plan. */
export async function findMentions(
  context: RefactoringContext,
  plan: EditPlan,
  searches: readonly MentionSearch[],
  remarks: readonly Remark[] = [],
): Promise<Note[]> {
  const { workspace, records } = context;
  const edits = new Map(plan.edits.map((edit) => [edit.document.uri.toString(), edit]));
  const move = movedBy(plan.moves ?? []);
  const notesIn = (uri: URI, text: NarrowText, found: readonly { offset: number; message?: string }[]): Note[] =>
    placeAfter(text, edits.get(uri.toString())?.changes ?? [], found).map((note) => ({ ...note, uri: move(uri) }));

  const first = [...groupBy(remarks, ({ uri }) => uri.toString()).values()].flatMap((group) =>
    notesIn(group[0].uri, context.narrowTextOf(group[0].uri), group),
  );
  const models = new Map(records.map(({ uri }) => [uri.toString(), uri]));
  const others = workspace.layout.files
    .filter((path) => !BINARY_FILE.test(path))
    .map((path) => URI.createFileURI(path));
  const last: Note[] = [];
  const words = searches.map(({ word }) => word).filter((word) => word !== '');
  for (const uri of words.length === 0
    ? []
    : [...models.values(), ...others.filter((each) => !models.has(each.toString()))]) {
    await context.pace();
    if (plan.deletions?.some((gone) => gone.equals(uri))) continue;
    const isModel = models.has(uri.toString());
    const text =
      edits.get(uri.toString())?.document.tree.narrowText ??
      ((isModel || isText(context, uri)) && mayHold(context, uri, words) ? context.narrowTextOf(uri) : undefined);
    if (!text) continue;
    let tree: XmlTree | undefined;
    const source = {
      uri,
      text,
      isModel,
      get tree() {
        return (tree ??= scanXml(text, workspace.uriConverter.limits));
      },
    };
    const found = searches.flatMap((search) => occurrences(source, search)).sort((a, b) => a.offset - b.offset);
    for (const note of notesIn(uri, text, found))
      (isModel || MODELLING_FILE.test(uri.toString()) ? first : last).push(note);
  }
  return [
    ...new Map([...first, ...last].reverse().map((note) => [`${note.line} ${note.uri.toString()}`, note])).values(),
  ].reverse();
}

/** Most files are ruled out without being decoded. */
function mayHold(context: RefactoringContext, uri: URI, words: readonly string[]): boolean {
  const bytes = context.plainBytesOf(uri);
  return !bytes || words.some((word) => /[^ -~]/.test(word) || bytes.includes(word));
}

function isText({ workspace }: RefactoringContext, uri: URI): boolean {
  if ((statOf(uri.toFileString() ?? '')?.size ?? Infinity) > LARGEST_TEXT) return false;
  return attempt(() => workspace.uriConverter.readHead(uri, 1024))?.includes(0) === false;
}

function occurrences(source: Source, search: MentionSearch): { offset: number }[] {
  const { text } = source;
  const { word } = search;
  const found: { offset: number }[] = [];
  if (word === '') return found;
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
function placeAfter(
  text: NarrowText,
  changes: readonly TextChange[],
  found: readonly { offset: number; message?: string }[],
): Omit<Note, 'uri'>[] {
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
