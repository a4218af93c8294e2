import { memoize } from '../base/groups.js';
import { DiagramFile, type Absence, type Tag } from '../dialects/diagrams/tag.js';
import type { EObject } from '../model/e-object.js';
import { documentOf, referenceOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { NONE } from '../xml/xml-tree.js';

/** Where a tool searches for its targets: the file that each written document part stands for. */
function searchedParts(document: LoadedDocument): Map<string, string> {
  return new Map(document.references.map((it) => [document.writtenPartOf(it), document.documentPartOf(it)]));
}

/** Gives the readers of diagrams the documents that they ask for, each once. */
export class DiagramFiles {
  readonly of: (document: LoadedDocument) => DiagramFile = memoize(
    (document) =>
      new DiagramFile(document.uri.toString(), document.tree, {
        open: memoize((documentPart) => this.#open(document, documentPart)),
        elementOf(fragment) {
          const object = document.navigator.resolve(fragment);
          return object && documentOf(object) === document ? object.element : NONE;
        },
      }),
  );

  /** Undefined for a proxy. */
  tagOf(object: EObject): Tag | undefined {
    const document = object.eIsProxy ? undefined : documentOf(object);
    return document && this.of(document).tag(object.element);
  }

  readonly #searchedParts = memoize(searchedParts);

  #open(from: LoadedDocument, written: string): DiagramFile | Absence {
    const documentPart = from.links.search ? (this.#searchedParts(from).get(written) ?? written) : written;
    if (documentPart === '') return this.of(from);
    const { kind, uri } = from.links.locate(documentPart);
    const document = kind === 'found' ? from.resourceSet.documentAt(uri) : undefined;
    if (document && !document.readFailure) return this.of(document);
    return kind === 'missing' ? 'lost' : 'unseen';
  }
}

/** Whether it is a proxy for an object that is provably not there, unlike one in a plug-in that we lack. */
export function isLost(object: EObject): boolean {
  const [document, reference] = [documentOf(object), referenceOf(object)];
  if (!document || !reference) return false;
  const documentPart = document.documentPartOf(reference);
  return documentPart === '' || document.links.locate(documentPart).kind !== 'unmapped';
}
