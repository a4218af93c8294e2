import type { EObject } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { MOST_PROBLEMS, type Diagnostic, type Severity } from '../resource/diagnostic.js';
import { diagnosticAt, relatedPlace } from '../resource/document-diagnostics.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { NONE, type Span } from '../xml/xml-tree.js';
import { DIAGNOSTIC_CODES, type ValidationCode } from './codes.js';

/** A place in some document. */
export interface Site {
  readonly document: LoadedDocument;
  readonly span: Span;
}

export interface Remark extends Site {
  readonly message: string;
}

export interface ProblemOptions {
  /** Where it is not the code's usual one. */
  readonly severity?: Severity;
  readonly related?: readonly Remark[];
  /** For a problem that stands for those at its related places. */
  readonly mostRelated?: number;
}

const MOST_RELATED = 10;

/** Collects what the rules find in one document. */
export class ProblemCollector {
  readonly diagnostics: Diagnostic[] = [];
  /** The elements whose value a later one replaces, so that EMF never keeps them. */
  readonly overwritten = new Set<number>();
  readonly #misspelt = new Set<number>();

  constructor(readonly document: LoadedDocument) {
    const { tree, binding } = document;
    for (const { code, start } of binding.problems) {
      if (code !== 'unknown-feature') continue;
      const element = tree.elementAt(start);
      this.#misspelt.add(start === tree.nameSpan(element).start ? tree.parent[element] : element);
    }
  }

  /** Whether the object sets a feature that its class lacks. That may be the very one that seems to be missing. */
  hasUnknownFeature(element: number): boolean {
    return this.#misspelt.has(element);
  }

  add(code: ValidationCode, span: Span, message: string, options: ProblemOptions = {}): void {
    if (this.diagnostics.length > MOST_PROBLEMS) return;
    const { severity = DIAGNOSTIC_CODES[code], related = [], mostRelated = MOST_RELATED } = options;
    const places = related
      .slice(0, mostRelated)
      .map((remark) => relatedPlace(remark.document, remark.span, remark.message));
    this.diagnostics.push(diagnosticAt(this.document, span, code, severity, message, places));
  }
}

/** An attribute's value, or its name where the value is empty. */
export function attributeSpan({ tree }: LoadedDocument, attribute: number): Span {
  const value = tree.valueSpan(attribute);
  return value.start < value.end ? value : tree.attributeNameSpan(attribute);
}

/** Where an object's element first sets a feature: an attribute's value, or the name of a child. */
export function featureSpan(document: LoadedDocument, element: number, feature: EStructuralFeature): Span | undefined {
  const attribute = document.attributeOf(element, feature);
  if (attribute !== NONE) return attributeSpan(document, attribute);
  const { subtreeEnd } = document.tree;
  for (let child = element + 1; child < subtreeEnd[element]; child = subtreeEnd[child]) {
    if (document.shapeOf(child).feature === feature) return document.tree.nameSpan(child);
  }
  return undefined;
}

/** The first of the features that a loaded object sets, else its name, else the name of its element. */
export function siteOf(object: EObject, ...featureNames: string[]): Site {
  const document = documentOf(object);
  const { element } = object;
  if (!document || object.reference) throw new TypeError('Only an object that was loaded has a place.');
  for (const name of [...featureNames, 'name']) {
    const feature = object.eClass.getEStructuralFeature(name);
    const span = feature && featureSpan(document, element, feature);
    if (span) return { document, span };
  }
  return { document, span: document.tree.nameSpan(element) };
}

export function remarkOn(object: EObject, message: string, ...featureNames: string[]): Remark {
  return { ...siteOf(object, ...featureNames), message };
}
