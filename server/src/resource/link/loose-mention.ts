import type { EObject } from '../../model/e-object.js';
import { idRankOf, UNLIKELY_ID } from '../../model/identifiers.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import { Handling, Role } from '../load/shape.js';
import { wordsIn } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

export interface Mention {
  readonly span: Span;
  readonly target: EObject;
}

/** A value of an inferred feature. */
interface UnknownValue extends Span {
  /** The element of the object that has it. */
  readonly owner: number;
  readonly feature: EStructuralFeature;
}

/** So many of a feature's values are asked whether they name objects. */
const MOST_SAMPLES = 200;

/**
 * A word in a value without a metamodel that names an object of its document, as most of that feature's words do.
 * That is enough for a jump that the user asks for, but too little to check the word or to rewrite it.
 */
export function looseMentionAt(document: LoadedDocument, offset: number): Mention | undefined {
  const { tree } = document;
  const holdsOffset = ({ start, end }: Span): boolean => start <= offset && offset <= end;
  const element = tree.elementAt(offset);
  const value = element === NONE ? undefined : unknownValuesOf(document, element).find(holdsOffset);
  const span = value && wordsIn(tree.source, value).find(holdsOffset);
  const target = span && targetOf(document, span, value);
  return target && mostlyNamesObjects(document, value.feature) ? { span, target } : undefined;
}

function mostlyNamesObjects(document: LoadedDocument, feature: EStructuralFeature): boolean {
  const { tree } = document;
  const verdicts: boolean[] = [];
  for (let element = 0; element < tree.elementCount && verdicts.length < MOST_SAMPLES; element++) {
    const shape = document.shapeOf(element);
    if (shape.feature !== feature && shape.eClass !== feature.eContainingClass) continue;
    for (const value of unknownValuesOf(document, element).filter((each) => each.feature === feature)) {
      for (const word of wordsIn(tree.source, value)) verdicts.push(targetOf(document, word, value) !== undefined);
    }
  }
  return verdicts.filter(Boolean).length * 2 > verdicts.length;
}

function targetOf(
  document: LoadedDocument,
  { start, end }: Span,
  { owner, feature }: UnknownValue,
): EObject | undefined {
  const word = document.tree.decode(start, end).replace(/^#/, '');
  // Any size or position may equal a numeric ID, and a lone slash is more often text than the root.
  if (/^[\d/]*$/.test(word)) return undefined;
  const { xmiIds, attributeIds } = document.binding;
  const ownRank = idRankOf(feature.name);
  const isPlain = word.startsWith('/') || xmiIds.find(word) !== NONE || attributeIds.find(word) !== NONE;
  if (!isPlain && (document.navigator.view.likelyIds.get(word)?.rank ?? UNLIKELY_ID) >= ownRank) return undefined;
  const target = document.navigator.resolve(word);
  // A label often repeats its own object's name.
  return target?.element === owner && ownRank < UNLIKELY_ID ? undefined : target;
}

function unknownValuesOf(document: LoadedDocument, element: number): UnknownValue[] {
  const { tree } = document;
  const { role, feature, content } = document.shapeOf(element);
  if (role === Role.Value && feature?.inferred)
    return [{ ...tree.textSpan(element), owner: tree.parent[element], feature }];
  if (role !== Role.Object) return [];
  const values: UnknownValue[] = [];
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    const slot = content.attributes[tree.attributeNameId[attribute]];
    if (slot?.handling === Handling.Guess && slot.feature.name !== 'name')
      values.push({ ...tree.valueSpan(attribute), owner: element, feature: slot.feature });
  }
  return values;
}
