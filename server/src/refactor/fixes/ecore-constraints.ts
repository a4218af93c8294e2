// Mends for the constraints of Ecore. Each changes what a metamodel means, so none is safe.
import { ecoreClass } from '../../model/builtin/index.js';
import type { EObject } from '../../model/e-object.js';
import { isEcore, nameOf } from '../../model/ecore-objects.js';
import { ECORE_NS } from '../../model/metamodel.js';
import { documentOf } from '../../resource/document-objects.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import type { Namespaces } from '../../resource/write/namespaces.js';
import { ReferenceSpeller } from '../../resource/write/reference-speller.js';
import type { ValidationCode } from '../../validation/codes.js';
import { containingClass, oppositeOf, qualified } from '../../validation/ecore/sound-targets.js';
import { NONE } from '../../xml/xml-tree.js';
import type { Fix, FixFinder } from './fix.js';

type Mend = (object: EObject, document: LoadedDocument, offset: number) => Fix | undefined;

/** What an `eType` says for text. */
export function stringType(namespaces: Namespaces): string {
  return `${namespaces.typeName(ecoreClass('EDataType'))} ${ECORE_NS}#//EString`;
}

/** A namespace that stands in until the user chooses one. */
export function placeholderNamespace(packageName: string): string {
  return `http://example.com/${encodeURIComponent(packageName)}`;
}

/** Sets a single reference as an attribute, however it was written before. */
function pointAt(editor: DocumentEditor, owner: EObject, featureName: string, target: EObject): void {
  const { document, namespaces } = editor;
  const feature = owner.feature(featureName);
  for (const child of document.tree.children(owner.element))
    if (document.shapeOf(child).feature === feature) editor.removeElement(child);
  editor.setAttribute(owner.element, featureName, new ReferenceSpeller(document).word(target, feature, namespaces));
}

function set(name: string, value: string): Mend {
  return ({ element }) => ({
    title: `Set ${name}="${value}"`,
    edit: (editor) => editor.setAttribute(element, name, value),
  });
}

function remove(name: string): Mend {
  return ({ element }, { tree }) => {
    const attribute = tree.attribute(element, name);
    return attribute === NONE
      ? undefined
      : { title: `Remove ${name}`, edit: (editor) => editor.removeAttribute(attribute) };
  };
}

/** Gives a package what it lacks, made from its name. */
function supply(name: string, valueFor: (packageName: string) => string): Mend {
  return (ePackage, ...place) => {
    const packageName = nameOf(ePackage);
    return packageName && !ePackage.text(name) ? set(name, valueFor(packageName))(ePackage, ...place) : undefined;
  };
}

/** The other end, if that is another reference and names this one in turn. */
function partnerOf(reference: EObject): EObject | undefined {
  const opposite = oppositeOf(reference);
  return opposite && opposite !== reference && oppositeOf(opposite) === reference ? opposite : undefined;
}

/** A pair is parted at both ends, or the other would be left one-sided. */
const removeOpposite: Mend = (reference, document, offset) => {
  const here = remove('eOpposite')(reference, document, offset);
  const partner = partnerOf(reference);
  const home = documentOf(partner);
  if (!here || !partner || !home) return here;
  const there = remove('eOpposite')(partner, home, offset);
  return (
    there && {
      title: 'Remove eOpposite at both ends',
      edit(editor, plan) {
        here.edit(editor, plan);
        there.edit(plan.editorOf(home), plan);
      },
    }
  );
};

const returnOpposite: Mend = (reference) => {
  const opposite = oppositeOf(reference);
  const home = documentOf(opposite);
  if (!opposite || !home || partnerOf(opposite)) return undefined;
  return {
    title: `Make ${qualified(reference)} the opposite of ${qualified(opposite)}`,
    edit: (_, plan) => pointAt(plan.editorOf(home), opposite, 'eOpposite', reference),
  };
};

const typeByOpposite: Mend = (reference, { tree }) => {
  const opposite = oppositeOf(reference);
  const type = opposite && containingClass(opposite);
  if (!type || tree.attribute(reference.element, 'eType') === NONE) return undefined;
  return { title: `Set the type to ${nameOf(type)}`, edit: (editor) => pointAt(editor, reference, 'eType', type) };
};

const typeAsText: Mend = (typed) =>
  isEcore(typed, 'EReference')
    ? undefined
    : {
        title: 'Set the type to EString',
        edit: (editor) => editor.setAttribute(typed.element, 'eType', stringType(editor.namespaces)),
      };

const removeRepeat: Mend = (_, document, offset) => {
  const reference = document.referenceAt(offset);
  if (reference?.feature?.name !== 'eSuperTypes') return undefined;
  return { title: 'Remove the repeated supertype', edit: (editor) => editor.removeReference(reference) };
};

const MENDS: Partial<Record<ValidationCode, readonly Mend[]>> = {
  'consistent-opposite-not-matching': [returnOpposite, removeOpposite],
  'consistent-opposite-not-from-type': [typeByOpposite, removeOpposite],
  'consistent-opposite-bad-transient': [remove('transient'), removeOpposite],
  'consistent-opposite-both-containment': [remove('containment')],
  'single-container': [remove('upperBound')],
  'consistent-unique': [remove('unique')],
  'interface-is-abstract': [set('abstract', 'true'), remove('interface')],
  'at-most-one-id': [remove('iD')],
  'consistent-super-types-duplicate': [removeRepeat],
  'no-repeating-void': [remove('upperBound')],
  'valid-type': [typeAsText],
  'valid-lower-bound': [remove('lowerBound')],
  'valid-upper-bound': [set('upperBound', '-1'), remove('upperBound')],
  'consistent-bounds': [set('upperBound', '-1'), remove('lowerBound')],
  'valid-default-value-literal': [remove('defaultValueLiteral')],
  'consistent-transient': [set('transient', 'true')],
  'well-formed-ns-uri': [supply('nsURI', placeholderNamespace)],
  'well-formed-ns-prefix': [supply('nsPrefix', (name) => name)],
};

function finderOf(mends: readonly Mend[]): FixFinder {
  return (context, document, { span }) => {
    const object = context.wantsOnlySafe ? undefined : document.objectAround(document.tree.elementAt(span.start));
    return object ? mends.flatMap((mend) => mend(object, document, span.start) ?? []) : [];
  };
}

/** By diagnostic code. */
export const ECORE_FINDERS = Object.fromEntries(
  Object.entries(MENDS).map(([code, mends]) => [code, [finderOf(mends)]]),
);
