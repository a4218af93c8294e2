// Brings a generator model up to date with its metamodel, and leaves the settings that it has alone.
import { listOf } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { isEcore, isOn, nameOf } from '../../model/ecore-objects.js';
import { describeObject } from '../../model/label.js';
import { wrappedBy } from '../../query/wrapped-element.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { element, printMarkup, type MarkupElement } from '../../resource/write/markup.js';
import { ReferenceSpeller } from '../../resource/write/reference-speller.js';
import { oppositeOf } from '../../validation/ecore/sound-targets.js';
import { membersOf, wrappingFeature } from '../../validation/gen-model.js';
import type { Fix, FixFinder } from './fix.js';

/** An Ecore class, the feature that holds its Gen elements, and theirs that leads back. Subclasses come first. */
const MIRRORS = [
  ['EEnum', 'genEnums', 'ecoreEnum'],
  ['EDataType', 'genDataTypes', 'ecoreDataType'],
  ['EClass', 'genClasses', 'ecoreClass'],
  ['EPackage', 'nestedGenPackages', 'ecorePackage'],
  ['ETypeParameter', 'genTypeParameters', 'ecoreTypeParameter'],
  ['EStructuralFeature', 'genFeatures', 'ecoreFeature'],
  ['EOperation', 'genOperations', 'ecoreOperation'],
  ['EParameter', 'genParameters', 'ecoreParameter'],
  ['EEnumLiteral', 'genEnumLiterals', 'ecoreEnumLiteral'],
] as const;

const mirrorOf = (member: EObject): (typeof MIRRORS)[number] | undefined =>
  MIRRORS.find(([className]) => isEcore(member, className));

function featureSettings(feature: EObject): Record<string, string> {
  const isChangeable = isOn(feature, 'changeable');
  const property: Record<string, string> = isChangeable ? {} : { property: 'Readonly' };
  if (!isEcore(feature, 'EReference')) return { ...property, createChild: 'false' };
  if (isOn(feature, 'containment')) return { property: 'None', children: 'true', createChild: String(isChangeable) };
  const opposite = oppositeOf(feature);
  const quiet = { notify: 'false', createChild: 'false' };
  if (opposite && isOn(opposite, 'containment')) return { property: 'None', ...quiet };
  return { ...property, ...quiet, ...(isChangeable && { propertySortChoices: 'true' }) };
}

/** What the Gen element of a new member starts with. */
function settingsFor(member: EObject): Record<string, string> {
  if (isEcore(member, 'EStructuralFeature')) return featureSettings(member);
  if (isEcore(member, 'EEnum')) return { typeSafeEnumCompatible: 'false' };
  if (isEcore(member, 'EClass')) return isOn(member, 'abstract') ? { image: 'false' } : {};
  if (!isEcore(member, 'EPackage')) return {};
  return { prefix: nameOf(member).replace(/^./, (first) => first.toUpperCase()), disposableProviderFactory: 'true' };
}

/** The Gen elements of a member and of all that it holds. */
function markupFor(editor: DocumentEditor, speller: ReferenceSpeller, top: EObject): MarkupElement[] {
  const found: MarkupElement[] = [];
  const pending: [EObject, MarkupElement['children']][] = [[top, found]];
  for (const [member, siblings] of pending) {
    const [className, holder, back] = mirrorOf(member) ?? [];
    if (!holder || !back || member.eIsProxy) continue;
    const type = className === 'EStructuralFeature' ? `${editor.namespaces.typeName(member.eClass)} ` : '';
    const markup = element(holder, [...Object.entries(settingsFor(member)), [back, type + speller.word(member)]]);
    siblings.push(markup);
    for (const inner of membersOf(member)) pending.push([inner, markup.children]);
  }
  return found;
}

function additions(gen: EObject): Fix[] {
  const wrapped = wrappedBy(gen);
  const members = wrapped ? membersOf(wrapped) : [];
  const gens = new Map(gen.eContents.map((child) => [wrappedBy(child), child]));
  const missing = members.filter((member) => !member.eIsProxy && !gens.has(member));
  if (missing.length === 0) return [];
  const edit = (editor: DocumentEditor): void => {
    const speller = new ReferenceSpeller(editor.document);
    for (const member of missing) {
      const mirror = mirrorOf(member);
      const feature = mirror && gen.feature(mirror[1]);
      if (!feature) continue;
      const next = members.slice(members.indexOf(member)).find((each) => gens.has(each) && mirrorOf(each) === mirror);
      const before = (next && gens.get(next)?.element) ?? editor.placeFor(gen.element, feature);
      for (const markup of markupFor(editor, speller, member))
        editor.insertChild(gen.element, printMarkup(markup, editor.style, { wraps: false }), before);
    }
  };
  return [{ title: `Add ${listOf(missing.map(describeObject))} to the generator model`, edit }];
}

function removal({ eClass, element }: EObject): Fix {
  return { title: `Remove this ${eClass.name}`, edit: (editor) => editor.removeElement(element) };
}

/** Whether its element belongs elsewhere, or has an earlier Gen element. */
function isSurplus(gen: EObject): boolean {
  const [wrapped, parent] = [wrappedBy(gen), gen.eContainer];
  const owner = parent && wrappedBy(parent);
  if (!wrapped || !owner) return false;
  return !membersOf(owner).includes(wrapped) || parent.eContents.find((each) => wrappedBy(each) === wrapped) !== gen;
}

export const staleGenModelFixes: FixFinder = (context, document, { span }) => {
  const gen = context.wantsOnlySafe ? undefined : document.objectAround(document.tree.elementAt(span.start));
  return !gen ? [] : isSurplus(gen) ? [removal(gen)] : additions(gen);
};

/** For a Gen element whose Ecore element has been deleted. */
export const lostGenElementFixes: FixFinder = (_, document, { span }) => {
  const reference = document.referenceAt(span.start);
  const gen = reference && document.objectAround(reference.owner);
  return gen?.eContainer && reference?.feature && reference.feature === wrappingFeature(gen.eClass)
    ? [removal(gen)]
    : [];
};
