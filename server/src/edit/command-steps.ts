// Running commands so that a failure leaves nothing half done.
import { messageOf } from '../io/io-error.js';
import type { Command } from './command.js';

/** A command failed and could not be taken back in full. `errors` starts with the original failure. */
export class RollbackError extends AggregateError {
  override readonly name = 'RollbackError';
}

/** A subclass that overrides `canExecute` may refuse without a reason. */
export function refusalOf(command: Command): string {
  return command.refusal ?? `'${command.label}' cannot execute.`;
}

/** Whether the command could execute. It is disposed of if it could not, or if it throws. */
export function executeOrDispose(command: Command): boolean {
  let executed = false;
  try {
    if (command.canExecute) {
      command.execute();
      executed = true;
    }
    return executed;
  } finally {
    if (!executed) command.dispose();
  }
}

/** Takes one step with each command in turn. If one throws, the steps already taken are taken back. */
export function runAllOrNone(commands: readonly Command[], step: 'execute' | 'undo' | 'redo'): void {
  const done: Command[] = [];
  try {
    for (const command of commands) {
      command[step]();
      done.push(command);
    }
  } catch (failure) {
    if (failure instanceof RollbackError) throw failure;
    for (const command of done.reverse()) takeBack(command, step === 'undo' ? 'redo' : 'undo', failure);
    throw failure;
  }
}

/** Stops the rollback where it fails, because earlier commands expect a state that can no longer be reached. */
function takeBack(command: Command, step: 'undo' | 'redo', failure: unknown): void {
  const message = `The change is left half done: '${command.label}' could not be taken back after this failure: ${messageOf(failure)}`;
  if (step === 'undo' && !command.canUndo) throw new RollbackError([failure], message);
  try {
    command[step]();
  } catch (cause) {
    throw new RollbackError([failure, cause], message, { cause });
  }
}
