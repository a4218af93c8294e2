// What counts as a mention of an old name. Only a parser of each language could prove that it means the same thing.
import { posix } from 'node:path';
import { URI } from '../uri/uri.js';
import { attempt } from '../workspace/layout/reading.js';
import { DOUBLE_QUOTE, EQUALS, LESS_THAN, SINGLE_QUOTE, SLASH } from '../xml/char-codes.js';
import type { NarrowText } from '../xml/narrow-text.js';
import { NONE, type XmlTree } from '../xml/xml-tree.js';
import type { RefactoringContext } from './context.js';

/** Something to tell the user about a place in today's text. */
export interface Remark {
  readonly uri: URI;
  readonly offset: number;
  readonly message: string;
}

/** A file in which a word was found. */
export interface Source {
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
export const MODELLING_FILE =
  /\.(ocl|oclinecore|aql|mtl|xsd|wsdl|xcore|emf|xtext|xtend|mwe2|qvt[or]?|atl|e[otvcgmw]l|egx|vql|properties)$|(^|\/)(plugin|fragment)\.xml$|\.MF$/;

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
export function idSearch(id: string, home: URI): MentionSearch {
  if (isDistinctiveId(id)) return { word: id, accepts: ({ isModel, uri }) => !isModel || uri.equals(home) };
  return { word: id, accepts: (source, offset) => source.uri.equals(home) && isWholeValue(source.text, offset, id) };
}

function isWholeValue({ bytes }: NarrowText, start: number, { length }: string): boolean {
  const quote = bytes[start - 1];
  return (
    bytes[start - 2] === EQUALS && (quote === DOUBLE_QUOTE || quote === SINGLE_QUOTE) && bytes[start + length] === quote
  );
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
