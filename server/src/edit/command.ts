// CompoundCommand lives here too: `chain` needs it, and a subclass cannot be loaded through a cycle of modules.
import { executeOrDispose, refusalOf, runAllOrNone } from './command-steps.js';

/**
 * A change that can be tested, made, undone and redone. Ask `canExecute` before `execute`, and `canUndo` before `undo`.
 * A command that throws must leave things as it found them.
 */
export abstract class Command {
  #label: string | undefined;
  #description: string | undefined;
  #prepared: { readonly refusal: string | undefined } | undefined;

  constructor(label?: string, description?: string) {
    this.#label = label;
    this.#description = description;
  }

  /** A short name, as for an Undo menu. */
  get label(): string {
    return this.#label ?? this.defaultLabel;
  }

  set label(label: string) {
    this.#label = label;
  }

  get description(): string {
    return this.#description ?? this.defaultDescription;
  }

  set description(description: string) {
    this.#description = description;
  }

  get canExecute(): boolean {
    return this.refusal === undefined;
  }

  /** Why the command cannot execute. It is worked out once, since executing changes what it depends on. */
  get refusal(): string | undefined {
    return (this.#prepared ??= { refusal: this.prepare() }).refusal;
  }

  abstract execute(): void;

  get canUndo(): boolean {
    return true;
  }

  abstract undo(): void;

  /** Makes the change again after `undo`. Override it where executing a second time would not give the same state. */
  redo(): void {
    this.execute();
  }

  /** What the command produced. Meaningful after `execute` or `redo`. */
  get result(): readonly unknown[] {
    return [];
  }

  /** What to select to show the effect of the latest `execute`, `undo` or `redo`. */
  get affectedObjects(): readonly unknown[] {
    return [];
  }

  /** Tells the command that it will not be used again. */
  dispose(): void {
    // Most commands hold nothing that needs releasing.
  }

  /** A command that runs this one and then `next`. */
  chain(next: Command): Command {
    return new CompoundCommand({ commands: [this, next] });
  }

  /** Override to check the preconditions: returns why the command cannot execute, or undefined if it can. */
  protected prepare(): string | undefined {
    return undefined;
  }

  protected get defaultLabel(): string {
    return 'Change';
  }

  protected get defaultDescription(): string {
    return this.label;
  }
}

/** Thrown when a command is run although it cannot execute, or undone although it cannot be. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

/** Stands for a change that cannot be made, and says why. */
export class UnexecutableCommand extends Command {
  static readonly INSTANCE = new UnexecutableCommand('There is nothing to do.');
  readonly #reason: string;

  constructor(reason: string, label?: string) {
    super(label);
    this.#reason = reason;
  }

  protected override prepare(): string {
    return this.#reason;
  }

  override execute(): never {
    throw new CommandError(this.#reason);
  }

  override get canUndo(): boolean {
    return false;
  }

  override undo(): never {
    throw new CommandError(`'${this.label}' was never executed, so it cannot be undone.`);
  }
}

export interface CompoundCommandOptions {
  readonly label?: string;
  readonly description?: string;
  readonly commands?: Iterable<Command>;
  /** Default: `MERGE_COMMAND_ALL`. */
  readonly resultIndex?: number;
}

/** Runs several commands as one. When a part throws, the parts before it are taken back and its error is rethrown. */
export class CompoundCommand extends Command {
  /** As `resultIndex`: the last part speaks for the whole. */
  static readonly LAST_COMMAND_ALL = -1;
  /** As `resultIndex`: results and affected objects are those of all parts; the label is the last part's. */
  static readonly MERGE_COMMAND_ALL = -2;

  /** Which part gives the result, the affected objects and, unless they are set, the label and description. */
  readonly resultIndex: number;
  readonly #commands: Command[];

  constructor({ label, description, commands = [], resultIndex }: CompoundCommandOptions = {}) {
    super(label, description);
    this.#commands = [...commands];
    this.resultIndex = resultIndex ?? CompoundCommand.MERGE_COMMAND_ALL;
  }

  get commandList(): readonly Command[] {
    return this.#commands;
  }

  get isEmpty(): boolean {
    return this.#commands.length === 0;
  }

  append(command: Command): void {
    this.#commands.push(command);
  }

  /** Appends a command that can execute, and disposes of one that cannot. */
  appendIfCanExecute(command: Command): boolean {
    const { canExecute } = command;
    if (canExecute) this.append(command);
    else command.dispose();
    return canExecute;
  }

  /** Executes a command now and appends it. One that cannot execute is disposed of; so is one that throws. */
  appendAndExecute(command: Command): boolean {
    if (!executeOrDispose(command)) return false;
    this.append(command);
    return true;
  }

  /** The simplest command with the same effect. Unless that is this one, this one is disposed of. */
  unwrap(): Command {
    if (this.#commands.length > 1) return this;
    const only = this.#commands.pop();
    this.dispose();
    return only ?? UnexecutableCommand.INSTANCE;
  }

  /** Not remembered, so that a part appended later still counts. */
  override get refusal(): string | undefined {
    return this.prepare();
  }

  protected override prepare(): string | undefined {
    if (this.isEmpty) return UnexecutableCommand.INSTANCE.refusal;
    const refusing = this.#commands.find((command) => !command.canExecute);
    return refusing && refusalOf(refusing);
  }

  override execute(): void {
    runAllOrNone(this.#commands, 'execute');
  }

  override get canUndo(): boolean {
    return this.#commands.every((command) => command.canUndo);
  }

  override undo(): void {
    runAllOrNone(this.#commands.toReversed(), 'undo');
  }

  override redo(): void {
    runAllOrNone(this.#commands, 'redo');
  }

  override get result(): readonly unknown[] {
    return this.#speakers.flatMap((command) => command.result);
  }

  override get affectedObjects(): readonly unknown[] {
    return this.#speakers.flatMap((command) => command.affectedObjects);
  }

  override dispose(): void {
    for (const command of this.#commands) command.dispose();
  }

  protected override get defaultLabel(): string {
    return this.#speakers.at(-1)?.label ?? super.defaultLabel;
  }

  protected override get defaultDescription(): string {
    return this.#speakers.at(-1)?.description ?? super.defaultDescription;
  }

  /** The parts that `resultIndex` selects. */
  get #speakers(): readonly Command[] {
    if (this.resultIndex === CompoundCommand.MERGE_COMMAND_ALL) return this.#commands;
    if (this.resultIndex === CompoundCommand.LAST_COMMAND_ALL) return this.#commands.slice(-1);
    return this.resultIndex in this.#commands ? [this.#commands[this.resultIndex]] : [];
  }
}
