import { idRankOf, UNLIKELY_ID } from '../../model/dialects.js';
import type { EObject } from '../../model/e-object.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import { Handling, Role } from '../load/shape.js';
import { wordsIn } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

export interface Mention {
  readonly span: Span;
  readonly target: EObject;
}

/**
 * A word in a value without a metamodel that names another object of its document. That is enough for a jump that
 * the user asks for, but too little to check it or to rewrite it, so it is none of the document's references.
 */
export function looseMentionAt(document: LoadedDocument, offset: number): Mention | undefined {
  const value = unknownValueAt(document, offset);
  const span = value && wordsIn(document.tree.source, value).find(({ start, end }) => start <= offset && offset <= end);
  if (!value || !span) return undefined;
  const word = document.tree.decode(span.start, span.end).replace(/^#/, '');
  const target = mayName(document, word, value.featureName) ? document.navigator.resolve(word) : undefined;
  const isOwnId = target?.element === value.element && idRankOf(value.featureName) < UNLIKELY_ID;
  return target && !isOwnId ? { span, target } : undefined;
}

function mayName(document: LoadedDocument, word: string, featureName: string): boolean {
  // Any size or position may equal a numeric ID, and a lone slash is more often text than the root.
  if (/^[\d/]*$/.test(word)) return false;
  const { xmiIds, attributeIds } = document.binding;
  if (word.startsWith('/') || xmiIds.find(word) !== NONE || attributeIds.find(word) !== NONE) return true;
  return (document.likelyIds.get(word)?.rank ?? UNLIKELY_ID) < idRankOf(featureName);
}

function unknownValueAt(
  document: LoadedDocument,
  offset: number,
): (Span & { element: number; featureName: string }) | undefined {
  const { tree } = document;
  const element = tree.elementAt(offset);
  if (element === NONE) return undefined;
  const { role, feature, content } = document.shapeOf(element);
  if (role === Role.Value && feature?.inferred)
    return { ...tree.textSpan(element), element: tree.parent[element], featureName: feature.name };
  const attribute = role === Role.Object ? tree.attributeAt(element, offset) : NONE;
  const slot = attribute === NONE ? undefined : content.attributes[tree.attributeNameId[attribute]];
  if (slot?.handling !== Handling.Guess || slot.feature.name === 'name') return undefined;
  return { ...tree.valueSpan(attribute), element, featureName: slot.feature.name };
}
