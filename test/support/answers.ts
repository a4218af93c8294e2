// Everything that a workspace or a server says about a folder, as plain data to compare.
import { lensRanges, objectStartingAt } from '../../server/src/features/code-lens.js';
import { findDefinition } from '../../server/src/features/definition.js';
import { findImplementations } from '../../server/src/features/implementation.js';
import { findReferences, referencesTo } from '../../server/src/query/usages.js';
import { findWorkspaceSymbols } from '../../server/src/features/workspace-symbols.js';

const placeOf = ({ uri, range: { start, end } }) =>
  `${uri} ${start.line}:${start.character}-${end.line}:${end.character}`;

/** Where to ask: at the end of each attribute's value. */
export const askedOffsets = (text) =>
  [...text.matchAll(/ (?:href|name|xmi:id|xsi:type|to|eSuperTypes)="[^"]*/g)].map(
    ({ index, 0: match }) => index + match.length,
  );

export async function engineAnswers(workspace) {
  const { index } = workspace;
  const symbols = await findWorkspaceSymbols([workspace], '');
  const answers = {
    documents: workspace.documentURIs.map(String),
    configuration: workspace.configurationDiagnostics,
    symbols: symbols.items.map((symbol) => `${symbol.name} ${symbol.className} ${placeOf(symbol)}`),
  };
  for (const { uri, links, classSources } of index.records) {
    const document = () => workspace.document(uri);
    const asked = [];
    for (const offset of askedOffsets(document().tree.text)) {
      const definition = findDefinition(document(), offset);
      asked.push({
        definition: definition && placeOf(definition.place),
        references: findReferences([workspace], document(), offset, true)?.items.map(placeOf),
        implementations: findImplementations(workspace, document(), offset)?.items.map(placeOf),
      });
    }
    answers[String(uri)] = {
      asked,
      diagnostics: workspace
        .diagnose(uri)
        .map(({ code, message, severity, span }) => ({ code, message, severity, span })),
      lenses: lensRanges(document()).items.map(
        ({ start }) => referencesTo([workspace], objectStartingAt(document(), start)).length,
      ),
      dependents: index.dependentsOf(uri).map(String),
      links: links.map((link) => [link.target, link.isFound, link.references(() => true).length]),
      classSources: classSources.toSorted(),
    };
  }
  return answers;
}

export function publishedProblems(editor) {
  return Object.fromEntries([...editor.diagnostics].filter(([, found]) => found.length > 0));
}

/** `texts` has what the editor sees in each file to ask about. */
export async function serverAnswers(editor, texts: Map<string, string>) {
  const answers = { symbols: await editor.request('workspace/symbol', { query: '' }) };
  for (const [file, text] of texts) {
    const positions = askedOffsets(text).map((offset) => {
      const lines = text.slice(0, offset).split('\n');
      return { line: lines.length - 1, character: lines.at(-1).length };
    });
    const ask = (method) =>
      positions.map((position) => editor.ask(method, file, { position, context: { includeDeclaration: true } }));
    const lenses = ((await editor.ask('codeLens', file)) ?? []).map((lens) => editor.request('codeLens/resolve', lens));
    answers[file] = await Promise.all([...['definition', 'references', 'documentHighlight'].flatMap(ask), ...lenses]);
  }
  return answers;
}
