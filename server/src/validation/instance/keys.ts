import { listOf, quote } from '../../base/wording.js';
import { EObject, type Value } from '../../model/e-object.js';
import { defaultValue } from '../../model/literals/index.js';
import { EClass, ecoreKey, type EStructuralFeature } from '../../model/metamodel.js';
import { documentOf } from '../../resource/document-objects.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import { featureSpan, type ProblemCollector } from '../problem-collector.js';
import { numbering, repeats } from '../../base/groups.js';
import { isStored, severityOn } from './plan.js';
import { writtenValues } from './written-values.js';

const E_STRING = ecoreKey('EString');

type Item = number | WrittenReference;

function keysOf(list: EStructuralFeature): readonly EStructuralFeature[] {
  if (list.eKeys.length > 0) return list.eKeys;
  const key = list.eType instanceof EClass ? list.eType.getEStructuralFeature('key') : undefined;
  return key ? [key] : [];
}

/** The values of an item's keys as one text. Undefined if we cannot know them. */
function keyText(
  document: LoadedDocument,
  item: Item,
  keys: readonly EStructuralFeature[],
  numberOf: (object: object) => number,
): string | undefined {
  const target = typeof item === 'number' ? undefined : document.links.resolve(item);
  const [home, element] = typeof item === 'number' ? [document, item] : [documentOf(target), target?.element];
  if (!home || element === undefined) return undefined;
  // Each proxy is a new object, so a target that is lost equals no other.
  const print = (value: Value | undefined): string | null =>
    value instanceof EObject
      ? `${numberOf(value.resolved)}`
      : value === undefined || value === null
        ? null
        : String(value);
  const parts: (string | null)[][] = [];
  for (const { name } of keys) {
    const key = home.shapeOf(element).eClass?.getEStructuralFeature(name);
    if (!key || !isStored(key)) return undefined;
    const values = home.objects.valuesOf(element, key);
    parts.push(key.many ? values.map(print) : [print(values.length > 0 ? values.at(-1) : defaultValue(key))]);
  }
  return JSON.stringify(parts);
}

/** The quick answer for most maps and lists: each child has its one key, a string, in an attribute, and they differ. */
function haveDistinctStrings(
  document: LoadedDocument,
  items: readonly Item[],
  keys: readonly EStructuralFeature[],
): boolean {
  const [key] = keys;
  if (keys.length > 1 || key.many || key.eType?.key !== E_STRING) return false;
  const texts = new Set<string>();
  for (const item of items) {
    const attribute = typeof item === 'number' ? document.attributeOf(item, key) : NONE;
    if (attribute !== NONE) texts.add(document.tree.shortValue(attribute));
  }
  return texts.size === items.length;
}

function spanOf(document: LoadedDocument, item: Item, [key]: readonly EStructuralFeature[]): Span {
  return typeof item === 'number' ? (featureSpan(document, item, key) ?? document.tree.nameSpan(item)) : item;
}

/** Finds objects that have the same keys, in each of the given lists and maps of one object. */
export function checkKeys(problems: ProblemCollector, element: number, lists: readonly EStructuralFeature[]): void {
  const { document } = problems;
  for (const list of lists) {
    const items = writtenValues(document, element, list);
    const keys = items.length > 1 ? keysOf(list) : [];
    if (keys.length === 0 || haveDistinctStrings(document, items, keys)) continue;
    const isNested = (item: Item): boolean => typeof item === 'number';
    if (!items.every(isNested) || keys.some(({ isReference }) => isReference)) document.passedChecks?.noteFarRead();
    const numberOf = numbering();
    const keyOf = (item: Item): string | undefined =>
      typeof item === 'number' && problems.hasUnknownFeature(item)
        ? undefined
        : keyText(document, item, keys, numberOf);
    for (const [item, first] of repeats(items, keyOf)) {
      const same = `the same ${listOf(keys.map(({ name }) => quote(name)))}`;
      const message = `An earlier object in ${quote(list.name)} has ${same}, so a look-up finds only one of them. Change or remove one.`;
      const related = [
        { document, span: spanOf(document, first, keys), message: 'The earlier one.' },
        { document, span: document.tree.nameSpan(element), message: 'Both belong to this.' },
      ];
      const code = list.eKeys.length > 0 ? 'duplicate-key' : 'duplicate-map-entry';
      problems.add(code, spanOf(document, item, keys), message, { severity: severityOn(document, element), related });
    }
  }
}
