import { randomUUID } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { MARKER_SIZE, MergeRefusal, mergeTexts } from '../compare/merge/merge.js';
import { winnerOf } from '../compare/merge/side.js';
import { landingPlace, permissionsOf, replaceFile, temporaryBeside } from '../io/changes/atomic-write.js';
import { canEncode, decodeText, encodeText, type TextFormat } from '../io/encodings/text-codec.js';
import { messageOf } from '../io/io-error.js';
import { looksLikeModel } from '../io/model-content.js';
import { givenText } from '../resource/document-text.js';
import { loadDocument } from '../resource/load/load-document.js';
import { ResourceSet } from '../resource/resource-set.js';
import { git } from '../workspace/git.js';
import { readConfigurationFile } from '../workspace/layout/configuration-file.js';
import { readConfiguration } from '../workspace/layout/configuration.js';
import { findRoot } from '../workspace/layout/find-root.js';
import { Workspace } from '../workspace/workspace.js';
import { statOf } from '../io/disk/paths.js';
import type { MergeFlags } from './commands/merge.js';
import { uninterrupted } from './interrupts.js';
import { withProgress } from './progress.js';
import { EXIT, printable, UsageError } from './terminal.js';

/** The base, ours and theirs. */
type Three<T> = readonly [T, T, T];

interface Merged {
  readonly bytes: Buffer | Uint8Array;
  readonly conflicts: readonly string[];
}

/** Ours is replaced in one step at the very end, so a failure or a kill leaves all three files as they were. */
export async function runMerge(files: Three<string>, flags: MergeFlags): Promise<number> {
  const { root = findRoot(process.cwd()), path = files[1] } = flags;
  if (!statOf(root)?.isDirectory()) throw new UsageError(`The root ${root} is not a folder.`);
  const say = (message: string): void => void process.stderr.write(`${printable(`${path}: ${message}`)}\n`);
  const [base, ours, theirs] = files.map(readSide);
  if (theirs.equals(base) || theirs.equals(ours)) return EXIT.ok;

  let merged: Merged = { bytes: theirs, conflicts: [] };
  if (!ours.equals(base)) {
    const byLines = mergeByLines(files, flags);
    try {
      const workspace = new Workspace(root, { allowedHosts: flags.allowHost });
      merged = await withProgress(`Merging ${path}`, () =>
        mergeByStructure([base, ours, theirs], workspace, path, flags, byLines),
      );
    } catch (error) {
      const cause = error instanceof MergeRefusal ? error.message : `an internal error: ${messageOf(error)}`;
      if (byLines instanceof Error)
        throw new UsageError(`${path} cannot be merged by structure (${cause}), nor by lines: ${byLines.message}`);
      say(`fell back to git's line merge, as it cannot be merged by structure (${cause})`);
      merged = byLines;
    }
  }
  await uninterrupted(() => writeOver(files[1], merged.bytes));
  for (const conflict of merged.conflicts) say(`conflict: ${conflict}`);
  return merged.conflicts.length > 0 ? EXIT.problems : EXIT.ok;
}

function readSide(file: string): Buffer {
  try {
    if (statSync(file).isFile() || file === '/dev/null') return readFileSync(file);
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${messageOf(error)}`);
  }
  throw new UsageError(`${file} is not a file.`);
}

function writeOver(file: string, bytes: Uint8Array): void {
  try {
    const path = landingPlace(resolve(file));
    replaceFile(path, bytes, temporaryBeside(path, randomUUID()), permissionsOf(statSync(path)));
  } catch (error) {
    throw new UsageError(`Cannot write ${file}, which stays as it was: ${messageOf(error)}`);
  }
}

function mergeByLines([base, ours, theirs]: Three<string>, { markerSize = MARKER_SIZE }: MergeFlags): Merged | Error {
  const labels = ['ours', 'base', 'theirs'].flatMap((label) => ['-L', label]);
  const paths = [ours, base, theirs].map((file) => resolve(file));
  const options = ['--stdout', `--marker-size=${markerSize}`, ...labels];
  const { ok, output, error } = git(process.cwd(), ['merge-file', ...options], { paths });
  if (!ok && output.length === 0) return new Error(error);
  return { bytes: output, conflicts: ok ? [] : ['both sides changed the same lines.'] };
}

function mergeByStructure(
  stored: Three<Buffer>,
  workspace: Workspace,
  path: string,
  { markerSize }: MergeFlags,
  byLines: Merged | Error,
): Merged {
  const { uriConverter, configurationURI } = workspace;
  const { limits } = readConfiguration(
    readConfigurationFile(uriConverter, configurationURI).text,
    undefined,
    [],
  ).configuration;
  uriConverter.limits = limits;
  if (stored.some(({ length }) => length > limits.documentBytes))
    throw new MergeRefusal(`it is larger than the limit documentBytes`);
  const [base, ours, theirs] = stored.map(decodeText);
  const problem = base.problem ?? ours.problem ?? theirs.problem;
  if (problem) throw new MergeRefusal(problem.message);
  const uri = workspace.uriOf(resolve(path));
  if (!looksLikeModel(ours.text) && !looksLikeModel(theirs.text)) {
    workspace.setBuffer(uri, ours.text);
    if (!workspace.isModel(uri)) throw new MergeRefusal('it is no model');
  }

  // The workspace is scanned only if the document needs a metamodel that is not built in.
  const set = new ResourceSet({ uriConverter });
  set.packages.catalog = {
    find: (nsURI, near) => workspace.layout.packages.find(nsURI, near),
    hasParserFor: (extension) => workspace.layout.packages.hasParserFor(extension),
    isRegistered: (nsURI) => workspace.layout.packages.isRegistered(nsURI),
    namespaces: () => workspace.layout.packages.namespaces(),
    rivals: (...query) => workspace.layout.packages.rivals(...query),
  };
  const resource = set.createResource(uri);
  const isClean = !(byLines instanceof Error) && byLines.conflicts.length === 0;
  const lineText = isClean ? decodeText(byLines.bytes).text : undefined;
  const { text, conflicts } = mergeTexts(
    { base: base.text, ours: ours.text, theirs: theirs.text },
    { load: (each) => loadDocument(resource, givenText(each)), markerSize, byLines: lineText },
  );
  const chosen = <K extends 'encoding' | 'bom'>(key: K): TextFormat =>
    (winnerOf(base.format[key], ours.format[key], theirs.format[key]) === 'theirs' ? theirs : ours).format;
  const format = { ...chosen('encoding'), bom: /^UTF/i.test(chosen('encoding').encoding) && chosen('bom').bom };
  const escaped = (character: string): string =>
    canEncode(character, format) ? character : `&#x${character.codePointAt(0)?.toString(16)};`;
  const isRecoded = ours.format.encoding !== theirs.format.encoding;
  return { bytes: encodeText(isRecoded ? text.replace(/[^\0-\x7f]/gu, escaped) : text, format), conflicts };
}
