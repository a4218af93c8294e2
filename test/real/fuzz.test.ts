// Every request, through the built server, at random positions in real documents that were just damaged or scrambled.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { Workspace } from '../../server/src/workspace/workspace.js';
import { scanXml } from '../../server/src/xml/scanner.js';
import { faultsLoggedBy } from '../robustness/support.js';
import { Editor } from '../support/editor.js';
import { unpackWorkspace } from '../support/shared.js';
import { mutation } from '../xml/arbitraries.js';
import { assertAgreesWithSaxes } from '../xml/support.js';
import { mutate, pick, seededRandom, type Random } from './mutations.js';

const WORKSPACES = ['emf', 'uml2', 'capella'];
/** A case is one request. */
const CASES = Number(process.env.FUZZ_RUNS ?? 3000) / WORKSPACES.length;
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const DOCUMENTS = 16;
const LARGEST_DOCUMENT = 8000;
const HANG_MS = 120_000;

const CAPABILITIES = {
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename', 'delete'] } },
  textDocument: {
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      dataSupport: true,
      resolveSupport: { properties: ['edit'] },
    },
    completion: { completionItem: { snippetSupport: true } },
    definition: { linkSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    hover: { contentFormat: ['markdown'] },
    rename: { prepareSupport: true },
    semanticTokens: { requests: { full: true, range: true }, tokenTypes: ['class', 'property'], tokenModifiers: [] },
  },
};

/** These read what they need of a position, a range and a new name. */
const PLAIN_REQUESTS = `definition typeDefinition implementation references documentHighlight hover inlayHint
  documentSymbol documentLink foldingRange selectionRange linkedEditingRange semanticTokens/full semanticTokens/range
  prepareRename rename formatting`.split(/\s+/);

/** The requests that take an item of another's answer. */
const FOLLOW_UPS = {
  completion: ['completionItem/resolve'],
  codeAction: ['codeAction/resolve'],
  codeLens: ['codeLens/resolve'],
  prepareTypeHierarchy: ['typeHierarchy/supertypes', 'typeHierarchy/subtypes'],
};

const NEW_NAMES = ['Renamed', 'other', 'name', '', 'a b', '<&"', 'é😀', '1.0', '#/@%'];

/** Half stay well-formed, so that the model's rules and the refactorings get to see them. */
function mutated(text: string, random: Random): string {
  const scrambled = random(2) === 0 ? mutate(text, random)?.text : undefined;
  return scrambled ?? fc.sample(fc.noBias(mutation), { seed: random(2 ** 31), numRuns: 1 })[0].applyTo(text);
}

/** Leaves some small documents, their metamodels and small targets, so that an edit has little to index again. */
function thinOut(root: string, random: Random) {
  const workspace = new Workspace(root);
  const all = workspace.documentURIs;
  const isSmall = (uri) => workspace.uriConverter.getAttributes(uri).length < LARGEST_DOCUMENT;
  const small = all.filter(isSmall);
  const chosen = new Set(Array.from({ length: DOCUMENTS }, () => pick(small, random)));
  const documents = [...chosen].map((uri) => workspace.document(uri)).filter(({ tree }) => tree.elementCount > 2);
  const kept = new Set(workspace.resourceSet.resources.map(({ normalizedURI }) => String(normalizedURI)));
  for (const document of documents) {
    for (const reference of document.references) {
      const target = document.links.locate(document.documentPartOf(reference)).uri;
      if (isSmall(target)) kept.add(String(target));
    }
  }
  for (const uri of all) if (!kept.has(String(uri))) rmSync(uri.toFileString());
  return documents.map(({ uri, tree }) => ({ file: uri.toFileString(), text: tree.text }));
}

/** Every range runs forward, and the edits of one document do not overlap. */
function assertSound(answer, uri, document) {
  JSON.stringify(answer, (_key, value) => {
    if (value?.start?.line !== undefined) {
      const { start, end } = value;
      assert.ok(start.line >= 0 && start.character >= 0 && end.character >= 0);
      assert.ok((end.line - start.line || end.character - start.character) >= 0);
    }
    if (value?.edits && value.textDocument.uri === uri) TextDocument.applyEdits(document, value.edits);
    return value;
  });
}

