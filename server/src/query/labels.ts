// What to call an object in the editor, also when it has no name.
import type { EObject } from '../model/e-object.js';
import { GENERATED_ID, LABEL_ATTRIBUTES } from '../model/identifiers.js';
import { nameOf } from '../model/label.js';
import { documentOf, referenceOf } from '../resource/document-objects.js';
import { parseStep, segmentsOf } from '../resource/fragment/syntax.js';
import { Role, type Content } from '../resource/load/shape.js';
import { isModelReference, type WrittenReference } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { memoizeWeakly } from '../base/groups.js';
import { NONE } from '../xml/xml-tree.js';

/** Features that hold the element which an object wraps, draws or extends. */
const STANDS_FOR = /^(ecore[A-Z]\w*|base_\w+|element|semanticElements?|eClassifier|eTypeParameter)$/;
const STARTS = /^(source|sourceElement|sourceNode|from|client)$/;
const ENDS = /^(target|targetElement|targetNode|to|supplier)$/;
/** Features that list the two ends of a connection without a direction. */
const BOTH_ENDS = /^(memberEnd|ends?|linkEnds)$/;
/** Features that say how an object looks, and not what it is about. */
const APPEARANCE = /color|style|description|mapping/i;
const CONTENT_ATTRIBUTES = ['value', 'body', 'bodies', 'text', 'content', 'modelName'];

/** How many references are followed in search of a name. It also ends cycles. */
const MOST_HOPS = 3;
const LONGEST_LABEL = 120;

/** A user's text as one line of at most `length` characters. */
export function oneLine(text: string, length: number): string {
  const line = text
    .slice(0, length * 4)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return line.length > length ? `${line.slice(0, length - 1).toWellFormed()}…` : line;
}

/** By name id: an attribute's place among those that give a label, or -1. */
const labelRanksIn = memoizeWeakly(({ attributes }: Content) =>
  Int8Array.from(attributes, (slot) =>
    slot && !slot.feature.isReference ? LABEL_ATTRIBUTES.indexOf(slot.feature.name) : -1,
  ),
);

/** The attribute that names an element's object, or NONE. */
export function nameAttributeOf(document: LoadedDocument, element: number): number {
  const { tree } = document;
  const ranks = labelRanksIn(document.shapeOf(element).content);
  let best = NONE;
  let bestRank = LABEL_ATTRIBUTES.length;
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    const nameId = tree.attributeNameId[attribute];
    const rank = nameId < ranks.length ? ranks[nameId] : -1;
    if (rank < 0 || rank >= bestRank || tree.valueStart[attribute] === tree.valueEnd[attribute]) continue;
    best = attribute;
    bestRank = rank;
  }
  return best;
}

/** By element. Completion asks for the same thousands with each letter that is typed. */
const namesIn = memoizeWeakly(({ tree }: LoadedDocument) => new Array<string | undefined>(tree.elementCount));

/** The name that an object's element gives it. It makes no `EObject` where it can, as completion asks for thousands. */
export function ownName(document: LoadedDocument, element: number): string | undefined {
  const names = namesIn(document);
  if (names[element] !== undefined) return names[element];
  const attribute = nameAttributeOf(document, element);
  if (attribute !== NONE) return (names[element] = document.tree.value(attribute));
  const hasValues =
    document.tree.subtreeEnd[element] > element + 1 && document.shapeOf(element + 1).role === Role.Value;
  return hasValues ? nameOf(document.objectAt(element)) : undefined;
}

/** The references that an object makes, in its start tag and through child elements. */
function referencesOf(document: LoadedDocument, element: number): WrittenReference[] {
  const { start, startTagEnd, end, subtreeEnd } = document.tree;
  const references = document.referencesIn({ start: start[element], end: startTagEnd[element] });
  for (let child = element + 1; child < subtreeEnd[element]; child = subtreeEnd[child]) {
    if (document.shapeOf(child).role !== Role.Reference) continue;
    references.push(...document.referencesIn({ start: start[child], end: end[child] }).slice(0, 2));
  }
  return references.filter(isModelReference);
}

