// The order in which EMF writes an element's attributes and children.
import { memoizeWeakly } from '../../base/groups.js';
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

const ranksOf = memoizeWeakly((eClass: EClass) => new Map(eClass.eAllStructuralFeatures.map((each, at) => [each, at])));

export function featureRank(eClass: EClass | undefined, feature: EStructuralFeature | undefined): number {
  return (eClass && feature && ranksOf(eClass).get(feature)) ?? UNKNOWN_RANK;
}

/** Negative for the attributes of XMI itself. */
export function attributeRank(eClass: EClass | undefined, name: string): number {
  const special = name.startsWith('x') ? XMI_ATTRIBUTES.findIndex((pattern) => pattern.test(name)) : -1;
  if (special >= 0) return special - XMI_ATTRIBUTES.length;
  return featureRank(eClass, eClass && featureByXmlName(eClass, 'attribute', name.slice(name.indexOf(':') + 1)));
}
