import { Command } from '../../server/src/edit/command.js';

interface Behaviour {
  refusal?: string;
  failsIn?: string;
  canUndo?: boolean;
}

/** Makes commands that write down each call. */
export class Journal {
  #calls: string[] = [];

  /** The calls since the last time that this was asked. */
  take(): string {
    return this.#calls.splice(0).join(', ');
  }

  command(name: string, { refusal, failsIn, canUndo = true }: Behaviour = {}): Command {
    const record = (step: string) => {
      if (step === failsIn) throw new Error(`${name} failed`);
      this.#calls.push(`${step} ${name}`);
    };
    return new (class extends Command {
      protected override prepare() {
        return refusal;
      }
      override execute() {
        record('execute');
      }
      override undo() {
        record('undo');
      }
      override redo() {
        record('redo');
      }
      override dispose() {
        record('dispose');
      }
      override get canUndo() {
        return canUndo;
      }
      override get result() {
        return [name];
      }
      override get affectedObjects() {
        return [name.toUpperCase()];
      }
    })(name, `does ${name}`);
  }
}
