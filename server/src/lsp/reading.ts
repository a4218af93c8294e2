import type { FoldingRange, SelectionRange, ServerCapabilities } from 'vscode-languageserver/node';
import { findDocumentLinks } from '../features/document-links.js';
import { findFolds } from '../features/folding.js';
import { findHover } from '../features/hover.js';
import { findInlayHints } from '../features/inlay-hints.js';
import { findLinkedNames, TAG_NAME_PATTERN } from '../features/linked-editing.js';
import { render, type MarkupKind } from '../features/markdown.js';
import { findSelections } from '../features/selection-ranges.js';
import { findTypeDefinition } from '../features/type-definition.js';
import type { LspFeature } from './feature.js';
import { serveOutline } from './outline.js';
import { serveSemanticTokens } from './semantic-tokens.js';
import type { OpenDocument, Session } from './session.js';

const MOST_LINKS = 20_000;
const REFRESH_DELAY_MS = 300;

/** Clients list formats in the order that they prefer. */
export function markupKindOf(formats: readonly string[] | undefined): MarkupKind {
  return formats?.find((format) => format === 'markdown' || format === 'plaintext') ?? 'plaintext';
}

function serveHover(session: Session): ServerCapabilities {
  const kind = markupKindOf(session.client.textDocument?.hover?.contentFormat);
  session.connection.onHover(
    session.documentRequest(({ document }, { position }) => {
      const { lines } = document.tree;
      const hover = findHover(document, lines.offsetAt(position));
      return hover && { contents: { kind, value: render(hover.blocks, kind) }, range: lines.rangeOf(hover.span) };
    }),
  );
  return { hoverProvider: true };
}

function serveInlayHints(session: Session): ServerCapabilities {
  session.connection.languages.inlayHint.on(
    session.documentRequest(({ document }, { range }) => {
      const { lines } = document.tree;
      const hints = findInlayHints(document, { start: lines.offsetAt(range.start), end: lines.offsetAt(range.end) });
      return hints.map(({ offset, label }) => ({ position: lines.positionAt(offset), label, paddingLeft: true }));
    }),
  );
  return { inlayHintProvider: true };
}

function serveLinks(session: Session): ServerCapabilities {
  const hasTooltips = session.client.textDocument?.documentLink?.tooltipSupport;
  session.connection.onDocumentLinks(
    session.documentRequest(({ workspace, document }) => {
      const links = findDocumentLinks(document);
      if (links.length > MOST_LINKS) {
        session.connection.console.info(`${document.displayName}: only the first ${MOST_LINKS} links are shown.`);
      }
      return links.slice(0, MOST_LINKS).map(({ span, target }) => ({
        range: document.tree.lines.rangeOf(span),
        target: session.uris.toClient(workspace, target),
        tooltip: hasTooltips ? `Open ${workspace.displayName(target)}` : undefined,
      }));
    }),
  );
  return { documentLinkProvider: {} };
}

function serveFolding(session: Session): ServerCapabilities {
  const { lineFoldingOnly, rangeLimit, foldingRangeKind } = session.client.textDocument?.foldingRange ?? {};
  const knowsComments = foldingRangeKind?.valueSet?.includes('comment') ?? true;
  session.connection.onFoldingRanges(
    session.documentRequest(({ document }) =>
      findFolds(document.tree, { wholeLines: lineFoldingOnly, limit: rangeLimit ?? undefined }).map(
        ({ range: { start, end }, isComment }): FoldingRange => ({
          startLine: start.line,
          endLine: end.line,
          ...(!lineFoldingOnly && { startCharacter: start.character, endCharacter: end.character }),
          ...(isComment && knowsComments && { kind: 'comment' }),
        }),
      ),
    ),
  );
  return { foldingRangeProvider: true };
}

function serveSelections(session: Session): ServerCapabilities {
  session.connection.onSelectionRanges(
    session.documentRequest(({ document }, { positions }) => {
      const { lines } = document.tree;
      return positions.map((position) =>
        findSelections(document, lines.offsetAt(position))
          .map((span): SelectionRange => ({ range: lines.rangeOf(span) }))
          .reduceRight((parent, { range }) => ({ range, parent })),
      );
    }),
  );
  return { selectionRangeProvider: true };
}

function serveTypeDefinition(session: Session): ServerCapabilities {
  session.connection.onTypeDefinition(
    session.documentRequest(({ workspace, document }, { position }) => {
      const place = findTypeDefinition(document, document.tree.lines.offsetAt(position));
      return place && session.links(workspace, [place], session.client.textDocument?.typeDefinition?.linkSupport);
    }),
  );
  return { typeDefinitionProvider: true };
}

function serveLinkedEditing(session: Session): ServerCapabilities {
  session.connection.languages.onLinkedEditingRange(
    session.documentRequest(({ document: { tree } }, { position }) => {
      const names = findLinkedNames(tree, tree.lines.offsetAt(position));
      return names && { ranges: names.map((span) => tree.lines.rangeOf(span)), wordPattern: TAG_NAME_PATTERN };
    }),
  );
  return { linkedEditingRangeProvider: true };
}

/** Hints and colours depend on other documents, and a client asks again by itself only for the one that it edits. */
function refreshOnChange(session: Session): void {
  const { languages } = session.connection;
  const { inlayHint, semanticTokens } = session.client.workspace ?? {};
  let timer: NodeJS.Timeout | undefined;
  let coloursAreStale = false;
  const refresh = (): void => {
    const logCrash = (error: unknown): void => session.logCrash(error);
    if (inlayHint?.refreshSupport) languages.inlayHint.refresh().catch(logCrash);
    if (semanticTokens?.refreshSupport && coloursAreStale) languages.semanticTokens.refresh().catch(logCrash);
    coloursAreStale = false;
  };
  session.workspaces.listen({
    added: (workspace) =>
      workspace.onDidChange(({ uris, scopes }) => {
        const reachesFar = scopes.size > 1 || !scopes.has('content');
        const isBystander = ({ uri }: OpenDocument): boolean => uris.length > 1 || !uris[0]?.equals(uri);
        if (![...session.openDocuments.values()].some(isBystander)) return;
        coloursAreStale ||= reachesFar;
        clearTimeout(timer);
        timer = setTimeout(() => session.guard(refresh), REFRESH_DELAY_MS).unref();
      }),
  });
  session.shutdownListeners.push(() => clearTimeout(timer));
}

export const reading: LspFeature = {
  initialized: refreshOnChange,
  start: (session) => ({
    ...serveHover(session),
    ...serveInlayHints(session),
    ...serveOutline(session),
    ...serveLinks(session),
    ...serveFolding(session),
    ...serveSelections(session),
    ...serveSemanticTokens(session),
    ...serveTypeDefinition(session),
    ...serveLinkedEditing(session),
  }),
};
