import { EDataType, EEnum, type EStructuralFeature } from '../metamodel.js';
import { syntaxOf } from './loading.js';
import type { DataValue } from './syntax.js';

/** The value that a literal stands for. It stays text if its type is unknown or refuses it. */
export function parseLiteral(type: EDataType | undefined, literal: string): DataValue {
  return (type && syntaxOf(type)?.read(literal)) ?? literal;
}

/** The literal that EMF writes for a value. */
export function printLiteral(type: EDataType | undefined, value: DataValue): string {
  return (type && syntaxOf(type)?.print?.(value)) ?? String(value);
}

const PRIMITIVE_ZEROS = new Map<string | undefined, DataValue>([
  ['boolean', false],
  ['byte', 0],
  ['char', '\0'],
  ['double', 0],
  ['float', 0],
  ['int', 0],
  ['long', 0n],
  ['short', 0],
]);

/** Whether an attribute with this value counts as not set. It then gives its object no ID. */
export function isUnsetValue(feature: EStructuralFeature, value: unknown): boolean {
  return value !== undefined && !feature.unsettable && value === defaultValue(feature);
}

/** The value of a single-valued attribute that a document leaves out. */
export function defaultValue(feature: EStructuralFeature): DataValue | undefined {
  if (feature.isReference || feature.many) return undefined;
  const type = feature.eType instanceof EDataType ? feature.eType : undefined;
  if (feature.defaultValueLiteral !== undefined) return parseLiteral(type, feature.defaultValueLiteral);
  return type instanceof EEnum ? type.eLiterals.at(0)?.literal : PRIMITIVE_ZEROS.get(type?.instanceClassName);
}
