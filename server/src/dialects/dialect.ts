// What a tool may do differently from plain EMF. Every member but the name is optional.
import type { EObject } from '../model/e-object.js';
import type { EClass, EStructuralFeature } from '../model/metamodel.js';
import type { Span, XmlTree } from '../xml/xml-tree.js';
import type { DiagramReader } from './diagrams/scene.js';

export interface Dialect {
  /** The tool, as messages name it. */
  readonly name: string;

  // How its files are recognised.

  /** The namespaces of its metamodels. A document is in the dialect of its first root's namespace. */
  readonly namespaces?: RegExp;
  /** The local names of its root elements, where two dialects share their namespaces. */
  readonly roots?: RegExp;
  /** How it signs the standard XMI that it exports. This wins over the namespace. */
  readonly exporter?: RegExp;
  /** Its files are models although they do not declare XMI's namespace. */
  readonly isPlainXml?: boolean;
  /** File extensions that nobody else's XML has. */
  readonly extensions?: readonly string[];
  /** Names of its models whose extension usually means something else. */
  readonly fileNames?: RegExp;
  /** By a model's extension, that of a file which holds a part of it. */
  readonly fragmentExtensions?: Readonly<Record<string, string>>;

  // How it reads them.

  /**
   * - `none`: the tool has no metamodel that a user could add.
   * - `bypassed`: it reads with a parser of its own, and its metamodel does not describe the XML.
   */
  readonly metamodel?: 'none' | 'bypassed';
  /** Features of its metamodels that its Java treats specially. */
  readonly features?: Readonly<Record<string, FeatureHabit>>;
  /** String features that hold a document's path. */
  readonly pathFeatures?: readonly string[];
  /** What a name means where there is no metamodel. Undefined leaves it to be guessed from the values. */
  meaningOf?(name: WrittenName): Meaning | undefined;
  /** Values of this form are references, whichever attribute has them. */
  readonly referenceForm?: RegExp;
  /** A reference is one ID or qualified name, never a list or a URI. */
  readonly refersByName?: boolean;
  readonly computedIds?: ComputedIds;
  /** The ID that a step of a path stands for, if it is of a form that only this tool reads. */
  idInStep?(segment: string): string | undefined;
  readonly search?: IdSearch;
  readonly namesInStrings?: NamesInStrings;

  // What it tolerates.

  /** The URIs of the plug-ins and libraries that come with it. */
  readonly libraries?: RegExp;
  /** A compiler writes its files and nothing validates them, so their objects need not keep their constraints. */
  readonly isCompiled?: boolean;
  /** It keeps attributes and elements that the metamodel lacks. */
  readonly keepsUnknownFeatures?: boolean;
  /** By the name of a root's class. The tool migrates a file whose root has a lower major `version`. */
  readonly currentVersions?: Readonly<Record<string, number>>;
  /** Why the tool may not mind that a reference leads nowhere, as a sentence; or that it is no reference then. */
  excuse?(lost: LostReference): string | typeof NO_REFERENCE | undefined;

  // How its diagrams are drawn.

  /** It is asked about a file if any of the file's roots is in its namespaces. */
  readonly diagrams?: DiagramReader;
  /** The diagrams of a model are in the file beside it that has the same name and one of these extensions. */
  readonly diagramExtensions?: readonly string[];

  // How it changes them.

  /** What it also deletes when a deletion leaves a feature of `owner` with `left` targets. Mostly that is the owner. */
  orphanOf?(owner: EObject, feature: string, left: number): EObject | undefined;
  /** References whose target goes with their owner, though it is stored apart. */
  readonly owningFeatures?: readonly string[];

  // How its files are merged.

  /** Values that it rewrites when it saves, as `Class.feature`. Of two, the later counts. */
  readonly stamps?: RegExp;
  /** A comment before the root that is such a stamp. */
  readonly stampComment?: RegExp;
  /** Features that hold several values, for when the metamodel is missing. */
  readonly lists?: RegExp;
  /** Local names of the elements that only group others, and of which a parent has one at most. */
  readonly holders?: RegExp;
  /** Lists whose order means nothing, for then and for those that it sorts by itself. */
  readonly unorderedLists?: RegExp;
  /** Where a child belongs among its siblings, by its local name, if a schema prescribes that. Lower comes first. */
  rankOfChild?(name: string): number;
  /** Features that an object still has when the tool changes its class. */
  readonly commonFeatures?: RegExp;
  /** An element's tag is its class, and not the feature that holds it. */
  readonly tagsAreClasses?: boolean;
  /** Attributes whose reference is all that names their object. */
  readonly namingReferences?: readonly string[];
}