/** The name in the last step of a path, which is all that is known of a target out of sight. */
function nameInPath(fragment = ''): string | undefined {
  const step = parseStep(segmentsOf(fragment)?.slice(1).at(-1) ?? '');
  return step.kind === 'name' ? step.name : undefined;
}

/** The value of an ID attribute that a person chose, such as an ISBN. An `xmi:id` is for tools. */
function readableId(document: LoadedDocument, object: EObject): string | undefined {
  const attribute = document.idAttributeOf(object.element);
  const isOwn = attribute !== NONE && document.featureOfAttribute(object.element, attribute) !== undefined;
  const id = isOwn ? document.tree.value(attribute) : '';
  return id === '' || GENERATED_ID.test(id) ? undefined : id;
}

/** Labels for one request. They may come from other documents, so they are not kept longer. */
export class Labels {
  /** By the number of hops that were left. */
  readonly #known = Array.from({ length: MOST_HOPS + 1 }, () => new Map<EObject, string | undefined>());

  /** One line, never empty: its name, else what it stands for, connects, holds or points at. */
  of(object: EObject): string | undefined {
    return this.#label(object, MOST_HOPS);
  }

  /** Its label, else its class. */
  orClassOf(object: EObject): string {
    return this.of(object) ?? (oneLine(object.eClass.name, LONGEST_LABEL) || 'object');
  }

  /** For a reference from `viewer`. A connection that goes by the viewer itself, as its end, is named by where it starts. */
  seenFrom(viewer: EObject | undefined, object: EObject): string {
    const label = this.orClassOf(object);
    const document = documentOf(object);
    const start = object.eContainer;
    if (!viewer || !document || !start || start === viewer || label !== `→ ${this.of(viewer)}`) return label;
    const endsHere = referencesOf(document, object.element).some((each) => document.links.resolve(each) === viewer);
    return endsHere ? `← ${this.orClassOf(start)}` : label;
  }

  #label(object: EObject, hops: number): string | undefined {
    const known = this.#known[hops];
    const document = documentOf(object);
    const { element } = object;
    const reference = referenceOf(object);
    if (!document || known.has(object)) return known.get(object);
    const text = reference
      ? nameInPath(document.fragmentOf(reference))
      : ownName(document, element)?.trim() || this.#derive(document, object, hops);
    const label = oneLine(text ?? '', LONGEST_LABEL) || undefined;
    known.set(object, label);
    return label;
  }

  #derive(document: LoadedDocument, object: EObject, hops: number): string | undefined {
    const references = hops > 0 ? referencesOf(document, object.element) : [];
    const by = (pattern: RegExp): WrittenReference[] =>
      references.filter(({ feature }) => pattern.test(feature?.name ?? ''));
    const follow = (reference: WrittenReference | undefined): string | undefined =>
      reference && this.#label(document.links.resolve(reference) ?? document.objects.proxyFor(reference), hops - 1);
    const join = ([first, second]: WrittenReference[], arrow: string): string | undefined => {
      const labels = first && second ? [follow(first), follow(second)] : [];
      return labels[0] && labels[1] && labels.join(arrow);
    };
    const pointer = (): string | undefined => {
      const [first, second] = references.filter(({ feature }) => !APPEARANCE.test(feature?.name ?? ''));
      // One item of a list does not speak for its owner, nor does just any reference for a whole model.
      const isTelling = first?.feature !== second?.feature && object.eContainer !== undefined;
      const label = follow(by(ENDS).at(0) ?? (isTelling ? first : undefined));
      return label && (label.startsWith('→') ? label : `→ ${label}`);
    };
    return (
      follow(by(STANDS_FOR).at(0)) ??
      join([by(STARTS)[0], by(ENDS)[0]], ' → ') ??
      join(by(BOTH_ENDS), ' – ') ??
      CONTENT_ATTRIBUTES.map((name) => object.text(name)).find(Boolean) ??
      readableId(document, object) ??
      pointer()
    );
  }
}
