// Tools keep diagrams and used projects in xmi:Extension, which is no part of the model. Its IDs and hrefs follow as text.
import { quote } from '../base/wording.js';
import { Role } from '../resource/load/shape.js';
import { wordsIn } from '../resource/load/written-reference.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import { respellFragment, stillLeadsTo } from '../resource/write/fragment-respelling.js';
import { ReferenceSpeller } from '../resource/write/reference-speller.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';
import { editOf, type DocumentEdit } from './edit-plan.js';
import { isDistinctiveId, type Remark } from './mentions.js';

/** A word inside an extension that may name an object or a file. */
export interface ExtensionLink extends Span {
  readonly element: number;
  /** NONE in an element's text. */
  readonly attribute: number;
  /** Empty within the document. */
  readonly part: string;
  /** Undefined for a whole file. */
  readonly fragment: string | undefined;
  /** Whether it is an `href` or an `xmi:idref`, so that its element stands for the target. */
  readonly isProxy: boolean;
}

const NO_LINK = /^(xmlns\b|xmi:(id|type|uuid)$|xsi:)/;
const FILE_NAME = /^[^\s<>"][^\n<>"]*\.[a-z]\w*$/i;

export function* elementsInExtensions(document: LoadedDocument): Generator<number> {
  const { tree } = document;
  const isExtension = tree.names.map((name) => name.endsWith(':Extension'));
  for (let top = DOCUMENT + 1; top < tree.elementCount; top++) {
    if (!isExtension[tree.nameId[top]] || document.shapeOf(top).role === Role.Wrapper) continue;
    for (let element = top + 1; element < tree.subtreeEnd[top]; element++) yield element;
    top = tree.subtreeEnd[top] - 1;
  }
}

export function extensionLinksOf(document: LoadedDocument): ExtensionLink[] {
  const { tree } = document;
  const links: ExtensionLink[] = [];
  for (const element of elementsInExtensions(document)) {
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++)
      if (!NO_LINK.test(tree.attributeName(attribute))) links.push(...linksIn(document, element, attribute));
    if (tree.subtreeEnd[element] === element + 1) links.push(...linksIn(document, element, NONE));
  }
  return links;
}

function linksIn(document: LoadedDocument, element: number, attribute: number): ExtensionLink[] {
  const { tree } = document;
  const whole = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  if (whole.start === whole.end || document.referencesIn(whole).length > 0) return [];
  const name = attribute === NONE ? '' : tree.attributeName(attribute);
  const isProxy = name === 'href' || name.endsWith(':idref');
  const link = (span: Span): ExtensionLink | undefined => {
    const text = tree.decode(span.start, span.end);
    const hash = text.indexOf('#');
    const place = { ...span, element, attribute, isProxy };
    if (hash >= 0) return { ...place, part: text.slice(0, hash), fragment: text.slice(hash + 1) };
    const isId = (isProxy || isDistinctiveId(text)) && document.navigator.view.objectById(text);
    if (isId) return { ...place, part: '', fragment: text };
    return span === whole && FILE_NAME.test(text) ? { ...place, part: text, fragment: undefined } : undefined;
  };
  const words = isProxy ? [] : wordsIn(tree.source, whole);
  const list = words.length > 1 ? words.flatMap((word) => link(word) ?? []) : [];
  // Prose that quotes an ID or an href is no list of links.
  return list.length > 0 && list.length === words.length ? list : [link(whole) ?? []].flat();
}

export function setLink(editor: DocumentEditor, link: ExtensionLink, part: string, fragment = link.fragment): void {
  const isBare = part === '' && editor.document.tree.source[link.start] !== '#' && link.part === '';
  editor.replaceIn(link.attribute, link, fragment === undefined ? part : isBare ? fragment : `${part}#${fragment}`);
}

/** For a document of a working copy whose objects were changed. What cannot follow is added to `remarks`. */
export function followInExtensions(document: LoadedDocument, remarks: Remark[]): DocumentEdit {
  const editor = new DocumentEditor(document);
  const { resource, resourceSet, tree, uri } = document;
  for (const link of extensionLinksOf(document)) {
    const { part, fragment, element, attribute, isProxy } = link;
    const home = part === '' ? document : resourceSet.resourceAt(document.links.locate(part).uri)?.origin;
    const target = fragment ? home?.navigator.resolve(fragment) : undefined;
    const owner = document.objectAround(element);
    if (!fragment || !home || !target || (owner && !owner.eResource)) continue;
    const remark = (message: string): unknown =>
      remarks.push({ uri, offset: link.start, message: `${quote(fragment)} ${message}` });
    const now = target.eResource;
    if (owner && owner.eResource !== resource) {
      if (part === '' && now !== owner.eResource) remark('is named in an xmi:Extension that moves to another file.');
    } else if (!now) {
      if (isProxy) editor.removeElement(element);
      else remark('names an element that is deleted.');
    } else if (now !== home.resource || !stillLeadsTo(fragment, target, home.navigator, now.navigator)) {
      const newPart = now === home.resource ? part : new ReferenceSpeller(document).documentPart(now.normalizedURI);
      const takesPart = part !== '' || (attribute !== NONE && tree.attributeName(attribute) === 'href');
      if (newPart !== '' && !takesPart) remark('names an element that moves to another file.');
      else setLink(editor, link, newPart, respellFragment(fragment, target, home.navigator, now.navigator));
    }
  }
  return editOf(document, editor.changes);
}
