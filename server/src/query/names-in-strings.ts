// What the names in a tool's strings stand for. A name that could mean two things stands for nothing.
import { memoize } from '../base/groups.js';
import type { NameInString } from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/dialects.js';
import type { EObject } from '../model/e-object.js';
import { isEcore } from '../model/ecore-objects.js';
import { EClass, type EPackage, type EStructuralFeature } from '../model/metamodel.js';
import { definitionOf, packagesKnownTo } from '../resource/definitions.js';
import { documentOf } from '../resource/document-objects.js';
import { readDocumentText } from '../resource/document-text.js';
import type { DocumentLocation } from '../resource/link/document-locator.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { uriBelow } from '../uri/locations.js';
import { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';

type Kind = NameInString['kind'];
type NameOf<K extends Kind> = Extract<NameInString, { kind: K }>;

/** The packages that a part of a document says it uses. */
interface Scope {
  readonly packages: readonly EPackage[];
  /** Whether one of them is out of sight, so that any name may be from there. */
  readonly isPartial: boolean;
}

function only<T>(items: readonly T[]): T | undefined {
  return new Set(items).size === 1 ? items[0] : undefined;
}

function classesIn(packages: readonly EPackage[]): EClass[] {
  return packages.flatMap(({ eClassifiers }) => eClassifiers).filter((each) => each instanceof EClass);
}

function extensionOf(name: string): string | undefined {
  return DIALECTS.flatMap(({ namesInStrings }) => namesInStrings?.extensionsFor('object') ?? []).find((each) =>
    name.endsWith(`.${each}`),
  );
}

export function nameInStringAt({ tree, dialect }: LoadedDocument, offset: number): NameInString | undefined {
  const element = dialect?.namesInStrings ? tree.elementAt(offset) : NONE;
  return element > DOCUMENT ? dialect?.namesInStrings?.at(tree, element, tree.attributeAt(element, offset)) : undefined;
}

export function* namesInStringsOf({ tree, dialect }: LoadedDocument): Iterable<NameInString> {
  const rule = dialect?.namesInStrings;
  for (let element = DOCUMENT + 1; rule && element < tree.elementCount; element++) {
    const [first, end] = [tree.firstAttribute[element], tree.firstAttribute[element + 1]];
    for (let attribute = first; attribute < Math.max(end, first + 1); attribute++) {
      const name = rule.at(tree, element, first === end ? NONE : attribute);
      if (name) yield name;
    }
  }
}

/** Resolves the names of one document, in one state of the workspace. */
export class StringNames {
  readonly #scopeOf = memoize((elements: string) => this.#readScope(elements.split(' ').filter(Boolean).map(Number)));

  constructor(private readonly document: LoadedDocument) {}

  /** The Ecore object of a class or feature, or the object that is named. */
  targetOf(name: NameInString): EObject | undefined {
    const text = this.textOf(name);
    if (name.kind === 'object')
      return only(this.objectsFor(name).filter((each) => each.text('name') === URI.decode(text)));
    const element = name.kind === 'class' ? this.#classOf(name) : name.kind === 'feature' && this.#featureOf(name);
    return element ? definitionOf(this.document.resourceSet, element) : undefined;
  }

  /** The Ecore object of the package that qualifies a class's name. */
  packageOf(name: NameOf<'class'>): EObject | undefined {
    const ePackage = name.packageName && this.#classOf(name)?.ePackage;
    return ePackage && definitionOf(this.document.resourceSet, ePackage);
  }

  locationOf(name: NameOf<'file'>): DocumentLocation {
    return this.document.links.locate(URI.createPlatformResourceURI(this.textOf(name), true).toString());
  }

  textOf({ start, end }: Span): string {
    return this.document.tree.decode(start, end);
  }

  /** The classes that could be named there. */
  classesFor(name: NameInString): EClass[] {
    const { packages } = this.#scopeAt(name);
    return classesIn(packages.length > 0 ? packages : packagesKnownTo(this.document));
  }

  featuresFor(name: NameOf<'feature'>): EStructuralFeature[] {
    const owner = this.#ownerOf(name);
    const classes = owner ? [owner] : classesIn(this.#scopeAt(name).packages);
    return [...new Set(classes.flatMap((eClass) => eClass.eAllStructuralFeatures))];
  }

  objectsFor({ plugin, extension, tag }: NameOf<'object'>): EObject[] {
    const { resourceSet, uri } = this.document;
    const folder = resourceSet.uriConverter.normalize(URI.createURI(`platform:/plugin/${plugin}/`), uri);
    if (!resourceSet.uriConverter.canRead(folder)) return [];
    return resourceSet.folders
      .find(folder, extensionOf, extension)
      .flatMap((path) => resourceSet.documentAt(uriBelow(folder, path))?.roots ?? [])
      .flatMap((root) => root.objects(tag));
  }

  #classOf(name: NameOf<'class'>): EClass | undefined {
    const qualifier = name.packageName && this.textOf(name.packageName);
    const among = (packages: readonly EPackage[]): EClass[] =>
      packages
        .filter((ePackage) => qualifier === undefined || ePackage.name === qualifier)
        .map((ePackage) => ePackage.getEClassifier(this.textOf(name)))
        .filter((each) => each instanceof EClass);
    const { packages, isPartial } = this.#scopeAt(name);
    const declared = among(packages);
    if (declared.length > 0) return only(declared);
    // A package that is declared, or may be, has the last word on its own name.
    if (isPartial || packages.some((each) => each.name === qualifier)) return undefined;
    return only(among(packagesKnownTo(this.document)));
  }

  #ownerOf({ owner }: NameOf<'feature'>): EClass | undefined {
    return owner?.kind === 'class' ? this.#classOf(owner) : undefined;
  }

  /** That of the owner's class, else of one of its subclasses. Without an owner, the only one of that name. */
  #featureOf(name: NameOf<'feature'>): EStructuralFeature | undefined {
    const text = this.textOf(name);
    const owner = this.#ownerOf(name);
    const own = owner?.getEStructuralFeature(text);
    const { packages, isPartial } = this.#scopeAt(name);
    if (own || isPartial || (name.owner && !owner)) return own;
    const classes = classesIn(packages).filter((eClass) => owner?.isSuperTypeOf(eClass) ?? true);
    return only(classes.flatMap((eClass) => eClass.getEStructuralFeature(text) ?? []));
  }

  #scopeAt({ element }: NameInString): Scope {
    const { tree, dialect } = this.document;
    return this.#scopeOf(dialect?.namesInStrings?.metamodelsOf(tree, element).join(' ') ?? '');
  }

  #readScope(elements: readonly number[]): Scope {
    const document = this.document;
    const { tree, links, resourceSet } = document;
    const found = elements.map((element) => {
      const [reference] = document.referencesIn({ start: tree.start[element], end: tree.end[element] });
      const target = reference && links.resolve(reference);
      return target && resourceSet.packages.reader.packageOf(target);
    });
    const packages = new Set(found.flatMap((each) => each ?? []));
    for (const ePackage of packages) for (const subpackage of ePackage.eSubpackages) packages.add(subpackage);
    return { packages: [...packages], isPartial: found.includes(undefined) };
  }
}

