import { Command, CompoundCommand } from '../edit/command.js';
import { sortChanges, type TextChange } from '../resource/write/text-change.js';
import { WriteError } from '../resource/write/write-error.js';
import { LineIndex } from '../xml/line-index.js';
import { PlanRefusal, type DocumentEdit, type EditedText, type EditPlan } from './edit-plan.js';
import type { Reach } from './reach.js';

/** A part of a refactoring that works out edits. They are its result; it changes nothing itself. */
export class PlanStep extends Command {
  readonly #work: () => EditPlan;
  #plan: EditPlan | undefined;

  constructor(label: string, work: () => EditPlan) {
    super(label);
    this.#work = work;
  }

  override execute(): void {
    this.#plan = this.#work();
  }

  override undo(): void {
    this.#plan = undefined;
  }

  override get result(): readonly EditPlan[] {
    return this.#plan ? [this.#plan] : [];
  }
}

export interface RefactoringOptions {
  readonly label: string;
  readonly commands: readonly Command[];
  /** Throws a `PlanRefusal` for a plan that would do harm. It runs before the commands are undone. */
  readonly verify?: (plan: EditPlan) => void;
}

/** Commands on a private copy of the model, and the steps that turn their effect into edits. */
export class Refactoring extends CompoundCommand {
  readonly #reach: Reach;
  readonly #verify: RefactoringOptions['verify'];

  constructor(reach: Reach, { label, commands, verify }: RefactoringOptions) {
    super({ label, commands });
    this.#reach = reach;
    this.#verify = verify;
  }

  /** Executes it, joins the results into one plan, and undoes it. Throws a `PlanRefusal` that says why not. */
  toPlan(): EditPlan {
    if (this.refusal !== undefined) throw new PlanRefusal(this.refusal);
    this.#executeOrRefuse();
    try {
      const plan = this.#join(this.result.filter(isPlan));
      for (const { document } of plan.edits) this.#reach.requireEditable(document);
      this.#verify?.(plan);
      return plan;
    } finally {
      this.undo();
    }
  }

  #executeOrRefuse(): void {
    try {
      this.execute();
    } catch (error) {
      throw error instanceof WriteError ? new PlanRefusal(error.message, { cause: error }) : error;
    }
  }

  #join(plans: readonly EditPlan[]): EditPlan {
    const edits = new Map<string, DocumentEdit>();
    for (const { document, changes } of plans.flatMap((plan) => plan.edits)) {
      if (changes.length === 0) continue;
      this.#reach.requireCurrent(document);
      const key = document.uri.toString();
      const all = sortChanges([...(edits.get(key)?.changes ?? []), ...changes]);
      if (all.some(({ start }, index) => index > 0 && start < all[index - 1].end)) {
        const name = this.#reach.workspace.displayName(document.uri);
        throw new PlanRefusal(`Two parts of this change would edit the same text in ${name}.`);
      }
      edits.set(key, { document, changes: all });
    }
    return {
      edits: [...edits.values()],
      creations: plans.flatMap(({ creations = [] }) => creations),
      moves: plans.flatMap(({ moves = [] }) => moves),
      deletions: plans.flatMap(({ deletions = [] }) => deletions),
    };
  }
}

function isPlan(result: unknown): result is EditPlan {
  return typeof result === 'object' && result !== null && 'edits' in result;
}

/** An edit that keeps only the text alive, as a plan may span more documents than fit in memory when loaded. */
export function editOf(
  { uri, format, damage, tree: { text } }: Omit<EditedText, 'tree'> & { tree: { text: string } },
  changes: readonly TextChange[],
): DocumentEdit {
  let lines: LineIndex | undefined;
  const tree = {
    text,
    get lines(): LineIndex {
      return (lines ??= new LineIndex(text));
    },
  };
  return { document: { uri, format, damage, tree }, changes };
}
