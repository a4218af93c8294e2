// Misspelt IDs and steps in fragments.
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { GENERATED_ID } from '../../model/identifiers.js';
import type { NameIndex } from '../../resource/fragment/name-index.js';
import { parseStep, printStep, segmentsOf, withoutLabel } from '../../resource/fragment/syntax.js';
import { isBareFragment, type WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { Fix, FixContext, FixFinder } from './fix.js';
import { suits } from './reference-helpers.js';
import { Vocabulary } from './spelling.js';
import { vetted } from './certainty.js';

/** Generated IDs of neighbours may differ in a single letter, so there are no slips among them. */
function idsOf({ binding }: LoadedDocument): Vocabulary {
  return new Vocabulary([...binding.xmiIds.ids(), ...binding.attributeIds.ids()], (id) => !GENERATED_ID.test(id));
}

function childNamesOf({ names }: NameIndex): Vocabulary {
  return new Vocabulary(names);
}

function featureNamesOf({ features }: EObject): Vocabulary {
  return new Vocabulary(features.map(({ name }) => name));
}

/** With the fragment that it leaves. */
type FragmentFix = Fix & { readonly fragment: string };

function idFixes(
  context: FixContext,
  home: LoadedDocument,
  reference: WrittenReference,
  fragment: string,
): FragmentFix[] {
  const id = withoutLabel(fragment);
  const fits = (other: string): boolean => suits(reference, home.navigator.resolve(other));
  // Without a metamodel, a bare word may be no reference at all.
  const isSure = !(reference.feature?.inferred && isBareFragment(reference));
  return context
    .cached(idsOf, home)
    .correct(context, id, fits)
    .map(({ name, isSafe }) => ({
      title: `Change ${quote(id)} to ${quote(name)}`,
      fragment: name,
      isSafe: isSafe && isSure && context.workspace.index.holdersOfId(id).length === 0,
      edit: (editor) => editor.setFragment(reference, name + fragment.slice(id.length)),
    }));
}

function stepFixes(
  context: FixContext,
  home: LoadedDocument,
  reference: WrittenReference,
  segments: string[],
): FragmentFix[] {
  const { navigator } = home;
  const reached = navigator.walk(segments);
  const container = reached.at(-1);
  const at = reached.length;
  if (!container || at >= segments.length) return [];
  const step = parseStep(segments[at]);
  if (step.kind === 'malformed' || step.kind === 'annotation') return [];
  const pathWith = (segment: string): string => `/${segments.with(at, segment).join('/')}`;
  const leadsHome = (segment: string): boolean => suits(reference, navigator.resolve(pathWith(segment)));
  const fixOf = (segment: string, isSafe: boolean): FragmentFix => ({
    fragment: pathWith(segment),
    title: `Change ${quote(segments[at])} to ${quote(segment)}`,
    isSafe,
    edit: (editor) => editor.setStep(reference, at, segment),
  });

  const isByFeature = step.kind === 'feature' || step.kind === 'keys';
  if (isByFeature && navigator.featureOf(container, step.feature)) {
    // The feature is right, so an index is missing or has no place.
    if (step.kind === 'keys') return [];
    const segment = printStep({ ...step, index: step.index === undefined ? 0 : undefined });
    return leadsHome(segment) ? [fixOf(segment, false)] : [];
  }
  const withName = (name: string): string => printStep(isByFeature ? { ...step, feature: name } : { ...step, name });
  const vocabulary = isByFeature
    ? context.cached(featureNamesOf, container)
    : context.cached(childNamesOf, navigator.namesIn(container));
  const written = isByFeature ? step.feature : (step.name ?? '');
  const whole = vocabulary.correct(context, written, (name) => leadsHome(withName(name)));
  if (whole.length > 0) return whole.map(({ name, isSafe }) => fixOf(withName(name), isSafe));
  // A later step may be wrong too.
  return at === segments.length - 1
    ? []
    : vocabulary.correct(context, written).map(({ name }) => fixOf(withName(name), false));
}

export const fragmentFixes: FixFinder = (context, document, { span }) => {
  const reference = document.referenceAt(span.start);
  const fragment = reference && document.fragmentOf(reference);
  const home = reference && document.links.targetDocumentOf(reference);
  if (!reference || !fragment || !home) return [];
  const segments = segmentsOf(fragment);
  const fixes = segments ? stepFixes(context, home, reference, segments) : idFixes(context, home, reference, fragment);
  return fixes.map((fix) => vetted(context, document, fix, [[reference, home.navigator.resolve(fix.fragment)]]));
};