/** An object that strings may name, in a form that outlives its document. */
export interface NamedObject {
  readonly kind: Kind;
  readonly name: string;
  readonly uri: URI;
  readonly element: number;
}

export function asNamedObject(object: EObject): NamedObject | undefined {
  const [document, name] = [documentOf(object), object.text('name')];
  if (!document || !name) return undefined;
  const isClassOrPackage = isEcore(object, 'EClass') || isEcore(object, 'EPackage');
  const kind = isClassOrPackage ? 'class' : isEcore(object, 'EStructuralFeature') ? 'feature' : 'object';
  // Only what `objectsFor` can give has such a name, and a search for any other would read files in vain.
  const isUnderRoot = object.eContainer && !object.eContainer.eContainer;
  if (kind === 'object' && !(isUnderRoot && extensionOf(document.uri.lastSegment ?? ''))) return undefined;
  return { kind, name, uri: document.uri, element: object.element };
}

/** The indexed documents that may have such a name, with this word in it. */
export function documentsNaming({ index, uriConverter }: Workspace, kind: Kind, word: string): URI[] {
  const extensions = DIALECTS.flatMap(({ namesInStrings }) => namesInStrings?.extensionsFor(kind) ?? []);
  // Other characters may be escaped.
  const runs = word.split(/[^\w.-]+/);
  const hasWord = (text: string): boolean => runs.every((run) => text.includes(run));
  return index.records
    .map(({ uri }) => uri)
    .filter((uri) => extensions.includes(uri.fileExtension ?? '') && hasWord(readDocumentText(uriConverter, uri).text));
}

/** Where a document's strings name the object, each place with the name that it is part of. */
export function placesNaming(document: LoadedDocument, wanted: NamedObject): { span: Span; name: NameInString }[] {
  const names = new StringNames(document);
  const isWanted = (span: Span, target: () => EObject | undefined): boolean => {
    const object = URI.decode(names.textOf(span)) === wanted.name ? target() : undefined;
    return object?.element === wanted.element && !!documentOf(object)?.uri.equals(wanted.uri);
  };
  return [...namesInStringsOf(document)].flatMap((name) => {
    if (name.kind !== wanted.kind) return [];
    if (isWanted(name, () => names.targetOf(name))) return { span: name, name };
    const isQualifier =
      name.kind === 'class' && name.packageName && isWanted(name.packageName, () => names.packageOf(name));
    return isQualifier && name.packageName ? { span: name.packageName, name } : [];
  });
}

/** The files that a document's strings name, whether or not they exist. */
export function filesNamedIn(document: LoadedDocument): { name: NameInString; uri: URI }[] {
  const names = new StringNames(document);
  return [...namesInStringsOf(document)].flatMap((name) =>
    name.kind === 'file' && name.end > name.start ? { name, uri: names.locationOf(name).uri } : [],
  );
}
