// Which pictures a document has.
import type { Scene, StoredDiagram } from '../dialects/diagrams/scene.js';
import { found, type DiagramFile, type Tag } from '../dialects/diagrams/tag.js';
import { dialectOfNamespace } from '../dialects/dialects.js';
import { classesAndEnumsOf } from '../generate/graph/class-diagram.js';
import type { Diagram } from '../generate/graph/diagram.js';
import type { EObject } from '../model/e-object.js';
import { isEcore, nameOf, packagesOf } from '../model/ecore-objects.js';
import { Labels } from '../query/labels.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { classGraph, neighbourGraph } from './class-graph.js';
import { DiagramFiles } from './diagram-files.js';
import { objectGraph } from './object-graph.js';

export type Drawing = Scene | Diagram;

export interface Picture {
  /** Tells it from the document's other pictures, and stays the same while the document is edited. */
  readonly id: string;
  readonly title: string;
  /** The elements that stand for it. */
  readonly tags: readonly Tag[];
  /** Call it before the document is unloaded. */
  draw(): Drawing;
}

/** More classes than this are too many for one picture. */
const MOST_CLASSES = 40;
const MOST_ROOTS = 20;

function storedPictures(file: DiagramFile): Picture[] | undefined {
  const readers = new Set(file.roots.map(({ namespace }) => dialectOfNamespace(namespace)?.diagrams));
  const results = [...readers].map((read) => read?.(file)).filter((diagrams) => diagrams !== undefined);
  const pictureOf = ({ title, tags, draw }: StoredDiagram): Picture => ({
    id: tags[0].key,
    title: title.trim() || 'diagram',
    tags,
    draw,
  });
  return results.length > 0 ? results.flat().map(pictureOf) : undefined;
}

/** The pictures of one version of a document. */
export class Pictures {
  readonly #document: LoadedDocument;
  readonly #files = new DiagramFiles();
  readonly #labels = new Labels();
  readonly #stored: Picture[] | undefined;

  constructor(document: LoadedDocument) {
    this.#document = document;
    this.#stored = storedPictures(this.#files.of(document));
  }

  /** Whether it is the kind of file that a tool keeps diagrams in, be it empty. */
  get holdsDiagrams(): boolean {
    return this.#stored !== undefined;
  }

  /** Its stored diagrams, else those of its classes. */
  diagrams(): Picture[] {
    return this.#stored ?? this.#ofPackages(packagesOf(this.#document.roots));
  }

  /** Its diagrams, or for a file of another kind its roots. */
  all(): Picture[] {
    const diagrams = this.diagrams();
    if (this.#stored || diagrams.length > 0) return diagrams;
    return this.#document.roots.slice(0, MOST_ROOTS).map((root) => this.#ofObject(root));
  }

  /** The diagrams that its tool keeps in another file. */
  beside(extensions = this.#document.dialect?.diagramExtensions ?? []): Picture[] {
    const { uri, resourceSet } = this.#document;
    const uris = extensions.map((it) => uri.trimFileExtension().appendFileExtension(it));
    return uris.flatMap((other) => {
      const document = resourceSet.uriConverter.exists(other) ? resourceSet.documentAt(other) : undefined;
      return (document && storedPictures(this.#files.of(document))) ?? [];
    });
  }

  /** The diagram, package, class or other object that a fragment names. */
  at(fragment: string): Picture[] | undefined {
    const document = this.#document;
    const tag = found(this.#files.of(document).follow(`#${fragment}`));
    const diagrams = this.#stored?.filter(({ tags }) => tag !== undefined && tags.includes(tag));
    if (diagrams?.length) return diagrams;
    const object = document.navigator.resolve(fragment) ?? (tag && document.objectAround(tag.element));
    if (!object) return undefined;
    return isEcore(object, 'EPackage') ? this.#ofPackages(packagesOf([object])) : [this.around(object)];
  }

  /** A class or any other object with its neighbours. */
  around(object: EObject): Picture {
    if (!isEcore(object, 'EClass')) return this.#ofObject(object);
    return this.#ofClass(object, classesAndEnumsOf(packagesOf(this.#document.packageObjects)));
  }

  /** One picture if all classes fit, else one for each package, and for a large package one for each class. */
  #ofPackages(packages: readonly EObject[]): Picture[] {
    const all = classesAndEnumsOf(packages);
    const whole = (ePackage: EObject, classifiers: readonly EObject[]): Picture =>
      this.#picture(ePackage, nameOf(ePackage) || 'package', () => classGraph(classifiers, this.#files));
    if (all.length <= MOST_CLASSES) return packages.slice(0, 1).map((ePackage) => whole(ePackage, all));
    return packages.flatMap((ePackage) => {
      const own = classesAndEnumsOf([ePackage]);
      if (own.length > MOST_CLASSES) return own.map((classifier) => this.#ofClass(classifier, all));
      return own.length > 0 ? whole(ePackage, own) : [];
    });
  }

  #ofClass(eClass: EObject, all: readonly EObject[]): Picture {
    return this.#picture(eClass, nameOf(eClass) || 'class', () => neighbourGraph(eClass, all, this.#files));
  }

  #ofObject(object: EObject): Picture {
    return this.#picture(object, this.#labels.orClassOf(object), () => objectGraph(object, this.#files, this.#labels));
  }

  #picture(object: EObject, title: string, draw: () => Diagram): Picture {
    const tag = this.#files.tagOf(object);
    return { id: documentOf(object)?.navigator.fragmentOf(object) ?? title, title, tags: tag ? [tag] : [], draw };
  }
}
