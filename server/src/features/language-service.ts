import type { EObject } from '../model/e-object.js';
import { Labels } from '../query/labels.js';
import { placeOf, type Place } from '../query/place.js';
import { classAt, subclassesOf, superClassesOf } from '../query/type-hierarchy.js';
import { findReferences, type Found, type Occurrence } from '../query/usages.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { LineIndex, Position, Range } from '../xml/line-index.js';
import { lensOf, lensRanges, objectStartingAt } from './code-lens.js';
import { completeAt, isNewFile, type CompletionList, type ObjectAddress } from './completion/complete.js';
import { findDefinition } from './definition.js';
import { findDocumentLinks } from './document-links.js';
import { findFolds, type Fold, type FoldingOptions } from './folding.js';
import { findHighlights } from './highlights.js';
import { findHover } from './hover.js';
import { findImplementations } from './implementation.js';
import { findInlayHints } from './inlay-hints.js';
import { findLinkedNames } from './linked-editing.js';
import type { Block } from './markdown.js';
import { summarize } from './object-summary.js';
import { outlineOf, type OutlineItem } from './outline.js';
import { findSelections } from './selection-ranges.js';
import { lineTokens, type LineToken } from './semantic-tokens.js';
import { findTypeDefinition } from './type-definition.js';
import { findWorkspaceSymbols, type WorkspaceSymbol } from './workspace-symbols.js';

/** What the service needs from the editor's side. */
export interface ServiceHost {
  /** All of them, and those that are the editor's folders. */
  readonly workspaces: { readonly all: Workspace[]; readonly folders: Workspace[] };
  /** The document that the editor means by a URI, and the workspace that answers for it. */
  fromEditor(uri: string): { workspace: Workspace; uri: URI };
  /** A URI under which the editor can open a document. */
  toEditor(workspace: Workspace, uri: URI): string;
}

/** With its URI as the editor spells it. */
export type ForEditor<T extends { uri: URI }> = Omit<T, 'uri'> & { readonly uri: string };

export type EditorPlace = ForEditor<Place>;
export type { Found };

export interface ClassItem extends EditorPlace {
  readonly name: string | undefined;
  readonly packageName: string | undefined;
  readonly isInterface: boolean;
}

interface Model {
  readonly workspace: Workspace;
  readonly document: LoadedDocument;
  readonly lines: LineIndex;
  readonly forEditor: <T extends { uri: URI }>(item: T) => ForEditor<T>;
}

/**
 * Everything that an editor can ask. Plain data goes in and out: the editor's URIs, and lines and columns. The answer
 * about a document that is no model is undefined. Await `completeIndex` before a question that searches other documents.
 */
export class LanguageService {
  readonly #host: ServiceHost;

  constructor(host: ServiceHost) {
    this.#host = host;
  }

  /** Finishes the indexes that a search from this document reads. */
  async completeIndex(uri: string, signal: AbortSignal): Promise<void> {
    await this.#read(uri, ({ workspace }) => completeIndexes(this.#around(workspace), signal));
  }

  displayName(uri: string): string {
    const found = this.#host.fromEditor(uri);
    return found.workspace.displayName(found.uri);
  }

