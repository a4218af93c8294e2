// Says how the values of a feature have changed.
import { groupBy } from '../../base/groups.js';
import { listOf, quote } from '../../base/wording.js';
import type { Value } from '../../compare/diff/values.js';
import { diffLines } from '../../compare/merge/lines.js';
import { NONE } from '../../xml/xml-tree.js';
import type { Names } from './names.js';

/** A feature's values in one version. */
export interface Values {
  readonly names: Names;
  readonly values: readonly Value[];
}

const LONGEST_INLINE = 100;
const CONTEXT = 30;

function show(names: Names, value: Value): string {
  return value.ordinal !== NONE || value.isWord ? names.textOf(value) : quote(value.text);
}

/** The values that the other list lacks, or has less often. */
function missingFrom(others: readonly Value[], values: readonly Value[]): Value[] {
  const left = groupBy(others, ({ key }) => key);
  return values.filter(({ key }) => !left.get(key)?.pop());
}

/** What follows the feature's name, and for a long text its changed lines. */
export function wordValues(before: Values, after: Values): { words: string; lines?: string[] } {
  if (before.values.length > 1 || after.values.length > 1) {
    const parts = [
      ['gained', missingFrom(before.values, after.values).map((value) => show(after.names, value))] as const,
      ['lost', missingFrom(after.values, before.values).map((value) => show(before.names, value))] as const,
    ].flatMap(([verb, items]) => (items.length > 0 ? `${verb} ${listOf(items)}` : []));
    return { words: parts.join('; ') || 'reordered' };
  }
  const [old, current] = [before.values.at(0), after.values.at(0)];
  const isLong = (value?: Value): boolean =>
    value?.ordinal === NONE && (value.text.length > LONGEST_INLINE || /[\r\n\t]/.test(value.text));
  if (isLong(old) || isLong(current)) {
    const lines = changedLines(old?.text, current?.text);
    return lines.length > 0 ? { words: 'changed', lines } : { words: 'changed in its line ends' };
  }
  if (!old || !current)
    return {
      words: current ? `set to ${show(after.names, current)}` : `unset (was ${old && show(before.names, old)})`,
    };
  const [from, to] = [show(before.names, old), show(after.names, current)];
  if (from !== to) return { words: `${from} → ${to}` };
  return { words: `${from} (${before.names.placeOf(old)}) → ${to} (${after.names.placeOf(current)})` };
}

function changedLines(...texts: [string | undefined, string | undefined]): string[] {
  const [olds, currents] = texts.map((text) => text?.split(/\r\n?|\n/) ?? []);
  return diffLines(olds, currents).flatMap(({ old, current }) => {
    let [removed, added] = [olds.slice(old.start, old.end), currents.slice(current.start, current.end)];
    if (removed.length === 1 && added.length === 1) [removed, added] = aroundChange(removed[0], added[0]);
    return [...removed.map((line) => `- ${line}`), ...added.map((line) => `+ ${line}`)];
  });
}

/** Two long lines, without most of what they share at either end. */
function aroundChange(a: string, b: string): string[][] {
  const shortest = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shortest && a[start] === b[start]) start++;
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [head, tail] = [start, end].map((shared) => (shared > 2 * CONTEXT ? shared - CONTEXT : 0));
  return [a, b].map((line) => [
    `${head ? '…' : ''}${line.slice(head, line.length - tail).toWellFormed()}${tail ? '…' : ''}`,
  ]);
}
