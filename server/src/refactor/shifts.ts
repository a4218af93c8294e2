// References by index that an edit has turned to other elements: how they are found, shown and repaired.
import { counted, listOf, quote } from '../base/wording.js';
import { matchVersions } from '../compare/matcher.js';
import { Version } from '../compare/version.js';
import { describeObject } from '../model/label.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import { documentOf } from '../resource/document-objects.js';
import { segmentsOf } from '../resource/fragment/syntax.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { respellFragment } from '../resource/write/fragment-respelling.js';
import type { IndexedReference } from '../workspace/index/links.js';
import type { Workspace } from '../workspace/workspace.js';

const MOST_RELATED = 20;

/** What has become of one fragment. */
export interface Drift {
  /** What it led to, described. */
  readonly meant: string;
  /** The fragment that leads there now. Undefined if that object was removed. */
  readonly repaired: string | undefined;
  /** The element to show it at. Undefined if the fragment leads nowhere now, which is an error of its own. */
  readonly element: number | undefined;
}

export interface Shift extends Drift, IndexedReference {
  readonly fragment: string;
}

export function isByIndex(fragment: string): boolean {
  return fragment.startsWith('/') && /^\/\d|\.\d+(?=[/?]|$)/.test(fragment);
}

/** Compares where fragments lead in two versions of a document. */
export function driftBetween(before: LoadedDocument, now: LoadedDocument): (fragment: string) => Drift | undefined {
  const matching = matchVersions(new Version(before), new Version(now));
  return (fragment) => {
    const segments = segmentsOf(fragment) ?? [];
    const path = before.navigator.walk(segments);
    const isPlain = path.length === segments.length && path.every((each, at) => each.eContainer === path[at - 1]);
    const old = path.at(-1);
    if (!old || !isPlain || documentOf(old) !== before) return undefined;
    const [target, hit] = [matching.counterpartOf(old), now.navigator.resolve(fragment)];
    if (target ? target === hit : !matching.isRemoved(old.element)) return undefined;
    const meant = describeObject(old);
    if (!target) return { meant, repaired: undefined, element: documentOf(hit) === now ? hit?.element : undefined };
    const repaired = respellFragment(fragment, target, before.navigator, now.navigator, (each) =>
      matching.counterpartOf(each),
    );
    return { meant, repaired, element: target.element };
  };
}

/** One warning for all of them, at the first element concerned. */
export function shiftWarning(workspace: Workspace, { tree }: LoadedDocument, shifts: readonly Shift[]): Diagnostic[] {
  const severity = workspace.configuration.severity['shifted-index'] ?? 'warning';
  const [first] = shifts
    .filter(({ element }) => element !== undefined)
    .sort((a, b) => Number(a.element) - Number(b.element));
  if (severity === 'off' || first?.element === undefined) return [];
  const files = [...new Set(shifts.map(({ uri }) => workspace.displayName(uri)))];
  const where = listOf(files.length > 3 ? [...files.slice(0, 2), `${files.length - 2} other files`] : files);
  const fate = ({ fragment, meant, repaired }: Shift): string =>
    `${quote(fragment)} meant ${meant}, which ${repaired === undefined ? 'was removed' : `is now ${quote(repaired)}`}.`;
  const message = `An edit has shifted the targets of ${counted(shifts.length, 'reference')} by index, in ${where}. ${fate(first)} Apply the quick fix, or undo the edit.`;
  const span = tree.nameSpan(first.element);
  const relatedInformation = shifts
    .slice(0, MOST_RELATED)
    .map((shift) => ({ uri: shift.uri, range: shift.range, message: fate(shift) }));
  return [{ code: 'shifted-index', severity, message, span, range: tree.lines.rangeOf(span), relatedInformation }];
}
