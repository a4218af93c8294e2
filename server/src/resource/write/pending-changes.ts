// The writer: from a model as it is now to the changes that its text needs.
import { areEqual } from '../../base/order.js';
import { quote } from '../../base/wording.js';
import type { TextFormat } from '../../io/encodings/text-codec.js';
import type { EObject } from '../../model/e-object.js';
import { DOCUMENT, ROOT } from '../../xml/xml-tree.js';
import { ChangedView } from '../changed-view.js';
import { documentOf } from '../document-objects.js';
import { Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { Resource } from '../resource.js';
import { declarationsFor, extendDeclarations } from './document-header.js';
import { LinkUpdater } from './link-updater.js';
import { diffLists } from './list-diff.js';
import { element, printMarkup, xmlDeclaration, type Markup } from './markup.js';
import { nameChoiceOf } from './name-choice.js';
import { Namespaces } from './namespaces.js';
import { ObjectMarkup, type Writing } from './object-markup.js';
import { editSubtree } from './subtree-editing.js';
import { EditedSubtree } from './edited-subtree.js';
import { isEcoreStyle } from './reference-speller.js';
import { relocate } from './relocation.js';
import { applyChanges, insertion, type TextChange } from './text-change.js';
import { TextStyle, wrapsLines } from './text-style.js';
import { WriteError } from './write-error.js';

/**
 * What must change in the text that a resource was loaded from, so that it tells the model as it is now. That takes in
 * references whose targets were renamed, moved or removed. For a new resource it is one insertion.
 */
export function pendingChanges(resource: Resource, format = formatOf(resource)): TextChange[] {
  return new ResourceWriter(resource, format).changes();
}

export function pendingText(resource: Resource, format?: TextFormat): string {
  return applyChanges(resource.origin?.tree.text ?? '', pendingChanges(resource, format));
}

/** The format of its text, else of the text that its root comes from, else EMF's default for its kind. */
export function formatOf(resource: Resource): TextFormat {
  const encoding = exampleFor(resource)?.format.encoding ?? (isEcoreStyle(resource.uri) ? 'UTF-8' : 'ASCII');
  return resource.origin?.format ?? { encoding, bom: /^utf-?16/i.test(encoding) };
}

function exampleFor(resource: Resource): LoadedDocument | undefined {
  return resource.origin ?? documentOf(resource.roots.at(0));
}

export function requireSound(document: LoadedDocument): void {
  const [damage] = document.damage;
  if (!damage) return;
  const message = `${document.displayName} is damaged, and changing it might lose data. Mend it first: ${damage.message}`;
  throw new WriteError('damaged-document', document.uri, message);
}

class ResourceWriter implements Writing {
  readonly style: TextStyle;
  readonly namespaces: Namespaces;
  readonly links: LinkUpdater;
  readonly #resource: Resource;
  readonly #encoding: string;
  readonly #wraps: boolean;
  /** Each comes after the one that it stands in. */
  readonly #subtrees: EditedSubtree[] = [];

  constructor(resource: Resource, format: TextFormat) {
    const example = exampleFor(resource);
    const { roots, origin } = resource;
    const bringsOwnRoot = roots.length === 1 && documentOf(roots[0]) && documentOf(roots[0]) !== origin;
    this.#resource = resource;
    this.#encoding = format.encoding;
    this.#wraps = isEcoreStyle(resource.uri) || (example !== undefined && wrapsLines(example.tree));
    this.style = new TextStyle(format, example?.tree);
    this.namespaces = new Namespaces(
      bringsOwnRoot && !(origin && hasWrapper(origin)) ? undefined : origin?.tree,
      nameChoiceOf(example, roots.at(0)?.eClass),
    );
    this.links = new LinkUpdater(resource, example);
  }

  changes(): TextChange[] {
    const { origin, roots, uri } = this.#resource;
    const { clash } = new ChangedView(this.#resource);
    if (clash !== undefined) {
      const message = `Two objects in ${uri.toString()} have the ID ${quote(clash)}. Give one of them another.`;
      throw new WriteError('duplicate-id', uri, message);
    }
    if (!origin) {
      const { lineEnd } = this.style;
      return [insertion(0, xmlDeclaration(this.#encoding) + lineEnd + this.#newRootElement() + lineEnd)];
    }
    if (areEqual(roots, origin.roots) || hasWrapper(origin)) return this.#editInPlace(origin);
    requireSound(origin);
    return [{ start: origin.tree.start[ROOT], end: origin.tree.end[ROOT], text: this.#newRootElement() }];
  }

  movedText(object: EObject): Markup {
    const document = documentOf(object);
    const { element: moved } = object;
    if (!document || moved === DOCUMENT) {
      const { uri } = this.#resource;
      const message = `${uri.toString()} cannot take in a document root. Move its content, or use setURI.`;
      throw new WriteError('unsupported-change', uri, message);
    }
    requireSound(document);
    const subtree = new EditedSubtree(document, moved, this.style);
    this.#subtrees.push(subtree);
    relocate(this, subtree, object);
    return subtree.markup;
  }

  #editInPlace(origin: LoadedDocument): TextChange[] {
    const whole = new EditedSubtree(origin, DOCUMENT, this.style);
    this.#subtrees.push(whole);
    if (hasWrapper(origin)) this.#editRoots(whole);
    const sources = this.#editSubtrees();
    extendDeclarations(this, whole.editor, sources);
    const changes = this.#finishSubtrees();
    if (changes.length > 0) requireSound(origin);
    return changes;
  }

  #editRoots(whole: EditedSubtree): void {
    const { roots } = this.#resource;
    const { items, leaving } = diffLists(whole.document.roots, (root) => root, roots);
    for (const root of leaving) whole.remove(root.element, root.eResource !== undefined);
    items.forEach(({ stays, before }, index) => {
      if (!stays) whole.insert(ROOT, new ObjectMarkup(this).object(roots[index]), before?.element);
    });
  }

  #newRootElement(): string {
    const { origin, roots } = this.#resource;
    const [first] = roots;
    // XML Schema's document root has no element of its own.
    const isPlainXml = roots.length === 1 && !documentOf(first) && first.eClass === first.eClass.ePackage.documentRoot;
    const markups = (isPlainXml ? first.eContents : roots).map((root) => new ObjectMarkup(this).object(root));
    const top = markups.length === 1 ? markups[0] : { ...element(this.namespaces.xmi('XMI')), children: markups };
    const sources = this.#editSubtrees();
    const declarations = declarationsFor(this, origin ? [origin, ...sources] : sources, !isPlainXml);
    if ('name' in top) top.attributes.unshift(...declarations);
    else
      for (const [name, value] of declarations)
        this.#subtrees[0].editor.setAttribute(this.#subtrees[0].element, name, value);
    this.#finishSubtrees();
    return printMarkup(top, this.style, { wraps: this.#wraps, isTop: true });
  }

  /** Editing one may find more. Returns the documents that they come from. */
  #editSubtrees(): LoadedDocument[] {
    for (const subtree of this.#subtrees) editSubtree(this, subtree);
    return [...new Set(this.#subtrees.map(({ document }) => document))];
  }

  /** Returns the changes of the outermost. */
  #finishSubtrees(): TextChange[] {
    return this.#subtrees.reduceRight<TextChange[]>((_, subtree) => subtree.finish(this.#wraps), []);
  }
}

/** Whether its roots stand in an `xmi:XMI` element. */
export function hasWrapper(document: LoadedDocument): boolean {
  return document.tree.elementCount > ROOT && document.shapeOf(ROOT).role === Role.Wrapper;
}
