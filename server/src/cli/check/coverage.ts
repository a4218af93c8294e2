// What a check could not look at, so that "no problems" is not taken for more than it means.
import { counted } from '../../base/wording.js';
import { annotationDetails } from '../../model/ecore-objects.js';
import { ECORE_NS, type EClass } from '../../model/metamodel.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { FileProblem } from './report.js';

export class Coverage {
  #withoutMetamodel = 0;
  #migrated = 0;
  #leadingOut = 0;
  #leftToJava = 0;
  /** By class key, for each class that has an instance or a subclass with one. */
  readonly #invariants = new Map<string, number>();

  add({ binding, isLegacy }: LoadedDocument, problems: readonly FileProblem[]): void {
    if ([...binding.types.packages.values()].includes(undefined)) this.#withoutMetamodel++;
    else if (isLegacy) this.#migrated++;
    if (problems.some(({ code }) => code === 'unmapped-uri')) this.#leadingOut++;
    if (problems.some(({ code }) => code === 'unchecked-reference')) this.#leftToJava++;
    for (const { role, eClass } of binding.shapes) {
      if (role !== Role.Object || !eClass || eClass.inferred || this.#invariants.has(eClass.key)) continue;
      for (const each of [eClass, ...eClass.eAllSuperTypes]) {
        if (!this.#invariants.has(each.key)) this.#invariants.set(each.key, invariantsOf(each));
      }
    }
  }

  /** Each completes "Not checked:". */
  get gaps(): string[] {
    const invariants = [...this.#invariants.values()].reduce((total, count) => total + count, 0);
    const gaps: [number, string][] = [
      [
        this.#withoutMetamodel,
        `classes and values without a metamodel, in ${counted(this.#withoutMetamodel, 'document')}`,
      ],
      [this.#migrated, `classes and values in ${counted(this.#migrated, 'document')} of an old format`],
      [this.#leadingOut, `references that leave the workspace, in ${counted(this.#leadingOut, 'document')}`],
      [
        this.#leftToJava,
        `references that need a tool's Java or metamodel, in ${counted(this.#leftToJava, 'document')}`,
      ],
      [invariants, `${counted(invariants, 'invariant')} that the metamodels state in OCL or Java`],
    ];
    return gaps.flatMap(([count, gap]) => (count > 0 ? gap : []));
  }
}

/** EMF has two forms: a name in an annotation, and an operation that takes a chain of diagnostics. */
function invariantsOf({ definition }: EClass): number {
  if (!definition) return 0;
  const named = annotationDetails(definition, ECORE_NS)?.constraints?.match(/\S+/g) ?? [];
  const operations = definition.objects('eOperations').filter((operation) => {
    const parameters = operation.objects('eParameters');
    return parameters.length === 2 && parameters[0].objects('eType').at(0)?.text('name') === 'EDiagnosticChain';
  });
  return named.length + operations.length;
}
