// What can be added at a place in a document. Listing is cheap; the choices may load every metamodel.
import { ecoreClass } from '../../model/builtin/index.js';
import type { EObject } from '../../model/e-object.js';
import { classifiersOf, isEcore, isOn, nameOf, packagesOf } from '../../model/ecore-objects.js';
import { EClass, ECORE_NS, type EStructuralFeature } from '../../model/metamodel.js';
import type { EditPlan } from '../../refactor/edit-plan.js';
import { skipIndentation } from '../../refactor/element-actions.js';
import { placeholderNamespace } from '../../refactor/fixes/ecore-constraints.js';
import { PlanBuilder, type Fix } from '../../refactor/fixes/fix.js';
import { packagesKnownTo } from '../../resource/definitions.js';
import { documentOf } from '../../resource/document-objects.js';
import { Role } from '../../resource/load/shape.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { printMarkup, sortDeclarations, xmlDeclaration, type MarkupElement } from '../../resource/write/markup.js';
import { declarationName, Namespaces } from '../../resource/write/namespaces.js';
import { ReferenceSpeller } from '../../resource/write/reference-speller.js';
import { TextStyle } from '../../resource/write/text-style.js';
import { URI } from '../../uri/uri.js';
import { Hierarchy } from '../../validation/ecore/hierarchy.js';
import { containingClass, erasedType } from '../../validation/ecore/sound-targets.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { classesFor, concreteClassesOf } from '../completion/known-classes.js';
import { writableFeatures } from '../completion/writable-features.js';
import { freeName, NewObjects, type Values } from './new-objects.js';

export interface Choice {
  readonly label: string;
  plan(): EditPlan;
}

export interface Addition {
  /** It ends in an ellipsis if the user may have to choose. */
  readonly title: string;
  readonly createsFile?: boolean;
  choices(): Choice[];
}

function editing(document: LoadedDocument, label: string, edit: Fix['edit']): Choice {
  return { label, plan: () => PlanBuilder.plan(`Add ${label}`, document, [{ title: label, edit }]) };
}

const lowerFirst = (name: string): string => name.replace(/^./, (first) => first.toLowerCase());

function pluralOf(name: string): string {
  return /(s|x|z|ch|sh)$/.test(name) ? `${name}es` : `${name.replace(/(?<=[^aeiou])y$/, 'ie')}s`;
}

/** The objects whose names a new child of the parent must avoid. */
function namesakesIn(parent: EObject): readonly EObject[] {
  return isEcore(parent, 'EClass') ? [...new Hierarchy().allFeatures(parent), ...parent.eContents] : parent.eContents;
}

/** It goes last in its list, so that no reference by position comes to mean another object. */
function append(
  editor: DocumentEditor,
  parent: EObject,
  feature: EStructuralFeature,
  eClass: EClass,
  values?: Values,
): void {
  const { document, namespaces, style } = editor;
  const objects = new NewObjects(namespaces, style, { document, parent: parent.element });
  const siblings = eClass.ePackage.nsURI === ECORE_NS ? namesakesIn(parent) : [];
  const markup = printMarkup(objects.child(feature, eClass, siblings, values), style, { wraps: false });
  editor.insertChild(parent.element, markup, editor.placeFor(parent.element, feature));
}

/** The containments that have room. Ecore's generic types are another spelling of what `eType` and the like say. */
function openContainments(document: LoadedDocument, { element }: EObject): EStructuralFeature[] {
  const { tree } = document;
  const countOf = (feature: EStructuralFeature): number =>
    tree.children(element).filter((child) => document.shapeOf(child).feature === feature).length;
  return writableFeatures(document, element, 'element', '').filter(
    (feature) =>
      feature.containment &&
      !feature.inferred &&
      feature.eType?.key !== `${ECORE_NS}#EGenericType` &&
      document.attributeOf(element, feature) === NONE &&
      (feature.many ? feature.upperBound < 0 || countOf(feature) < feature.upperBound : countOf(feature) === 0),
  );
}