/** Sends each request once, and returns the methods that it sent, with whether each answered anything. */
async function askEverything(editor, file, text, random: Random) {
  const uri = editor.uri(file);
  const document = TextDocument.create(uri, 'emf', 0, text);
  const tree = scanXml(text);
  const newName = pick(NEW_NAMES, random);
  const anyPosition = () => {
    const kind = random(16);
    if (kind === 0) return { line: random(2 * document.lineCount), character: random(1000) };
    const inValue = kind < 10 && tree.attributeCount > 0;
    return document.positionAt(
      inValue ? tree.valueStart[random(tree.attributeCount)] + random(4) : random(text.length + 1),
    );
  };
  const sent = [];
  const send = async (method, params) => {
    const answer = await editor.request(method, params).catch((error) => {
      // A refusal is an answer. A fault has the same code, but is logged too.
      if (!(error instanceof ResponseError) || error.code !== LSPErrorCodes.RequestFailed) throw error;
    });
    assertSound(answer, uri, document);
    sent.push([method, Boolean(answer) && (answer.items ?? answer).length !== 0]);
    return answer;
  };
  const ask = (method, only?) => {
    const position = anyPosition();
    const range = { start: position, end: random(2) ? position : { line: position.line + 5, character: 0 } };
    const context = { diagnostics: [], includeDeclaration: true, triggerKind: 1, only };
    const params = { textDocument: { uri }, position, positions: [position], range, context, newName, options: {} };
    return send(`textDocument/${method}`, params);
  };
  const followUp = async ([first, methods]) => {
    // Answers may come in any order, which must not change what is drawn.
    const ownRandom = seededRandom(random(2 ** 31));
    const answer = await ask(first);
    const item = pick(answer?.items ?? answer ?? [], ownRandom);
    for (const method of item ? methods : []) await send(method, method.endsWith('/resolve') ? item : { item });
  };
  await Promise.all([
    ...PLAIN_REQUESTS.map((method) => ask(method)),
    ...Object.entries(FOLLOW_UPS).map(followUp),
    ask('codeAction', ['source.fixAll']),
    send('workspace/symbol', { query: text.substr(random(text.length + 1), 3) }),
    send('workspace/willRenameFiles', { files: [{ oldUri: uri, newUri: editor.uri('moved/model.xmi') }] }),
  ]);
  return sent;
}

describe('every request on mutated real documents', function () {
  this.timeout(0);
  const answered = new Map();

  for (const name of WORKSPACES) {
    it(`is answered without a fault in ${name}`, async () => {
      const root = unpackWorkspace(name);
      const random = seededRandom(SEED);
      const documents = thinOut(root, random);
      const editor = await Editor.start(root, CAPABILITIES);
      editor.server.once('close', () => editor.connection.dispose());
      let [cases, texts] = [0, 0];
      let open;
      for (; cases < CASES; texts++) {
        const { file, text: original } = documents[Math.floor((cases / CASES) * documents.length)];
        const text = mutated(original, random);
        // Ending the server makes the requests that hang fail.
        const watchdog = setTimeout(() => editor.server.kill(), HANG_MS);
        try {
          assertAgreesWithSaxes(text);
          if (open && open !== file) editor.close(open);
          if (open === file) editor.change(file, text);
          else editor.open((open = file), text);
          for (const [method, hasAnswer] of await askEverything(editor, file, text, random)) {
            answered.set(method, (answered.get(method) ?? 0) + Number(hasAnswer));
            cases++;
          }
          assert.equal(faultsLoggedBy(editor)[0], undefined);
          editor.received.length = 0;
        } catch (cause) {
          editor.server.kill();
          throw new Error(`Round ${texts}, in ${file}:\n${text}\n${cause.stack}`, { cause });
        } finally {
          clearTimeout(watchdog);
        }
      }
      await editor.stop();
      console.log(`      ${cases} requests on ${texts} mutated texts of ${documents.length} documents`);
    });
  }

  it('has had something to say to each kind of request', () => {
    const count = PLAIN_REQUESTS.length + Object.entries(FOLLOW_UPS).flat(2).length + 2;
    assert.equal(answered.size, count);
    assert.deepEqual(
      [...answered].filter(([, times]) => times === 0),
      [],
    );
  });
});
