// Names of elements: roots, children and end tags.
import { sortedBy } from '../../base/order.js';
import { writtenName } from '../../dialects/dialects.js';
import { EClass, type EPackage, type EStructuralFeature } from '../../model/metamodel.js';
import { definitionOf, packagesKnownTo } from '../../resource/definitions.js';
import { documentOf } from '../../resource/document-objects.js';
import { Role } from '../../resource/load/shape.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { freshId } from '../../resource/write/fresh-id.js';
import { declarationName, Namespaces } from '../../resource/write/namespaces.js';
import { DOCUMENT, NONE, ROOT } from '../../xml/xml-tree.js';
import { lastElementBefore, type ElementCursor, type EndTagCursor } from './cursor.js';
import type { Drafts } from './drafts.js';
import { classesFor, concreteClassesOf, declaredClass } from './known-classes.js';
import type { Insertion, Offer, Proposal } from './proposal.js';
import { describeFeature, needsFreshId, writableFeatures } from './writable-features.js';

export function offerEndTag({ tree }: LoadedDocument, { name }: EndTagCursor): Offer | undefined {
  const start = name.start - '</'.length;
  // Not by the parents: where the tree lacks an end tag, it has had to guess at the nesting.
  for (let element = lastElementBefore(tree, start); element > DOCUMENT; element--) {
    const ending = tree.source.slice(tree.startTagEnd[element] - 2, tree.startTagEnd[element]);
    const isClosed = ending === '/>' || (tree.hasEndTag(element) && tree.endTagStart[element] < start);
    if (isClosed || !ending.endsWith('>') || tree.name(element) === '') continue;
    const label = tree.name(element);
    const text = tree.source[name.end] === '>' ? label : `${label}>`;
    return { span: name, proposals: [{ label, kind: 'element', insertion: () => ({ parts: [text] }) }] };
  }
  return undefined;
}

/** How the elements at one cursor are written: whole, or by name alone where the tag has more already. */
class Tags {
  readonly isWhole: boolean;
  readonly #drafts: Drafts;
  readonly #cursor: ElementCursor;

  constructor(drafts: Drafts, cursor: ElementCursor) {
    const { tree } = drafts.document;
    const { element, name } = cursor;
    this.#drafts = drafts;
    this.#cursor = cursor;
    const rest = element === NONE ? '' : tree.source.slice(name.end, tree.startTagEnd[element]).trim();
    this.isWhole = element === NONE || ((rest === '' || tree.source[name.end] === '>') && !tree.hasEndTag(element));
  }

  /** `write` gives the name, and the parts from there to the end of the element. */
  insertion(write: (editor: DocumentEditor) => [string, string[]], continues = false): Insertion {
    const { element } = this.#cursor;
    const { tree } = this.#drafts.document;
    return this.#drafts.insertion((editor) => {
      const [name, [first, ...rest]] = write(editor);
      if (this.isWhole) return [`${element === NONE ? '<' : ''}${name}${first}`, ...rest];
      const start = tree.endTagStart[element] + '</'.length;
      if (tree.hasEndTag(element) && tree.source.startsWith(`${tree.name(element)}>`, start)) {
        editor.replace({ start, end: start + tree.name(element).length }, name);
      }
      return [name];
    }, continues && this.isWhole);
  }
}

export function offerElements(drafts: Drafts, cursor: ElementCursor): Offer | undefined {
  const { document } = drafts;
  const { tree } = document;
  const { parent, element, name } = cursor;
  const tags = new Tags(drafts, cursor);
  // Some editors add the `>` as soon as `<` is typed.
  const span =
    tags.isWhole && element !== NONE && tree.source[name.end] === '>' ? { start: name.start, end: name.end + 1 } : name;
  if (parent === DOCUMENT) {
    const isOnlyRoot = element === NONE ? tree.elementCount === ROOT : element === ROOT;
    return isOnlyRoot ? { span, proposals: documentRoots(drafts, cursor, tags) } : undefined;
  }
  const { role } = document.shapeOf(parent);
  if (role === Role.Object) return { span, proposals: children(drafts, cursor, tags) };
  if (role !== Role.Wrapper) return undefined;
  const proposals = classesFor(document, parent, undefined).map((eClass) => ({
    ...classProposal(document, eClass),
    insertion: () => tags.insertion((editor) => [drafts.typeName(editor, parent, eClass), ['', '/>']]),
  }));
  return { span, proposals };
}

/** A class under its usual prefix. */
export function classProposal(
  document: LoadedDocument,
  eClass: EClass,
  prefix = eClass.ePackage.nsPrefix,
): Omit<Proposal, 'insertion'> {
  return {
    label: prefix ? `${prefix}:${eClass.xmlName}` : eClass.xmlName,
    kind: 'class',
    detail: eClass.ePackage.nsURI,
    aliases: [eClass.xmlName],
    subject: () => definitionOf(document.resourceSet, eClass),
  };
}

