// How a data type is derived from others, by its ExtendedMetaData.
import { ECORE_NS, EDataType, EEnum, XML_NS, XML_TYPE_NS } from '../metamodel.js';
import { words } from './syntax.js';

const EMF_NAMESPACES = new Set([ECORE_NS, XML_TYPE_NS, XML_NS]);

/** The types that a detail names, with undefined for each that cannot be found. */
export function namedTypes(
  type: EDataType,
  detail: 'baseType' | 'itemType' | 'memberTypes',
): (EDataType | undefined)[] {
  return words(type.metaData[detail] ?? '').map((name) => {
    const found = type.findType?.(name);
    return found instanceof EDataType ? found : undefined;
  });
}

/** The type, its base type, the base type of that, and so on. A cycle is cut where it closes. */
export function lineageOf(type: EDataType): EDataType[] {
  const lineage = new Set([type]);
  for (const each of lineage) {
    const base = namedTypes(each, 'baseType').at(0);
    if (base) lineage.add(base);
  }
  return [...lineage];
}

/** Whether it is an enum or restricts one. EMF only warns of a bad default for these. */
export function isEnumBased(type: EDataType): boolean {
  return lineageOf(type).some((each) => each instanceof EEnum);
}

/** Whether it is one of EMF's own types, or made of nothing else. */
export function restsOnBuiltinTypes(type: EDataType): boolean {
  const reached = new Set<EDataType | undefined>([type]);
  let foundOne = false;
  for (const each of reached) {
    if (!each) return false;
    if (EMF_NAMESPACES.has(each.ePackage.nsURI)) {
      foundOne = true;
      continue;
    }
    const parts = (['baseType', 'itemType', 'memberTypes'] as const).flatMap((detail) => namedTypes(each, detail));
    if (parts.length === 0) return false;
    for (const part of parts) reached.add(part);
  }
  return foundOne;
}
