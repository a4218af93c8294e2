import { intern } from '../base/detached-strings.js';
import { INSPECT } from '../base/inspect.js';
import type { EObject } from './e-object.js';

/** The details of an element's ExtendedMetaData annotation: `name`, `kind`, `namespace`, facets and so on. */
export type ExtendedMetaData = Readonly<Record<string, string | undefined>>;

const NO_META_DATA: ExtendedMetaData = {};

export interface NamedElementInit {
  readonly name: string;
  readonly definition?: EObject;
  readonly metaData?: ExtendedMetaData;
}

/** A part of a metamodel, in the form that loading and checking instances needs. */
export abstract class ENamedElement {
  readonly name: string;
  /** The object in the `.ecore` document that declares it. Built-in and inferred elements have none. */
  readonly definition: EObject | undefined;
  /** @internal */
  readonly metaData: ExtendedMetaData;
  /** Its name in a document, which a metamodel made from XML Schema may set apart. */
  readonly xmlName: string;

  /** @internal */
  constructor({ name, definition, metaData = NO_META_DATA }: NamedElementInit) {
    // Interned names are looked up by identity, and keep no document's text alive.
    this.name = intern(name);
    this.definition = definition;
    this.metaData = metaData;
    this.xmlName = metaData.name === undefined ? this.name : intern(metaData.name);
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [INSPECT](): string {
    return `<${this.constructor.name} ${this.name}>`;
  }
}