function childChoices(document: LoadedDocument, parent: EObject, features: readonly EStructuralFeature[]): Choice[] {
  return features.flatMap((feature) => {
    const classes = classesFor(document, parent.element, feature);
    return classes.map((eClass) =>
      editing(document, `${classLabel(eClass, classes)} in ${feature.name}`, (editor) =>
        append(editor, parent, feature, eClass),
      ),
    );
  });
}

function classLabel(eClass: EClass, among: readonly EClass[]): string {
  const hasNamesake = among.some((other) => other !== eClass && other.name === eClass.name);
  return hasNamesake ? `${eClass.name} (${eClass.ePackage.nsURI})` : eClass.name;
}

function appendFeature(editor: DocumentEditor, owner: EObject, className: string, values?: Values): void {
  const holder = owner.feature('eStructuralFeatures');
  if (holder) append(editor, owner, holder, ecoreClass(className), values);
}

const featureNameIn = (owner: EObject, stem: string): string => freeName(stem, namesakesIn(owner).map(nameOf));

function referenceChoices(document: LoadedDocument, owner: EObject, isContainment: boolean): Choice[] {
  const classes = packagesOf(document.roots)
    .flatMap(classifiersOf)
    .filter((each) => isEcore(each, 'EClass'));
  return classes.map((type) => {
    const name = featureNameIn(owner, lowerFirst(isContainment ? pluralOf(nameOf(type)) : nameOf(type)));
    const isSamePackage = type.eContainer === owner.eContainer;
    const label = isSamePackage || !type.eContainer ? nameOf(type) : `${nameOf(type.eContainer)}.${nameOf(type)}`;
    return editing(document, `${name}: ${label}`, (editor) => {
      const eType = new ReferenceSpeller(document).word(type);
      appendFeature(editor, owner, 'EReference', {
        name,
        eType,
        ...(isContainment && { upperBound: '-1', containment: 'true' }),
      });
    });
  });
}

/** Adds the other end to the reference's type, which may be in another file, and makes each name the other. */
function oppositeChoices(document: LoadedDocument, reference: EObject): Choice[] {
  const [owner, type] = [containingClass(reference), erasedType(reference)];
  const home = documentOf(type);
  if (!owner || !type || !home || !isEcore(type, 'EClass') || reference.eIsSet('eOpposite')) return [];
  if (home !== document && home.uri.scheme !== 'file') return [];
  const name = featureNameIn(type, lowerFirst(nameOf(owner)));
  return [
    editing(document, `${nameOf(type)}.${name}`, (editor, plan) => {
      const far = plan.editorOf(home);
      const [there, here] = [new ReferenceSpeller(home), new ReferenceSpeller(document)];
      appendFeature(far, type, 'EReference', {
        name,
        ...(isOn(reference, 'transient') && { transient: 'true' }),
        eType: there.word(owner, reference.feature('eType'), far.namespaces),
        eOpposite: there.word(reference),
      });
      const path = `${home.navigator.pathOf(type)}/${name}`;
      editor.setAttribute(reference.element, 'eOpposite', here.joinWord(here.documentPart(home.uri), path));
    }),
  ];
}

/** The whole text of a document with one new root. */
function modelText(eClass: EClass, style: TextStyle, values?: Values, schemaLocation?: string): string {
  const namespaces = new Namespaces();
  const header: MarkupElement['attributes'] = [[namespaces.xmi('version'), '2.0']];
  if (schemaLocation) header.push([namespaces.xsi('schemaLocation'), schemaLocation]);
  const root = new NewObjects(namespaces, style).root(eClass, values);
  for (const [prefix, namespace] of namespaces.added) header.push([declarationName(prefix), namespace]);
  root.attributes.unshift(...sortDeclarations(header));
  return [xmlDeclaration('UTF-8'), printMarkup(root, style, { wraps: true, isTop: true }), ''].join(style.lineEnd);
}

