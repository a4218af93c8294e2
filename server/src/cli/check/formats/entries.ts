// Joins the problems that have one cause.
import { groupBy } from '../../../base/groups.js';
import { counted, listOf, quote } from '../../../base/wording.js';
import type { FileProblem } from '../report.js';

const ABSENCES = new Set(['unknown-package', 'unmapped-uri']);

/** One paragraph of a report for people. */
export interface Entry extends FileProblem {
  /** The further problems with this cause. */
  readonly others: readonly FileProblem[];
}

/** In the order of each cause's first problem. */
export function entriesOf(problems: readonly FileProblem[]): Entry[] {
  const groups = groupBy(problems, (problem) => {
    const { severity, code, cause } = problem;
    // A tool's packages and its libraries have one remedy, though not one code.
    return cause ? `${severity} ${cause.supply ? '' : code} ${cause.key}` : problem;
  });
  return [...groups.values()].map((group) => {
    const [first, ...others] = group;
    // The line of one document says nothing about what many lack.
    const excerpt = others.length > 0 && ABSENCES.has(first.code) ? undefined : first.excerpt;
    return { ...first, others, excerpt, message: supplyMessage(group) ?? first.message };
  });
}

/** One message for several things that one tool supplies. */
function supplyMessage(group: readonly FileProblem[]): string | undefined {
  const tool = group[0].cause?.supply?.tool;
  const uris = [...new Set(group.flatMap(({ cause }) => cause?.supply?.uri ?? []))];
  if (tool === undefined || uris.length < 2) return undefined;
  const examples = listOf(uris.slice(0, 2).map(quote));
  const what = `${counted(uris.length, 'metamodel or library', 'metamodels and libraries')} of ${tool} were not found`;
  const remedy = `Add an installation that has ${tool} to "bundles" in emf.config.json.`;
  return `${what}${uris.length > 2 ? ', such as' : ':'} ${examples}. What needs them is not checked. ${remedy}`;
}
