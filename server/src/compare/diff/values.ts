// The values of an element's features, in a form that two versions can compare however they are written.
import { addTo } from '../../base/groups.js';
import { defaultValue, literalProblem, parseLiteral, printLiteral } from '../../model/literals/index.js';
import { EDataType, EEnum, type EStructuralFeature } from '../../model/metamodel.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import type { Version } from '../version.js';

export interface Value {
  /** Equal for values that mean the same. */
  readonly key: string;
  /** As it is written, decoded. */
  readonly text: string;
  /** The number of the reference, or NONE. */
  readonly ordinal: number;
  /** Whether it is a number, a truth value or an enum's literal, which need no quotes. */
  readonly isWord?: boolean;
}

/** The name under which an element's own text is listed. No attribute can have it. */
const OWN_TEXT = '(text)';

const NIL: Value = { key: '\0nil', text: 'null', ordinal: NONE, isWord: true };

export function isValueElement({ document }: Version, element: number): boolean {
  const { role } = document.shapeOf(element);
  return role === Role.Reference || role === Role.Value;
}

/** By feature name. One that has its default value is left out. */
export function valuesOf(version: Version, element: number, keyOf: (ordinal: number) => string): Map<string, Value[]> {
  const { tree, document, references } = version;
  const values = new Map<string, Value[]>();
  const addReferences = (name: string, span: Span): boolean => {
    const ordinals = version.ordinalsIn(span);
    for (const ordinal of ordinals) {
      const text = tree.decode(references.start(ordinal), references.end(ordinal));
      addTo(values, name, { key: keyOf(ordinal), text, ordinal });
    }
    return ordinals.length > 0;
  };
  const addLiteral = (name: string, text: string, feature?: EStructuralFeature): void => {
    const value = literalOf(text, feature);
    if (value) addTo(values, name, value);
  };

  const { scope } = document.shapeOf(element);
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    const special = scope.special(tree.attributeNameId[attribute]);
    const written = tree.attributeName(attribute);
    const isSyntax = special === Special.Namespace || special === Special.Type || special === Special.SchemaLocation;
    if (isSyntax || (special === Special.Other && written.endsWith(':version'))) continue;
    const feature = document.featureOfAttribute(element, attribute);
    const name = special === Special.Id ? 'xmi:id' : (feature?.name ?? written);
    if (addReferences(name, tree.valueSpan(attribute))) continue;
    const text = tree.value(attribute);
    const isList = feature && !feature.inferred && (feature.many || feature.isReference);
    for (const word of isList ? text.split(' ').filter(Boolean) : [text]) addLiteral(name, word, feature);
  }
  for (const child of tree.children(element)) {
    if (!isValueElement(version, child)) continue;
    const { feature } = document.shapeOf(child);
    const name = feature?.name ?? tree.name(child);
    if (document.specialAttribute(child, Special.Nil) !== NONE) addTo(values, name, NIL);
    else if (!addReferences(name, { start: tree.start[child], end: tree.end[child] }))
      addLiteral(name, tree.textOf(child), feature);
  }
  const isLeaf = tree.subtreeEnd[element] === element + 1;
  if (version.hasText(element) && !(isLeaf && addReferences(OWN_TEXT, tree.textSpan(element))))
    addLiteral(OWN_TEXT, isLeaf ? tree.textOf(element) : tree.textOf(element).trim());
  return values;
}

/** Undefined for the default, which means the same as no value. */
function literalOf(text: string, feature: EStructuralFeature | undefined): Value | undefined {
  const type = feature?.inferred || feature?.isReference ? undefined : feature?.eType;
  if (!feature || !(type instanceof EDataType) || literalProblem(type, text))
    return { key: text, text, ordinal: NONE, isWord: /^(-?\d+(\.\d+)?|true|false)$/.test(text) };
  const value = parseLiteral(type, text);
  const key = instantOf(type, text) ?? printLiteral(type, value);
  const preset = feature.many || feature.unsettable ? undefined : defaultValue(feature);
  if (preset !== undefined && printLiteral(type, preset) === key) return undefined;
  return { key, text, ordinal: NONE, isWord: typeof value !== 'string' || type instanceof EEnum };
}

/** EMF writes a date in the time zone of whoever saves the file. */
function instantOf({ instanceClassName }: EDataType, text: string): string | undefined {
  const isZoned = instanceClassName === 'java.util.Date' && /^\d{4}-\d\d-\d\dT[\d:.]+[+-]\d{4}$/.test(text);
  const time = isZoned ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? undefined : String(time);
}
