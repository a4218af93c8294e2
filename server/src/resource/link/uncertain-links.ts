import { isEcore } from '../../model/ecore-objects.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { parseStep, segmentsOf } from '../fragment/syntax.js';
import { declaresXmi } from '../load/namespace-scope.js';
import { isBareFragment, isModelReference, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

/** Names something that comes with a tool, and no file of the user's. */
const OUTSIDE_WORKSPACE = /^(?!platform:\/resource\/)[a-z][\w+.-]+:/i;
/** One word, or a Java package's name. */
const LIKE_A_NAMESPACE = /^[\w-]+$|^[a-z]{2,3}(?:\.\w+){2,}(?<!\.(?:ecore|genmodel|xmi|uml))$/;

/** Tells when a reference that leads nowhere might not trouble Eclipse, and so deserves only a warning. */
export class UncertainLinks {
  #keepsHrefsInElements: boolean | undefined;
  /** Those with a reference that leads somewhere. */
  #soundFeatures: Set<WrittenReference['feature']> | undefined;

  constructor(private readonly document: LoadedDocument) {}

  /** Whether Eclipse may cope although we find no such document. */
  excusesDocument(reference: WrittenReference): boolean {
    return this.#mayBeText(reference) || this.#isMigrated(reference) || this.#mayNamePackage(reference);
  }

  /** Whether Eclipse may cope although we find no such object in `home`. */
  excusesObject(reference: WrittenReference, home: LoadedDocument): boolean {
    const document = this.document;
    // A migration renames things in the tool's own libraries, never in the user's files.
    if (this.#isMigrated(reference) && OUTSIDE_WORKSPACE.test(document.documentPartOf(reference))) return true;
    const segments = segmentsOf(document.fragmentOf(reference) ?? '');
    return this.#mayBeText(reference) || (segments !== undefined && mayRenameFeatures(home, segments));
  }

  /** A namespace such as `bank` or `org.example.bank` reads as a file's name when we lack its package. */
  #mayNamePackage(reference: WrittenReference): boolean {
    const document = this.document;
    const documentPart = document.documentPartOf(reference);
    const isLikeNamespace =
      LIKE_A_NAMESPACE.test(documentPart) && !documentPart.endsWith(`.${document.uri.fileExtension}`);
    if (!isLikeNamespace && !document.binding.types.packages.has(documentPart)) return false;
    return /^\/[^@]*$/.test(document.fragmentOf(reference) ?? '');
  }

  /** Without a metamodel, a string that holds a URI or an XPath looks like a reference. */
  #mayBeText(reference: WrittenReference): boolean {
    const document = this.document;
    if (!isModelReference(reference)) return true;
    if (document.inferred.isKnownReference(reference.feature)) return false;
    if (reference.form !== 'word' || !reference.feature?.inferred || reference.qualifier) return false;
    if (!isBareFragment(reference)) return (this.#keepsHrefsInElements ??= keepsHrefsInElements(document));
    // EMF writes a path only to an object that has no ID.
    const hasIds = document.objects.xmiIdOf(document.roots[0]?.element ?? DOCUMENT) !== undefined;
    return (
      hasIds || !/\/@[^/]+(\.\d|\[\w+=)/.test(document.fragmentOf(reference) ?? '') || this.#leadsElsewhere(reference)
    );
  }

  /** A path by keys through a feature that the root lacks altogether may be a string that names part of another model. */
  #leadsElsewhere(reference: WrittenReference): boolean {
    const { roots, links, references } = this.document;
    const [, first = ''] = segmentsOf(this.document.fragmentOf(reference) ?? '') ?? [];
    const step = parseStep(first);
    if (step.kind !== 'keys' || roots.some((root) => root.feature(step.feature))) return false;
    this.#soundFeatures ??= new Set(references.filter((each) => links.resolve(each)).map(({ feature }) => feature));
    return !this.#soundFeatures.has(reference.feature);
  }

  /** Eclipse may rewrite the hrefs of an object in an old namespace while it loads. */
  #isMigrated({ owner }: WrittenReference): boolean {
    const document = this.document;
    if (!document.isLegacy) return false;
    // An annotation, such as the one that applies a UML profile, is migrated with the object that has it.
    const object = document.objectAt(owner);
    const annotated = isEcore(object, 'EAnnotation') ? document.objects.containerOf(owner) : undefined;
    return document.binding.types.isLegacy((annotated ?? object).eClass);
  }
}

/** EMF saves a document's hrefs either all as elements or all in attributes. */
function keepsHrefsInElements(document: LoadedDocument): boolean {
  const showsOtherStyle = (reference: WrittenReference): boolean =>
    reference.form === 'word' &&
    (reference.qualifier !== undefined || (reference.hash === reference.start && !!document.links.resolve(reference)));
  const { references } = document;
  return references.some(({ form, hash }) => form === 'href' && hash !== NONE) && !references.some(showsOtherStyle);
}

/** Paths use the metamodel's names. Under a document root, and outside XMI, the elements often have others. */
function mayRenameFeatures({ roots, navigator, tree }: LoadedDocument, segments: readonly string[]): boolean {
  if (!roots.at(0)?.eClass.inferred) return false;
  const [root, next] = navigator.walk(segments.slice(0, 2));
  if (root && (root === next || /^@mixed\.\d+$/.test(segments[1] ?? ''))) return true;
  return !declaresXmi(tree);
}
