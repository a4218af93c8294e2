import type { EObject } from '../model/e-object.js';
import { Labels } from '../query/labels.js';
import { placeOf, type Place } from '../query/place.js';
import { classAt, subclassesOf, superClassesOf } from '../query/type-hierarchy.js';
import { findReferences, type Found, type Occurrence } from '../query/usages.js';
import { URI } from '../uri/uri.js';
import { diagnoseDocument } from '../workspace/diagnose.js';
import type { Position, Range } from '../xml/line-index.js';
import { Authoring } from './authoring/authoring.js';
import { lensOf, objectStartingAt, usefulLensRanges } from './code-lens.js';
import { completeAt, isNewFile, type CompletionList, type ObjectAddress } from './completion/complete.js';
import { findDefinition } from './definition.js';
import { findDocumentLinks } from './document-links.js';
import {
  completeIndexes,
  modelAt,
  workspacesAround,
  type EditorHost,
  type ForEditor,
  type Model,
} from './editor-host.js';
import { FileMoves } from './file-moves.js';
import { findFolds, type Fold, type FoldingOptions } from './folding.js';
import { Generation } from './generation.js';
import { findHighlights } from './highlights.js';
import { findHover } from './hover.js';
import { findImplementations } from './implementation.js';
import { findInlayHints } from './inlay-hints.js';
import { findLinkedNames } from './linked-editing.js';
import type { Block } from './markdown.js';
import { summarize } from './object-summary.js';
import { outlineOf, type OutlineItem } from './outline.js';
import { preview, type Preview, type PreviewRequest } from './preview.js';
import { QuickFixes } from './quick-fixes.js';
import { Refactorings } from './refactorings.js';
import { findSelections } from './selection-ranges.js';
import { lineTokens, type LineToken } from './semantic-tokens.js';
import { findTypeDefinition } from './type-definition.js';
import { findWorkspaceSymbols, type WorkspaceSymbol } from './workspace-symbols.js';

export type EditorPlace = ForEditor<Place>;
export type { Found };

export interface ClassItem extends EditorPlace {
  readonly name: string | undefined;
  readonly packageName: string | undefined;
  readonly isInterface: boolean;
}

/**
 * Everything that an editor can ask. Plain data goes in and out: the editor's URIs, and lines and columns. The answer
 * about a document that is no model is undefined. Await `completeIndex` before a question that searches other documents.
 */
export class LanguageService {
  readonly quickFixes: QuickFixes;
  readonly refactorings: Refactorings;
  readonly authoring: Authoring;
  readonly fileMoves: FileMoves;
  readonly generation: Generation;
  readonly #host: EditorHost;

  constructor(host: EditorHost) {
    this.#host = host;
    this.quickFixes = new QuickFixes(host);
    this.refactorings = new Refactorings(host);
    this.authoring = new Authoring(host);
    this.fileMoves = new FileMoves(host);
    this.generation = new Generation(host);
  }

  /** Finishes the indexes that a search from this document reads. */
  async completeIndex(uri: string, signal: AbortSignal): Promise<void> {
    await this.#read(uri, ({ workspace }) => completeIndexes(workspacesAround(this.#host, workspace), signal));
  }

  isModel(uri: string): boolean {
    return modelAt(this.#host, uri) !== undefined;
  }

  displayName(uri: string): string {
    const found = this.#host.fromEditor(uri);
    return found.workspace.displayName(found.uri);
  }

  /** It throws a `RequestError` if there is nothing to draw. */
  preview(request: PreviewRequest): Promise<Preview> {
    return preview(this.#host, request);
  }

  hover(uri: string, position: Position): { blocks: readonly Block[]; range: Range } | undefined {
    return this.#read(uri, ({ workspace, document, lines }) => {
      const offset = lines.offsetAt(position);
      const isReported = (): boolean =>
        diagnoseDocument(document, workspace.configuration).some(
          ({ span }) => span.start <= offset && offset <= span.end,
        );
      const hover = findHover(document, offset, isReported);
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
      const found = findReferences(
        workspacesAround(this.#host, workspace),
        document,
        lines.offsetAt(position),
        withDeclaration,
      );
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
    return this.#search(uri, ({ workspace, document }) =>
      usefulLensRanges(workspacesAround(this.#host, workspace), document),
    );
  }

  /** `start` is that of a range from `lensRanges`. */
  lens(uri: string, start: Position): { title: string; places: ForEditor<Occurrence>[] } | undefined {
    return this.#search(uri, ({ workspace, document, forEditor }) => {
      const object = objectStartingAt(document, start);
      const lens = object && lensOf(workspacesAround(this.#host, workspace), object);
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
      items: items.map(({ workspace, ...symbol }) => ({
        ...symbol,
        uri: this.#host.uris.toClient(workspace, symbol.uri),
      })),
      isCapped,
    };
  }

  /** It also answers in a new file, which has no content yet that would show it to be a model. */
  completions(uri: string, position: Position): CompletionList | undefined {
    const model = modelAt(this.#host, uri);
    if (model) return completeAt(model.document, position);
    const { workspace, uri: own } = this.#host.fromEditor(uri);
    const text = workspace.uriConverter.buffers.get(own.toString());
    if (text === undefined || !isNewFile(text)) return undefined;
    const document = workspace.document(own);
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

  #read<T>(uri: string, answer: (model: Model) => T): T | undefined {
    const model = modelAt(this.#host, uri);
    return model && answer(model);
  }

  /** Like `#read`, for a question that may load many other documents. */
  #search<T>(editorURI: string, answer: (model: Model) => T): T | undefined {
    return this.#read(editorURI, (model) => model.workspace.visit(model.document.uri, () => answer(model)));
  }
}

function classItems({ forEditor }: Model, classes: readonly EObject[]): ClassItem[] {
  return classes.flatMap((eClass) => {
    const place = placeOf(eClass);
    const [name, packageName] = [eClass.text('name'), eClass.eContainer?.text('name')];
    return place ? { ...forEditor(place), name, packageName, isInterface: eClass.text('interface') === 'true' } : [];
  });
}
