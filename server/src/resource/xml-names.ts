// Which feature an XML attribute or element stands for, ExtendedMetaData and dialects included.
import { memoizeWeakly } from '../base/groups.js';
import { writtenName } from '../dialects/dialects.js';
import type { EClass, EStructuralFeature } from '../model/metamodel.js';

export type XmlKind = 'attribute' | 'element';

interface NameTable extends Record<XmlKind, Map<string, EStructuralFeature[]>> {
  readonly wildcards: Record<XmlKind, EStructuralFeature | undefined>;
}

const tableOf = memoizeWeakly((eClass: EClass): NameTable => {
  const wildcard = (kind: string): EStructuralFeature | undefined =>
    eClass.eAllStructuralFeatures.find(({ metaData }) => metaData.kind === kind && metaData.name !== ':mixed');
  const wildcards = { attribute: wildcard('attributeWildcard'), element: wildcard('elementWildcard') };
  const table: NameTable = { attribute: new Map(), element: new Map(), wildcards };
  for (const feature of eClass.eAllStructuralFeatures) {
    const name = writtenName(feature);
    const { kind } = feature.metaData;
    if (name === feature.name && !kind) continue;
    for (const names of kind === 'attribute' || kind === 'element' ? [table[kind]] : [table.attribute, table.element]) {
      names.set(name, [...(names.get(name) ?? []), feature]);
    }
  }
  return table;
});

/** The namespace that qualifies a feature's XML name; empty for none. */
export function xmlNamespaceOf(feature: EStructuralFeature): string {
  const { namespace = '' } = feature.metaData;
  return namespace === '##targetNamespace' ? feature.eContainingClass.ePackage.nsURI : namespace;
}

export function featureByXmlName(
  eClass: EClass,
  kind: XmlKind,
  name: string,
  namespace = '',
): EStructuralFeature | undefined {
  const renamed = tableOf(eClass)[kind].get(name);
  if (!renamed) return eClass.getEStructuralFeature(name);
  return renamed.find((feature) => xmlNamespaceOf(feature) === namespace) ?? renamed[0];
}

/** The feature map that takes elements or attributes which the class does not name. */
export function wildcardOf(eClass: EClass, kind: XmlKind): EStructuralFeature | undefined {
  return tableOf(eClass).wildcards[kind];
}

/** The feature of `eClass` that an `affiliation` or `group` detail names, as `name` or `namespace#name`. */
export function featureNamedBy(eClass: EClass, detail: string | undefined): EStructuralFeature | undefined {
  if (detail === undefined) return undefined;
  const name = detail.slice(detail.lastIndexOf('#') + 1);
  return eClass.eAllStructuralFeatures.find((feature) => feature.xmlName === name);
}
