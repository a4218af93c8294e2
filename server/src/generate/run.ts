import { messageOf } from '../io/io-error.js';
import type { EObject } from '../model/e-object.js';
import { classifiersOf } from '../model/ecore-objects.js';
import { describeObject } from '../model/label.js';
import type { Severity } from '../resource/diagnostic.js';
import type { GeneratorAdapter, GeneratorContext, GeneratorDiagnostic } from './adapter.js';
import type { Metamodel } from './metamodel.js';
import { OutputFiles } from './output/output-files.js';
import { placeOf } from './report.js';

interface Task {
  readonly adapter: GeneratorAdapter;
  readonly object: EObject;
}

/** Takes adapters through their steps, and collects what they produce. It touches no file. */
export class Run implements GeneratorContext {
  readonly output = new OutputFiles();
  readonly diagnostics: GeneratorDiagnostic[] = [];
  readonly tasks: Task[] = [];

  constructor(
    readonly target: string,
    private readonly metamodel: Metamodel,
  ) {}

  // Bound, so that a step may take its context apart.
  readonly isDependency = (object: EObject): boolean => this.metamodel.isDependency(object);
  readonly emit = this.output.emit.bind(this.output);
  readonly merge = this.output.merge.bind(this.output);
  readonly report = (severity: Severity, message: string, object?: EObject): void => {
    this.diagnostics.push({ severity, code: 'generator', message, ...placeOf(object) });
  };

  /** Finds which adapter works on which object, parents before children. */
  plan(adapters: readonly GeneratorAdapter[], packages: Iterable<EObject>): void {
    const seen = new Set<EObject>();
    const pending: (EObject | Task)[] = [...packages].flatMap((it) => [it, ...classifiersOf(it)]).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      if ('adapter' in next) this.tasks.push(next);
      else if (!seen.has(next)) {
        seen.add(next);
        for (const item of this.#expand(next, adapters).reverse()) pending.push(item);
      }
    }
  }

  /** `afterStep` may throw to end the run. */
  async execute(afterStep: (done: number, total: number, object: EObject) => Promise<void>): Promise<void> {
    const steps = (['preGenerate', 'generate', 'postGenerate'] as const).flatMap((step) =>
      (step === 'postGenerate' ? this.tasks.toReversed() : this.tasks)
        .filter(({ adapter }) => adapter[step])
        .map((task) => ({ ...task, step })),
    );
    for (const [index, { adapter, object, step }] of steps.entries()) {
      try {
        await adapter[step]?.(object, this);
      } catch (error) {
        this.#fail(object, error);
      }
      await afterStep(index + 1, steps.length, object);
    }
  }

  #expand(object: EObject, adapters: readonly GeneratorAdapter[]): (EObject | Task)[] {
    try {
      const willing = adapters.filter((adapter) => adapter.canGenerate(object, this.target));
      return [
        ...willing.flatMap((adapter) => adapter.parent?.(object) ?? []),
        ...willing.map((adapter) => ({ adapter, object })),
        ...willing.flatMap((adapter) => [...(adapter.children?.(object) ?? [])]),
      ];
    } catch (error) {
      this.#fail(object, error);
      return [];
    }
  }

  #fail(object: EObject, error: unknown): void {
    this.report('error', `Generating for ${describeObject(object)} failed: ${messageOf(error)}`, object);
  }
}