  hover(uri: string, position: Position): { blocks: readonly Block[]; range: Range } | undefined {
    return this.#read(uri, ({ document, lines }) => {
      const hover = findHover(document, lines.offsetAt(position));
      return hover && { blocks: hover.blocks, range: lines.rangeOf(hover.span) };
    });
  }

  inlayHints(uri: string, { start, end }: Range): { position: Position; label: string }[] | undefined {
    return this.#read(uri, ({ document, lines }) => {
      const hints = findInlayHints(document, { start: lines.offsetAt(start), end: lines.offsetAt(end) });
      return hints.map(({ offset, label }) => ({ position: lines.positionAt(offset), label }));
    });
  }

  links(uri: string, most: number): Found<ForEditor<Occurrence> & { displayName: string }> | undefined {
    return this.#read(uri, ({ workspace, document, lines, forEditor }) => {
      const links = findDocumentLinks(document);
      const items = links
        .slice(0, most)
        .map(({ span, target }) =>
          forEditor({ uri: target, range: lines.rangeOf(span), displayName: workspace.displayName(target) }),
        );
      return { items, isCapped: links.length > most };
    });
  }

  folds(uri: string, options: FoldingOptions): readonly Fold[] | undefined {
    return this.#read(uri, ({ document }) => findFolds(document.tree, options));
  }

  /** For each position, the ranges around it, the innermost first. */
  selections(uri: string, positions: readonly Position[]): Range[][] | undefined {
    return this.#read(uri, ({ document, lines }) =>
      positions.map((each) => findSelections(document, lines.offsetAt(each)).map((span) => lines.rangeOf(span))),
    );
  }

  linkedNames(uri: string, position: Position): Range[] | undefined {
    return this.#read(uri, ({ document, lines }) =>
      findLinkedNames(document.tree, lines.offsetAt(position))?.map((span) => lines.rangeOf(span)),
    );
  }

  highlights(uri: string, position: Position): { range: Range; isDeclaration: boolean }[] | undefined {
    return this.#read(uri, ({ document, lines }) =>
      findHighlights(document, lines.offsetAt(position)).map((each) => ({
        range: lines.rangeOf(each),
        isDeclaration: each.isDeclaration,
      })),
    );
  }

  outline(uri: string): (OutlineItem & { range: Range; selectionRange: Range })[] | undefined {
    return this.#read(uri, ({ document, lines }) =>
      outlineOf(document).map((item) => ({
        ...item,
        range: lines.rangeOf(item.span),
        selectionRange: lines.rangeOf(item.nameSpan),
      })),
    );
  }

  tokens(uri: string, range?: Range): Found<LineToken> | undefined {
    return this.#read(uri, ({ document }) => lineTokens(document, range));
  }

  definition(uri: string, position: Position): { place: EditorPlace; origin: Range } | undefined {
    return this.#read(uri, ({ document, lines, forEditor }) => {
      const found = findDefinition(document, lines.offsetAt(position));
      return found && { place: forEditor(found.place), origin: lines.rangeOf(found.origin) };
    });
  }

  typeDefinition(uri: string, position: Position): EditorPlace | undefined {
    return this.#read(uri, ({ document, lines, forEditor }) => {
      const place = findTypeDefinition(document, lines.offsetAt(position));
      return place && forEditor(place);
    });
  }

  references(uri: string, position: Position, withDeclaration = false): Found<ForEditor<Occurrence>> | undefined {
    return this.#search(uri, ({ workspace, document, lines, forEditor }) => {
      const found = findReferences(this.#around(workspace), document, lines.offsetAt(position), withDeclaration);
      return found && { ...found, items: found.items.map(({ uri, range }) => forEditor({ uri, range })) };
    });
  }

  implementations(uri: string, position: Position): Found<EditorPlace> | undefined {
    return this.#search(uri, ({ workspace, document, lines, forEditor }) => {
      const found = findImplementations(workspace, document, lines.offsetAt(position));
      return found && { ...found, items: found.items.map(forEditor) };
    });
  }

  lensRanges(uri: string): Found<Range> | undefined {
    return this.#read(uri, ({ document }) => lensRanges(document));
  }

  /** `start` is that of a range from `lensRanges`. */
  lens(uri: string, start: Position): { title: string; places: ForEditor<Occurrence>[] } | undefined {
    return this.#search(uri, ({ workspace, document, forEditor }) => {
      const object = objectStartingAt(document, start);
      const lens = object && lensOf(this.#around(workspace), object);
      return lens && { ...lens, places: lens.places.map(({ uri, range }) => forEditor({ uri, range })) };
    });
  }

  classAt(uri: string, position: Position): ClassItem[] | undefined {
    return this.#read(uri, (model) => {
      const eClass = classAt(model.document, model.lines.offsetAt(position));
      return eClass && classItems(model, [eClass]);
    });
  }

  /** `start` is where the selection range of a `ClassItem` starts. */
  relatedClasses(uri: string, start: Position, direction: 'super' | 'sub'): ClassItem[] | undefined {
    return this.#search(uri, (model) => {
      const eClass = objectStartingAt(model.document, start);
      if (!eClass) return undefined;
      return classItems(model, direction === 'super' ? superClassesOf(eClass) : subclassesOf(model.workspace, eClass));
    });
  }

  async symbols(query: string, signal: AbortSignal): Promise<Found<ForEditor<Omit<WorkspaceSymbol, 'workspace'>>>> {
    const workspaces = this.#host.workspaces.all;
    await completeIndexes(workspaces, signal);
    const { items, isCapped } = await findWorkspaceSymbols(workspaces, query, signal);
    return {
      items: items.map(({ workspace, ...symbol }) => ({ ...symbol, uri: this.#host.toEditor(workspace, symbol.uri) })),
      isCapped,
    };
  }

  /** It also answers in a new file, which has no content yet that would show it to be a model. */
  completions(uri: string, position: Position): CompletionList | undefined {
    const found = this.#host.fromEditor(uri);
    const { workspace } = found;
    if (isModel(workspace, found.uri)) return completeAt(workspace.document(found.uri), position);
    const text = workspace.uriConverter.buffers.get(found.uri.toString());
    if (text === undefined || !isNewFile(text)) return undefined;
    const document = workspace.document(found.uri);
    try {
      return completeAt(document, position);
    } finally {
      document.resource.unload();
    }
  }

  /** The summary of the object that a completion in the document stands for, if it is still loaded. */
  describe(uri: string, { uri: home, element }: ObjectAddress): Block[] | undefined {
    const document = this.#host.fromEditor(uri).workspace.resourceSet.resourceAt(URI.createURI(home))?.document;
    const isThere = document && element >= 0 && element < document.tree.elementCount;
    const object = isThere ? document.objectAround(element) : undefined;
    return object && summarize(object, new Labels());
  }

  /** A workspace, then the editor's other folders, from which hrefs may lead into it. */
  #around(home: Workspace): Workspace[] {
    return [home, ...this.#host.workspaces.folders.filter((workspace) => workspace !== home)];
  }

  #read<T>(editorURI: string, answer: (model: Model) => T): T | undefined {
    const { workspace, uri } = this.#host.fromEditor(editorURI);
    if (!isModel(workspace, uri)) return undefined;
    const document = workspace.document(uri);
    const forEditor: Model['forEditor'] = (item) => ({ ...item, uri: this.#host.toEditor(workspace, item.uri) });
    return answer({ workspace, document, lines: document.tree.lines, forEditor });
  }

  /** Like `#read`, for a question that may load many other documents. */
  #search<T>(editorURI: string, answer: (model: Model) => T): T | undefined {
    return this.#read(editorURI, (model) => model.workspace.visit(model.document.uri, () => answer(model)));
  }
}

function isModel(workspace: Workspace, uri: URI): boolean {
  return workspace.resourceSet.resourceAt(uri)?.isLoaded || workspace.isModel(uri);
}

/** Returns when all the indexes are complete at once. */
async function completeIndexes(workspaces: readonly Workspace[], signal: AbortSignal): Promise<void> {
  for (let unfinished; (unfinished = workspaces.find(({ index }) => !index.indexer.isComplete));)
    await unfinished.index.complete(signal);
}

function classItems({ forEditor }: Model, classes: readonly EObject[]): ClassItem[] {
  return classes.flatMap((eClass) => {
    const place = placeOf(eClass);
    const [name, packageName] = [eClass.text('name'), eClass.eContainer?.text('name')];
    return place ? { ...forEditor(place), name, packageName, isInterface: eClass.text('interface') === 'true' } : [];
  });
}
