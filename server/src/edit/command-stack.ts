import { executeOrDispose, refusalOf, RollbackError } from './command-steps.js';
import { CommandError, type Command } from './command.js';

export interface CommandStackEvent {
  readonly kind: 'execute' | 'undo' | 'redo' | 'flush' | 'save';
  /** Absent for `flush` and `save`. */
  readonly command?: Command;
}

/** The history of executed commands. It disposes of those that it drops. */
export class CommandStack {
  readonly #done: Command[] = [];
  /** The next to redo is the last. */
  readonly #undone: Command[] = [];
  readonly #listeners = new Set<(event: CommandStackEvent) => void>();
  /** How many commands were done at the last save; undefined once no undo or redo can lead back there. */
  #savePoint: number | undefined = 0;
  #mostRecentCommand: Command | undefined;

  get undoCommand(): Command | undefined {
    return this.#done.at(-1);
  }

  get redoCommand(): Command | undefined {
    return this.#undone.at(-1);
  }

  /** The command last executed, undone or redone. */
  get mostRecentCommand(): Command | undefined {
    return this.#mostRecentCommand;
  }

  get canUndo(): boolean {
    return this.undoCommand?.canUndo ?? false;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /** Whether the state differs from that at the last `saveIsDone`. */
  get isSaveNeeded(): boolean {
    return this.#savePoint !== this.#done.length;
  }

  /** Executes a command and forgets what could be redone. Throws `CommandError` with the reason if the command refuses. */
  execute(command: Command): void {
    const refusal = refusalOf(command);
    if (!this.#attempt(() => executeOrDispose(command))) throw new CommandError(refusal);
    if (this.#savePoint !== undefined && this.#savePoint > this.#done.length) this.#savePoint = undefined;
    for (const dropped of this.#undone.splice(0)) dropped.dispose();
    this.#done.push(command);
    this.#notify({ kind: 'execute', command });
  }

  /** Returns false if there is nothing that can be undone. */
  undo(): boolean {
    return this.canUndo && this.#move('undo', this.#done, this.#undone);
  }

  /** Returns false if there is nothing to redo. */
  redo(): boolean {
    return this.canRedo && this.#move('redo', this.#undone, this.#done);
  }

  /** Forgets the history. Unsaved changes still need saving. */
  flush(): void {
    this.#savePoint = this.isSaveNeeded ? undefined : 0;
    this.#mostRecentCommand = undefined;
    for (const command of [...this.#done.splice(0), ...this.#undone.splice(0)]) command.dispose();
    this.#notify({ kind: 'flush' });
  }

  /** Marks the present state as the saved one. */
  saveIsDone(): void {
    this.#savePoint = this.#done.length;
    this.#notify({ kind: 'save' });
  }

  /** Calls `listener` after each change to the stack, until the returned function is called. */
  addListener(listener: (event: CommandStackEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  #move(kind: 'undo' | 'redo', from: Command[], to: Command[]): true {
    const command = from[from.length - 1];
    this.#attempt(() => command[kind]());
    from.pop();
    to.push(command);
    this.#notify({ kind, command });
    return true;
  }

  /** A failure that was rolled back leaves the history true. After one that was not, it no longer fits the state. */
  #attempt<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (failure) {
      if (failure instanceof RollbackError) {
        this.#savePoint = undefined;
        this.flush();
      }
      throw failure;
    }
  }

  #notify(event: CommandStackEvent): void {
    this.#mostRecentCommand = event.command ?? this.#mostRecentCommand;
    for (const listener of [...this.#listeners]) listener(event);
  }
}