export interface FeatureHabit {
  /** The name that files use. */
  readonly writtenAs?: string;
  /** The class, in the same package, whose objects leave it out though it is required. */
  readonly optionalIn?: string;
}

/** An attribute, or an element that holds only text. */
export interface WrittenName {
  readonly kind: 'attribute' | 'element';
  /** Without a prefix. */
  readonly name: string;
  /** The class of the object that has it. An element without a type is of a class that is named after it. */
  readonly owner: string;
  /** That of its prefix, else its owner's. It may be empty for the format's own names. */
  readonly namespace: string;
}

export type Meaning = 'id' | 'reference' | 'path' | 'text';

/** IDs that the tool makes of objects' names, and need not write. */
export interface ComputedIds {
  /** The `name` of the object that an ID stands for. Undefined if the ID is not of the computed form. */
  nameIn(id: string): string | undefined;
  /** How well the ID fits an object, which is followed by its containers: 0 for not at all. The best fit wins. */
  fit(id: string, lineage: readonly NamedObject[]): number;
  /** The ID in the form of `like` that such an object has. */
  spell(like: string, lineage: readonly NamedObject[]): string;
}

export interface NamedObject {
  readonly name: string | undefined;
  readonly eClass: EClass;
}

/** References that name an ID, and leave it to the tool to find the file. */
export interface IdSearch {
  /** Where the tool looks, for a message: `the models of this folder`. */
  readonly place: string;
  /** Whether a reference with this document part, which may be empty, is of that kind. */
  covers(documentPart: string, feature: EStructuralFeature | undefined): boolean;
  /** The files that may hold the target, as paths from the document's folder. */
  files(documentPart: string, around: Surroundings): readonly string[];
}

/** What a search may see. Paths start at the document's folder, have `/`, and are not escaped. */
export interface Surroundings {
  readonly tree: XmlTree;
  /** The names in a folder, which is empty or ends in `/`. */
  list(folder: string): readonly string[];
  exists(path: string): boolean;
  /** The files at any depth below a folder whose names give this key. Pass the same function each time. */
  findBelow(folder: string, keyOf: (name: string) => string | undefined, key: string): readonly string[];
}

/** String values that name a class, a feature, a file or an object of another file, and that the tool looks up. */
export interface NamesInStrings {
  /** The extensions of the files that may have such a name. */
  extensionsFor(kind: NameInString['kind']): readonly string[];
  /** The name in an attribute's value or, with NONE, in an element's text. It may be empty, as while it is typed. */
  at(tree: XmlTree, element: number, attribute: number): NameInString | undefined;
  /** The elements whose hrefs say which packages the names in an element come from. */
  metamodelsOf(tree: XmlTree, element: number): number[];
}

/** Its span covers the name alone. */
export type NameInString = Span & { readonly element: number; readonly attribute: number } & (
    | { readonly kind: 'class'; readonly packageName?: Span }
    /** `owner` names the class that has it, where that is known. */
    | { readonly kind: 'feature'; readonly owner?: NameInString }
    /** The `name` of an element with that tag, below the root of one of a plug-in's files with that extension. */
    | { readonly kind: 'object'; readonly plugin: string; readonly extension: string; readonly tag: string }
    /** A project's name and a path in it, not escaped. */
    | { readonly kind: 'file' }
  );

export interface LostReference {
  readonly lacks: 'document' | 'object';
  readonly tree: XmlTree;
  readonly feature: EStructuralFeature;
  /** Whether `meaningOf` says that it is a reference. */
  readonly isKnown: boolean;
  readonly documentPart: string;
  readonly fragment: string;
  /** The first step of a path that leads nowhere. */
  readonly lostStep: string | undefined;
  /** The namespace of its prefix, if it is a qualified name. */
  readonly namespace: string | undefined;
  /** Whether the tool would migrate the document. */
  readonly isOutdated: boolean;
}

export const NO_REFERENCE = Symbol('no reference');
