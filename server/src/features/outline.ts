import { byPattern } from '../base/search.js';
import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';
import { Labels, nameAttributeOf, oneLine } from '../query/labels.js';
import { DEEPEST_NESTING, keepShallowest } from './shallowest.js';
import { typeText } from './signature.js';

export type OutlineKind =
  'package' | 'class' | 'enum' | 'literal' | 'attribute' | 'reference' | 'operation' | 'parameter' | 'entry' | 'object';

export interface OutlineItem {
  /** Never empty. */
  readonly name: string;
  readonly detail: string;
  readonly kind: OutlineKind;
  readonly span: Span;
  /** Its name's value, else its tag's name. Editors pin that line while the user scrolls through it. */
  readonly nameSpan: Span;
  /** Its parent is the last item before it that is one level up. */
  readonly depth: number;
}

const MOST_ITEMS = 30_000;

/** By the end of a class's name, which serves Ecore, the generator model, UML and their like, also when inferred. */
const KINDS: readonly (readonly [RegExp, OutlineKind])[] = [
  [/(Package|Pkg|Model|Profile|Project)$/, 'package'],
  [/(Enum|Enumeration)Literal$/, 'literal'],
  [/(Enum|Enumeration)$/, 'enum'],
  [/(Class|Interface|DataType|PrimitiveType|Stereotype|Component)$/, 'class'],
  [/(Attribute|Property|Feature)$/, 'attribute'],
  [/(Reference|Association)$/, 'reference'],
  [/(Operation|Function)$/, 'operation'],
  [/Parameter$/, 'parameter'],
  [/(Entry|Annotation)$/, 'entry'],
];

/** The document's objects, parents first. */
export function outlineOf(document: LoadedDocument, most = MOST_ITEMS): OutlineItem[] {
  const { tree } = document;
  const objects: { element: number; depth: number }[] = [];
  const childDepth = new Int32Array(tree.elementCount);
  for (let element = DOCUMENT + 1; element < tree.elementCount; element++) {
    const depth = childDepth[tree.parent[element]];
    const isObject = document.shapeOf(element).role === Role.Object;
    childDepth[element] = isObject ? depth + 1 : depth;
    if (isObject) objects.push({ element, depth });
  }
  const labels = new Labels();
  const items = keepShallowest(objects, most).map(({ element, depth }): OutlineItem => {
    const object = document.objectAt(element);
    const nameAttribute = nameAttributeOf(document, element);
    return {
      name: labels.orClassOf(object),
      detail: oneLine(labels.of(object) === undefined ? tree.name(element) : detailOf(object), 80),
      kind: byPattern(KINDS, object.eClass.name) ?? 'object',
      span: { start: tree.start[element], end: tree.end[element] },
      nameSpan: nameAttribute === NONE ? tree.nameSpan(element) : tree.valueSpan(nameAttribute),
      depth: Math.min(depth, DEEPEST_NESTING),
    };
  });
  if (items.length === objects.length) return items;
  const span = { start: tree.text.length, end: tree.text.length };
  const name = `… ${objects.length - items.length} more objects are not shown`;
  return [...items, { name, detail: '', kind: 'object', span, nameSpan: span, depth: 0 }];
}

function detailOf(object: EObject): string {
  const type = isEcore(object, 'ETypedElement') ? typeText(object) : undefined;
  return type ?? (object.text('key') && object.text('value')) ?? object.eClass.name;
}
