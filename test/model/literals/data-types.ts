import { builtinPackage } from '../../../server/src/model/builtin/index.js';
import {
  ECORE_NS,
  EDataType,
  EEnum,
  EPackage,
  GEN_MODEL_NS,
  XML_TYPE_NS,
  type DataTypeInit,
} from '../../../server/src/model/metamodel.js';

/** A data type of Ecore, XMLType or GenModel. */
export function builtin(name: string): EDataType {
  const found = [ECORE_NS, XML_TYPE_NS, GEN_MODEL_NS]
    .map((ns) => builtinPackage(ns)!.getEClassifier(name))
    .find(Boolean);
  if (found instanceof EDataType) return found;
  throw new Error(`No built-in data type ${name}`);
}

/** A metamodel of a user's. Its types name each other, and built-in types, by plain names. */
export class Metamodel {
  readonly ePackage = new EPackage({ name: 'shop', nsURI: 'urn:shop', nsPrefix: 'shop' });

  dataType(name: string, metaData: Record<string, string>, more: Partial<DataTypeInit> = {}): EDataType {
    const findType = (other: string) =>
      this.ePackage.getEClassifier(other) ?? (other === 'Absent' ? undefined : builtin(other));
    return new EDataType({ name, metaData, ePackage: this.ePackage, findType, ...more });
  }

  eEnum(name: string, literals: Record<string, string>): EEnum {
    const numbered = Object.entries(literals).map(([name, literal], value) => ({ name, literal, value }));
    return new EEnum({ name, ePackage: this.ePackage }, numbered);
  }
}
