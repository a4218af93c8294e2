// Mends references when the user moves files: before the move if the editor waits for that, else after it.
import { setTimeout as sleep } from 'node:timers/promises';
import { CancellationToken, type RenameFilesParams, type WorkspaceEdit } from 'vscode-languageserver/node';
import type { FileMove } from '../../features/file-moves.js';
import { OvertakenError } from '../background/background.js';
import { pathOf } from '../client-uris.js';
import { encode, type Encoded } from '../encoded.js';
import type { Task } from '../task.js';
import type { Serve } from './context.js';
import { offerToEditor, toChange, toWorkspaceEdit, type Change } from './edits.js';

/** After a move, an editor still has to reopen its buffers, and it may tell of a selection file by file. */
const SETTLE_MS = 300;

function movesIn({ files }: RenameFilesParams): FileMove[] {
  return files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [pathOf(oldUri), pathOf(newUri)];
    return from === undefined || to === undefined ? [] : { from, to };
  });
}

const TITLE = 'Updating references to moved files';

export const BEFORE_MOVES: Task<
  { uri?: undefined; moves: FileMove[] },
  { isTooLate?: boolean; refusal?: string; edit?: Encoded<WorkspaceEdit> }
> = {
  name: 'beforeMoves',
  title: TITLE,
  kind: 'plans',
  async run(context, { moves }, control) {
    const outcome = await context.service.fileMoves.before(moves, control);
    control.signal.throwIfAborted();
    if (outcome === 'too late') return { isTooLate: true };
    return outcome && 'edit' in outcome ? { edit: encode(toWorkspaceEdit(context, outcome.edit)) } : { ...outcome };
  },
};

export const AFTER_MOVES: Task<
  { uri?: undefined; steps: FileMove[][] },
  { refusal?: string; change?: Encoded<Change> }
> = {
  name: 'afterMoves',
  title: TITLE,
  kind: 'plans',
  async run(context, { steps }, control) {
    const outcome = await context.service.fileMoves.after(steps, control);
    if (!outcome || 'refusal' in outcome) return { ...outcome };
    if (!context.client.workspace?.applyEdit) return { refusal: 'This editor takes no edits from a language server.' };
    return { change: encode(toChange(context, outcome.edit)) };
  },
};

function unlessOvertaken(error: unknown): undefined {
  if (!(error instanceof OvertakenError)) throw error;
}

export const serveFileRenames: Serve = (context) => {
  const { connection, background, filesChanged, request, warn } = context;
  /** The new path by the old one, of the moves that were answered in time. The user may have declined those edits. */
  const answered = new Map<string, string>();
  const unmended: FileMove[][] = [];
  let mending: Promise<unknown> = Promise.resolve();
  // The editor moves the files whatever we answer, so a refusal is a message.
  const refuse = (why: string): void => warn(`References were not updated for the move. ${why}`);

  connection.workspace.onWillRenameFiles(
    request(async (params, signal) => {
      const moves = movesIn(params);
      for (const { from } of moves) answered.delete(from);
      const planned = await background.run(BEFORE_MOVES, { moves }, { signal }).catch(unlessOvertaken);
      // Then the references are mended after the move.
      if (!planned || planned.isTooLate) return null;
      const { refusal, edit } = planned;
      for (const { from, to } of moves) answered.set(from, to);
      if (refusal !== undefined) refuse(refusal);
      return edit;
    }),
  );

  const mend = request(async (_, signal) => {
    const steps: FileMove[][] = [];
    let planned: Awaited<ReturnType<typeof AFTER_MOVES.run>> | undefined = {};
    // The files have moved, so the user cannot try again: a plan is made anew until no move or change overtakes it.
    while (!planned || unmended.length > 0) {
      if (!planned) await sleep(SETTLE_MS);
      filesChanged(unmended.flat().flatMap(({ from, to }) => [from, to]));
      steps.push(...unmended.splice(0));
      planned = await background.run(AFTER_MOVES, { steps }, { signal }).catch(unlessOvertaken);
    }
    if (planned.refusal !== undefined) return refuse(planned.refusal);
    const answer = planned.change && (await offerToEditor(context, planned.change));
    if (answer?.applied === false) refuse(answer.failureReason ?? 'The editor did not apply the edits.');
  });

  connection.workspace.onDidRenameFiles((params) => {
    const moves = movesIn(params).filter(({ from, to }) => !(answered.get(from) === to && answered.delete(from)));
    if (moves.length === 0) return;
    unmended.push(moves);
    mending = Promise.all([mending, sleep(SETTLE_MS)])
      .then(() => mend(undefined, CancellationToken.None))
      .catch((error: Error) => refuse(error.message));
  });

  // A model may have any extension, and a path may name any file.
  const everyFile = { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] };
  return { workspace: { fileOperations: { willRename: everyFile, didRename: everyFile } } };
};
