// The order in which EMF writes an element's attributes and children.
import type { EClass, EStructuralFeature } from '../../model/metamodel.js';
import { featureByXmlName } from '../xml-names.js';

/** After every feature that the metamodel declares. */
const UNKNOWN_RANK = 1e9;

const XMI_ATTRIBUTES = [
  /^xmi:version$/,
  /^xmlns:xmi$/,
  /^xmlns:xsi$/,
  /^xmlns(:|$)/,
  /^xsi:(noNamespaceS|s)chemaLocation$/,
  /^(xsi|xmi):type$/,
  /^xmi:id$/,
];

const ranks = new WeakMap<EClass, Map<EStructuralFeature, number>>();

export function featureRank(eClass: EClass | undefined, feature: EStructuralFeature | undefined): number {
  if (!eClass || !feature) return UNKNOWN_RANK;
  let table = ranks.get(eClass);
  if (!table) ranks.set(eClass, (table = new Map(eClass.eAllStructuralFeatures.map((each, rank) => [each, rank]))));
  return table.get(feature) ?? UNKNOWN_RANK;
}

/** Negative for the attributes of XMI itself. */
export function attributeRank(eClass: EClass | undefined, name: string): number {
  const special = name.startsWith('x') ? XMI_ATTRIBUTES.findIndex((pattern) => pattern.test(name)) : -1;
  if (special >= 0) return special - XMI_ATTRIBUTES.length;
  return featureRank(eClass, eClass && featureByXmlName(eClass, 'attribute', name.slice(name.indexOf(':') + 1)));
}