/** The classes that hold others come first, and of those the ones that no other class holds. */
function likelyRootsFirst(ePackage: EPackage): EClass[] {
  const containments = ePackage.eClassifiers
    .flatMap((each) => (each instanceof EClass ? each.eStructuralFeatures : []))
    .filter(({ containment, eType }) => containment && eType?.name !== 'EObject');
  const rankOf = (eClass: EClass): number => {
    const holdsOthers = eClass.eAllStructuralFeatures.some(
      ({ containment, name }) => containment && name !== 'eAnnotations',
    );
    const isHeld = containments.some(
      ({ eType, eContainingClass }) =>
        eContainingClass !== eClass && eType instanceof EClass && eType.isSuperTypeOf(eClass),
    );
    return 2 * Number(!holdsOthers) + Number(isHeld);
  };
  return sortedBy(concreteClassesOf([ePackage]), rankOf);
}

/** A package that is named like the file's extension comes first, then those in plain files, in jars, and built in. */
function documentRoots(drafts: Drafts, { element, name }: ElementCursor, tags: Tags): Proposal[] {
  const { document, style } = drafts;
  const extension = document.uri.fileExtension?.toLowerCase();
  const rankOf = ({ name, nsPrefix, definition }: EPackage): number => {
    if (extension !== 'xmi' && [name.toLowerCase(), nsPrefix.toLowerCase()].includes(extension ?? '')) return 0;
    const home = documentOf(definition)?.uri;
    return home?.scheme === 'file' ? 1 : home?.isArchive ? 2 : 3;
  };
  const needsProlog = document.tree.text.slice(0, name.start - Number(element !== NONE)) === '';
  const prolog = `<?xml version="1.0" encoding="UTF-8"?>${style.lineEnd}`;

  const insertion = (write: (namespaces: Namespaces) => string, isXmi: boolean): Insertion => {
    if (!tags.isWhole) return tags.insertion((editor) => [write(editor.namespaces), []]);
    const namespaces = new Namespaces();
    const version = isXmi ? [style.attribute(namespaces.xmi('version'), '2.0')] : [];
    namespaces.xsi('type');
    const tag = write(namespaces);
    const declarations = [...namespaces.added].map(([prefix, uri]) => style.attribute(declarationName(prefix), uri));
    const head = [tag, ...version, ...declarations].join(' ');
    // The prolog takes over a `<` that was typed, so that one edit does it all.
    const opening = (needsProlog ? `${prolog}<` : '<').slice(Number(element !== NONE));
    return { parts: [`${opening}${head}>${style.lineEnd}${style.indent}`, `${style.lineEnd}</${tag}>`] };
  };
  const rootsOf = (ePackage: EPackage): Proposal[] => {
    const globals = ePackage.documentRoot?.eStructuralFeatures.filter(
      ({ metaData, containment }) => containment && metaData.kind === 'element' && metaData.name,
    );
    if (globals?.length) {
      return globals.map((feature) => ({
        label: `${ePackage.nsPrefix}:${feature.xmlName}`,
        kind: 'element',
        detail: ePackage.nsURI,
        aliases: [feature.xmlName],
        insertion: () => insertion((namespaces) => namespaces.featureName(feature, 'element'), false),
      }));
    }
    return likelyRootsFirst(ePackage).map((eClass) => ({
      ...classProposal(document, eClass),
      insertion: () => insertion((namespaces) => namespaces.typeName(eClass), true),
    }));
  };
  return sortedBy(packagesKnownTo(document), rankOf).flatMap(rootsOf);
}

function children(drafts: Drafts, { parent, element, name }: ElementCursor, tags: Tags): Proposal[] {
  const {
    document,
    style: { quote },
  } = drafts;
  const { tree } = document;
  const siblings = tree.children(parent).filter((child) => child !== element);
  const used = new Set(siblings.map((child) => document.shapeOf(child).feature));
  const hasRoom = (feature: EStructuralFeature): boolean =>
    feature.many || (!used.has(feature) && document.attributeOf(parent, feature) === NONE);

  const insertion = (feature: EStructuralFeature): Insertion => {
    const type = feature.containment ? declaredClass(document, parent, feature) : undefined;
    const needsType = type
      ? !isInstantiable(type)
      : feature.containment && classesFor(document, parent, feature).length > 0;
    const isHref = feature.isReference && !feature.containment;
    return tags.insertion((editor) => {
      const tag = editor.namespaces.featureName(feature, 'element');
      if (isHref) return [tag, [` href=${quote}`, `${quote}/>`]];
      const idFeature = type?.eIDAttribute;
      const id =
        idFeature && needsFreshId(idFeature)
          ? ` ${drafts.style.attribute(editor.namespaces.featureName(idFeature, 'attribute'), freshId(document))}`
          : '';
      if (needsType && tags.isWhole) return [tag, [` ${editor.namespaces.typeAttribute}=${quote}`, quote + id, '/>']];
      return [tag, feature.isReference ? [id, '/>'] : ['>', `</${tag}>`]];
    }, isHref || needsType);
  };
  return writableFeatures(document, parent, 'element', tree.source.slice(name.start, name.end))
    .filter(hasRoom)
    .map((feature) => ({
      label: writtenName(feature),
      kind: 'element',
      note: describeFeature(feature),
      subject: () => definitionOf(document.resourceSet, feature),
      insertion: () => insertion(feature),
    }));
}
