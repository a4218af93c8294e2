// The requests that read one document.
import { DocumentHighlightKind, type FoldingRange, type SelectionRange } from 'vscode-languageserver/node';
import { TAG_NAME_PATTERN } from '../../features/linked-editing.js';
import { render, type MarkupKind } from '../../features/markdown.js';
import type { Serve } from './context.js';

const MOST_LINKS = 20_000;

/** Clients list formats in the order that they prefer. */
export function markupKindOf(formats: readonly string[] | undefined): MarkupKind {
  return formats?.find((format) => format === 'markdown' || format === 'plaintext') ?? 'plaintext';
}

export const serveHover: Serve = ({ connection, client, service, request }) => {
  const kind = markupKindOf(client.textDocument?.hover?.contentFormat);
  connection.onHover(
    request(({ textDocument: { uri }, position }) => {
      const hover = service.hover(uri, position);
      return hover && { contents: { kind, value: render(hover.blocks, kind) }, range: hover.range };
    }),
  );
  return { hoverProvider: true };
};

export const serveInlayHints: Serve = ({ connection, service, request }) => {
  connection.languages.inlayHint.on(
    request(({ textDocument: { uri }, range }) =>
      service.inlayHints(uri, range)?.map((hint) => ({ ...hint, paddingLeft: true })),
    ),
  );
  return { inlayHintProvider: true };
};

export const serveLinks: Serve = ({ connection, client, service, request }) => {
  const hasTooltips = client.textDocument?.documentLink?.tooltipSupport;
  connection.onDocumentLinks(
    request(({ textDocument: { uri } }) => {
      const links = service.links(uri, MOST_LINKS);
      if (links?.isCapped)
        connection.console.info(`${service.displayName(uri)}: only the first ${MOST_LINKS} links are shown.`);
      return links?.items.map(({ range, uri: target, displayName }) => ({
        range,
        target,
        tooltip: hasTooltips ? `Open ${displayName}` : undefined,
      }));
    }),
  );
  return { documentLinkProvider: {} };
};

export const serveFolding: Serve = ({ connection, client, service, request }) => {
  const { lineFoldingOnly, rangeLimit, foldingRangeKind } = client.textDocument?.foldingRange ?? {};
  const knowsComments = foldingRangeKind?.valueSet?.includes('comment') ?? true;
  const options = { wholeLines: lineFoldingOnly, limit: rangeLimit ?? undefined };
  connection.onFoldingRanges(
    request(({ textDocument: { uri } }) =>
      service.folds(uri, options)?.map(({ range: { start, end }, isComment }): FoldingRange => ({
        startLine: start.line,
        endLine: end.line,
        ...(!lineFoldingOnly && { startCharacter: start.character, endCharacter: end.character }),
        ...(isComment && knowsComments && { kind: 'comment' }),
      })),
    ),
  );
  return { foldingRangeProvider: true };
};

export const serveSelections: Serve = ({ connection, service, request }) => {
  connection.onSelectionRanges(
    request(({ textDocument: { uri }, positions }) =>
      service
        .selections(uri, positions)
        ?.map((ranges) =>
          ranges.map((range): SelectionRange => ({ range })).reduceRight((parent, { range }) => ({ range, parent })),
        ),
    ),
  );
  return { selectionRangeProvider: true };
};

export const serveLinkedEditing: Serve = ({ connection, service, request }) => {
  connection.languages.onLinkedEditingRange(
    request(({ textDocument: { uri }, position }) => {
      const ranges = service.linkedNames(uri, position);
      return ranges && { ranges, wordPattern: TAG_NAME_PATTERN };
    }),
  );
  return { linkedEditingRangeProvider: true };
};

export const serveHighlights: Serve = ({ connection, service, request }) => {
  const { Read, Write } = DocumentHighlightKind;
  connection.onDocumentHighlight(
    request(({ textDocument: { uri }, position }) =>
      service
        .highlights(uri, position)
        ?.map(({ range, isDeclaration }) => ({ range, kind: isDeclaration ? Write : Read })),
    ),
  );
  return { documentHighlightProvider: true };
};