/** A new file beside the metamodel. It says where that is, so that Eclipse opens it without generated code. */
function newModel(document: LoadedDocument, definition: EObject, eClass: EClass): Choice {
  const plan = (): EditPlan => {
    const { uri: metamodel, resourceSet, navigator } = document;
    const folder = metamodel.trimSegments(1);
    const stems = resourceSet.uriConverter.list(folder).map((name) => name.replace(/\.xmi$/i, ''));
    const uri = folder.appendSegment(URI.encodeSegment(`${freeName(lowerFirst(eClass.name), stems)}.xmi`, false));
    const ePackage = definition.eContainer;
    const path = ePackage ? navigator.pathOf(ePackage) : '/';
    const location = `${eClass.ePackage.nsURI} ${metamodel.lastSegment}${path === '/' ? '' : `#${path}`}`;
    const text = modelText(
      eClass,
      new TextStyle({ ...document.format, encoding: 'UTF-8' }, document.tree),
      {},
      location,
    );
    return { label: `Add a model of ${eClass.name}`, edits: [], creations: [{ uri, text }] };
  };
  return { label: eClass.name, plan };
}

function inEmptyFile(document: LoadedDocument): Addition {
  const start = (label: string, eClass: EClass, values?: Values): Choice =>
    editing(document, label, (editor) =>
      editor.replace({ start: 0, end: document.tree.text.length }, modelText(eClass, editor.style, values)),
    );
  if (document.uri.fileExtension === 'ecore') {
    const stem = URI.decode(document.uri.lastSegment ?? '').replace(/\.ecore$|\W/g, '');
    const name = /^[a-z]/i.test(stem) && !/^xml/i.test(stem) ? stem : 'model';
    const values = { name, nsURI: placeholderNamespace(name), nsPrefix: name };
    return { title: 'New metamodel', choices: () => [start(name, ecoreClass('EPackage'), values)] };
  }
  const choices = (): Choice[] => {
    const own = packagesKnownTo(document).filter(({ definition }) => documentOf(definition)?.uri.scheme === 'file');
    const classes = concreteClassesOf(own);
    return classes.map((eClass) => start(classLabel(eClass, classes), eClass));
  };
  return { title: 'New model…', choices };
}

function inMetamodel(document: LoadedDocument, object: EObject): Addition[] {
  const additions: Addition[] = [];
  const opposites = isEcore(object, 'EReference') ? oppositeChoices(document, object) : [];
  if (opposites.length > 0)
    additions.push({ title: `Add the opposite, ${opposites[0].label}`, choices: () => opposites });
  const owner = isEcore(object, 'EClass') ? object : containingClass(object);
  if (!owner) return additions;
  const attribute = editing(document, 'an attribute', (editor) => appendFeature(editor, owner, 'EAttribute'));
  additions.push(
    { title: 'Add an attribute', choices: () => [attribute] },
    { title: 'Add a reference…', choices: () => referenceChoices(document, owner, false) },
    { title: 'Add a containment…', choices: () => referenceChoices(document, owner, true) },
  );
  const eClass =
    owner === object && document.uri.scheme === 'file' && document.resourceSet.packages.reader.classifierOf(owner);
  if (eClass instanceof EClass && isInstantiable(eClass) && eClass.name && eClass.ePackage.nsURI)
    additions.push({
      title: `New model of ${eClass.name}`,
      createsFile: true,
      choices: () => [newModel(document, owner, eClass)],
    });
  return additions;
}

export function additionsAt(document: LoadedDocument, offset: number): Addition[] {
  const { tree } = document;
  if (tree.text.length < 1024 && tree.text.trim() === '') return [inEmptyFile(document)];
  const element = tree.elementAt(skipIndentation(document, offset));
  if (document.damage.length > 0 || element <= DOCUMENT || document.shapeOf(element).role !== Role.Object) return [];
  for (let at = element; at > DOCUMENT; at = tree.parent[at]) if (document.shapeOf(at).role === Role.Ignored) return [];

  const object = document.objectAt(element);
  const additions = inMetamodel(document, object);
  const containments = openContainments(document, object);
  if (containments.length > 0)
    additions.push({ title: 'New child…', choices: () => childChoices(document, object, containments) });
  const parent = object.eContainer;
  const holder = document.shapeOf(element).feature;
  if (
    parent &&
    parent.element === tree.parent[element] &&
    parent.element > DOCUMENT &&
    holder &&
    openContainments(document, parent).includes(holder)
  )
    additions.push({ title: 'New sibling…', choices: () => childChoices(document, parent, [holder]) });
  return additions;
}
