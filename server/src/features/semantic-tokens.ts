// Colours for what a grammar cannot know: what each value means. Tags and attribute names are left to the grammar.
import { defaultValue } from '../model/literals/index.js';
import { EEnum, type EStructuralFeature } from '../model/metamodel.js';
import { Special } from '../resource/load/namespace-scope.js';
import { Role } from '../resource/load/shape.js';
import { documentSpanOf, fragmentSpanOf } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { lastAtMost } from '../base/search.js';
import type { Found } from '../query/usages.js';
import type { Position, Range } from '../xml/line-index.js';
import { DOCUMENT, type Span } from '../xml/xml-tree.js';

export const TOKEN_TYPES = ['namespace', 'class', 'variable', 'function', 'enumMember', 'keyword', 'number'] as const;

export type TokenType = (typeof TOKEN_TYPES)[number];

export interface Token extends Span {
  readonly type: TokenType;
  /** It is an object's own ID or name. */
  readonly isDeclaration: boolean;
}

type Emit = (span: Span, type: TokenType, isDeclaration?: boolean) => void;

export type LineToken = Position & Omit<Token, keyof Span> & { readonly length: number };

/** One answer covers at most this much text. Requests for a range reach the rest. */
export const MOST_CHARACTERS = 16 * 2 ** 20;

/** Each token is cut off at the end of its first line, as few editors take one of several lines. */
export function lineTokens(document: LoadedDocument, range: Range | undefined): Found<LineToken> {
  const { lines, text } = document.tree;
  const [start, end] = range ? [lines.offsetAt(range.start), lines.offsetAt(range.end)] : [0, text.length];
  const items: LineToken[] = [];
  for (const token of findTokens(document, { start, end: Math.min(end, start + MOST_CHARACTERS) })) {
    const { line, character } = lines.positionAt(token.start);
    const length = Math.min(token.end, lines.lineSpan(line).end) - token.start;
    if (length > 0) items.push({ line, character, length, type: token.type, isDeclaration: token.isDeclaration });
  }
  return { items, isCapped: end - start > MOST_CHARACTERS };
}

/** The tokens that touch the span, in order and without overlap. */
export function findTokens(document: LoadedDocument, within: Span): Token[] {
  const { tree } = document;
  const tokens: Token[] = [];
  const emit: Emit = ({ start, end }, type, isDeclaration = false) => {
    const isWanted = start < end && end > within.start && start < within.end;
    if (isWanted && start >= (tokens.at(-1)?.end ?? 0)) tokens.push({ start, end, type, isDeclaration });
  };
  const first = Math.max(
    DOCUMENT + 1,
    lastAtMost(tree.elementCount, (element) => tree.start[element], within.start),
  );
  for (let element = first; element < tree.elementCount && tree.start[element] < within.end; element++) {
    const { role, scope, feature } = document.shapeOf(element);
    if (role === Role.Ignored) continue;
    const id = role === Role.Object ? document.idAttributeOf(element) : undefined;
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const value = tree.valueSpan(attribute);
      const special = scope.special(tree.attributeNameId[attribute]);
      if (special === Special.Namespace) emit(value, 'namespace');
      else if (special === Special.Type) emitTypeName(document, value, emit);
      else if (attribute === id) emit(value, 'variable', true);
      else emitValue(document, value, document.featureOfAttribute(element, attribute), emit);
    }
    if (role === Role.Value || role === Role.Reference) emitValue(document, tree.textSpan(element), feature, emit);
  }
  return tokens;
}

function emitTypeName({ tree }: LoadedDocument, { start, end }: Span, emit: Emit): void {
  const colon = start + tree.source.slice(start, end).indexOf(':');
  emit({ start, end: colon }, 'namespace');
  emit({ start: colon + 1, end }, 'class');
}

function emitValue(document: LoadedDocument, value: Span, feature: EStructuralFeature | undefined, emit: Emit): void {
  const references = document.referencesIn(value);
  for (const reference of references) {
    const fragment = fragmentSpanOf(reference);
    if (reference.qualifier) emitTypeName(document, reference.qualifier, emit);
    emit(documentSpanOf(reference), 'namespace');
    if (fragment) emit(fragment, 'variable');
  }
  if (references.length > 0 || !feature || feature.isReference) return;
  // Themes give functions their most striking colour, and names are what the eye looks for.
  if (feature.name === 'name') return emit(value, 'function', true);
  const type = literalType(feature);
  if (type) emit(value, type);
}

function literalType(feature: EStructuralFeature): TokenType | undefined {
  if (feature.eType instanceof EEnum) return 'enumMember';
  const kind = typeof defaultValue(feature);
  return kind === 'boolean' ? 'keyword' : kind === 'number' || kind === 'bigint' ? 'number' : undefined;
}
