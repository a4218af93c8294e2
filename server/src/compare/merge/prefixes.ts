// EMF numbers clashing prefixes in the order of their use, so an edit may give `tool` to another namespace. Text from
// the two sides fits together only once each namespace has one prefix in all three versions.
import { Special } from '../../resource/load/namespace-scope.js';
import { applyChanges, type TextChange } from '../../resource/write/text-change.js';
import { NONE, ROOT, type Span } from '../../xml/xml-tree.js';
import type { Version } from '../version.js';
import { winnerOf } from './side.js';

const DECLARATION = 'xmlns:';

/** For the base, ours and theirs: its text with the common prefixes, or undefined if it has them. */
export function withCommonPrefixes(versions: readonly Version[]): (string | undefined)[] {
  // Such formats also have prefixes in values, where we cannot tell them from text.
  if (versions.some(({ document }) => document.dialect?.isPlainXml)) return [];
  const declared = versions.map((version) => prefixesOf(version, versions[0]));
  const wanted = [...new Set([1, 2, 0].flatMap((at) => [...declared[at].keys()]))].map((namespace) => {
    const [old, our, their] = declared.map((prefixes) => prefixes.get(namespace));
    const prefix = (winnerOf(old, our, their) === 'theirs' ? their : our) ?? our ?? their ?? old;
    return { namespace, prefix: prefix as string, isNew: prefix !== old };
  });
  const common = new Map<string, string>();
  const taken = new Set<string>();
  const isWanted = new Set(wanted.map(({ prefix }) => prefix));
  for (const { namespace, prefix } of wanted.sort((a, b) => Number(b.isNew) - Number(a.isNew))) {
    let free = prefix;
    for (let number = 1; taken.has(free) || (free !== prefix && isWanted.has(free)); number++)
      free = `${prefix}_${number}`;
    taken.add(free);
    common.set(namespace, free);
  }
  return versions.map((version, at) => {
    const renamed = [...declared[at]].map(([namespace, prefix]) => [prefix, common.get(namespace) as string] as const);
    const changed = new Map(renamed.filter(([old, current]) => old !== current));
    return changed.size > 0 ? withPrefixes(version, changed) : undefined;
  });
}

/** By prefix, the namespaces that the root declares. */
function declarationsOf({ tree }: Version): Map<string, string> {
  const declarations = new Map<string, string>();
  for (let attribute = 0; attribute < tree.attributeCount && tree.ownerOf(attribute) === ROOT; attribute++) {
    const name = tree.attributeName(attribute);
    if (name.startsWith(DECLARATION)) declarations.set(name.slice(DECLARATION.length), tree.value(attribute));
  }
  return declarations;
}

/** By namespace. One that a side has renamed, as a new version of a metamodel does, goes by the base's name. */
function prefixesOf(version: Version, base: Version): Map<string, string> {
  const [olds, currents] = [declarationsOf(base), declarationsOf(version)];
  const prefixes = new Map<string, string>();
  for (const [prefix, namespace] of currents) {
    const old = olds.get(prefix);
    const isReplaced =
      old !== undefined && ![...currents.values()].includes(old) && ![...olds.values()].includes(namespace);
    const withoutNumbers = (text: string): string => text.replace(/[\d.]+/g, '');
    const hasSameClass = (): boolean => {
      const [before, after] = [base, version].map((each) => qualifiedNamesIn(each).map((span) => each.slice(span)));
      const used = new Set(before.filter((name) => name.startsWith(`${prefix}:`)));
      return after.some((name) => used.has(name));
    };
    const key = isReplaced && (withoutNumbers(old) === withoutNumbers(namespace) || hasSameClass()) ? old : namespace;
    // A second prefix for one namespace stays apart from the first.
    prefixes.set(prefixes.has(key) ? `${key} ${prefix}` : key, prefix);
  }
  return prefixes;
}

/** The names of elements, attributes and types. */
function qualifiedNamesIn({ tree, document }: Version): Span[] {
  const names: Span[] = [];
  for (let element = ROOT; element < tree.elementCount; element++) {
    const name = tree.nameSpan(element);
    const endTag = tree.endTagStart[element] + '</'.length;
    const type = document.specialAttribute(element, Special.Type);
    names.push(name, ...(type === NONE ? [] : [tree.valueSpan(type)]));
    if (endTag < tree.end[element]) names.push({ start: endTag, end: endTag + name.end - name.start });
  }
  for (let attribute = 0; attribute < tree.attributeCount; attribute++) names.push(tree.attributeNameSpan(attribute));
  for (const { qualifier } of document.references) if (qualifier) names.push(qualifier);
  return names;
}

function withPrefixes(version: Version, prefixes: ReadonlyMap<string, string>): string {
  const changes = qualifiedNamesIn(version).flatMap((span): TextChange[] => {
    const [first, second] = version.slice(span).split(':') as [string, string?];
    const prefix = second === undefined ? undefined : prefixes.get(first === 'xmlns' ? second : first);
    if (prefix === undefined) return [];
    return [{ ...span, text: first === 'xmlns' ? DECLARATION + prefix : `${prefix}:${second}` }];
  });
  return applyChanges(version.tree.text, changes);
}
