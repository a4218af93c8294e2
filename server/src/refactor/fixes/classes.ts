// Misspelt, abstract and missing classes.
import { quote } from '../../base/wording.js';
import { EClass, type EPackage } from '../../model/metamodel.js';
import { featureByXmlName } from '../../resource/xml-names.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { groupBy, memoize } from '../../base/groups.js';
import type { Fix, FixContext, FixFinder } from './fix.js';
import { isCurrent, Vocabulary } from './spelling.js';
import { typeSiteAt, type TypeSite } from './type-site.js';
import { packagesKnownTo } from '../../resource/definitions.js';

const MOST_SUBCLASSES = 30;

interface Choice {
  readonly eClass: EClass;
  readonly isSafe: boolean;
}

function concreteClassesOf({ eClassifiers }: EPackage): EClass[] {
  return eClassifiers.filter((classifier) => classifier instanceof EClass).filter(isInstantiable);
}

function classNamesOf(ePackage: EPackage): Vocabulary {
  return new Vocabulary(concreteClassesOf(ePackage).map(({ xmlName }) => xmlName));
}

/** The classes that a document could make objects of, those of the packages that it uses first. */
export class ConcreteClasses {
  readonly byName: ReadonlyMap<string, EClass[]>;
  readonly #all: EClass[];

  constructor(document: LoadedDocument) {
    const used = [...document.binding.types.packages.values()].flatMap((found) => found?.ePackage ?? []);
    const namespaces = new Set(used.map(({ nsURI }) => nsURI));
    const others = packagesKnownTo(document).filter(({ nsURI }) => !namespaces.has(nsURI));
    this.#all = [...new Set(used), ...others].flatMap(concreteClassesOf);
    this.byName = groupBy(this.#all, ({ xmlName }) => xmlName);
  }

  static of(document: LoadedDocument): ConcreteClasses {
    return new ConcreteClasses(document);
  }

  readonly conformingTo = memoize((type: EClass) => this.#all.filter((eClass) => type.isSuperTypeOf(eClass)));
}

/** Tells whether a class has every feature that an object's element sets. */
function memberTestFor(document: LoadedDocument, { element, reference }: TypeSite): (eClass: EClass) => boolean {
  if (reference) return () => true;
  const { tree } = document;
  const { scope } = document.shapeOf(element);
  const attributes: string[] = [];
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    if (scope.special(tree.attributeNameId[attribute]) === Special.No) attributes.push(tree.attributeName(attribute));
  }
  const children = tree.children(element).filter((child) => document.shapeOf(child).role !== Role.Ignored);
  const childNames = [...new Set(children.map((child) => tree.localName(child)))];
  return (eClass) =>
    attributes.every((name) => featureByXmlName(eClass, 'attribute', scope.qualify(name).localName)) &&
    childNames.every((name) => featureByXmlName(eClass, 'element', name));
}

function choicesFor(context: FixContext, document: LoadedDocument, site: TypeSite): Choice[] {
  const { name, expected, reference } = site;
  const fits = (eClass: unknown): eClass is EClass =>
    eClass instanceof EClass && isInstantiable(eClass) && (expected?.isSuperTypeOf(eClass) ?? true);
  const target = reference && document.links.resolve(reference)?.eClass;
  if (target && !target.inferred) return fits(target) ? [{ eClass: target, isSafe: true }] : [];

  const ePackage = document.binding.types.packages.get(name?.namespace ?? '')?.ePackage;
  const named = name && ePackage?.classifierByXmlName(name.localName);
  const hasMembers = memberTestFor(document, site);
  const classes = (): ConcreteClasses => context.cached(ConcreteClasses.of, document);
  if (name && !named) {
    const inPackage = (xmlName: string): unknown => ePackage?.classifierByXmlName(xmlName);
    const vocabulary = ePackage && context.cached(classNamesOf, ePackage);
    const near = (vocabulary?.correct(context, name.localName, (each) => fits(inPackage(each))) ?? []).flatMap(
      (each) => {
        const eClass = inPackage(each.name);
        return fits(eClass) ? { eClass, isSafe: each.isSafe } : [];
      },
    );
    // A class of just this name in another package is as likely as a slip.
    const namesakes = (classes().byName.get(name.localName) ?? []).filter(fits).filter(hasMembers);
    const choices = [...near, ...namesakes.map((eClass) => ({ eClass, isSafe: false }))];
    if (choices.length > 0)
      return choices.map((choice) => ({ ...choice, isSafe: choice.isSafe && choices.length === 1 }));
  }

  const isAbstract = named instanceof EClass && !isInstantiable(named);
  const type = isAbstract ? named : expected;
  const subclasses = type ? classes().conformingTo(type).filter(fits) : [];
  const able = subclasses.filter(hasMembers);
  const isSafe = able.length === 1 && !reference && (isAbstract || !name);
  const offered = able.length > 0 ? able : subclasses;
  // A few out of very many would be no advice at all.
  return offered.length > MOST_SUBCLASSES ? [] : offered.map((eClass) => ({ eClass, isSafe }));
}

export const classFixes: FixFinder = (context, document, { span }) => {
  const site = typeSiteAt(document, span);
  if (!site || (site.name && site.name.namespace === undefined)) return [];
  const { name, written } = site;
  return choicesFor(context, document, site).map(({ eClass, isSafe }): Fix => {
    const { nsURI, nsPrefix } = eClass.ePackage;
    const keepsPrefix = name?.namespace === nsURI;
    const prefix = keepsPrefix ? name.prefix : nsPrefix;
    const shown = prefix === '' ? eClass.xmlName : `${prefix}:${eClass.xmlName}`;
    const origin = document.binding.types.packages.has(nsURI) ? '' : ` of ${nsURI}`;
    return {
      title: (written === undefined ? 'Add the type ' : `Change ${quote(written)} to `) + quote(shown) + origin,
      isSafe: isSafe && context.cached(isCurrent, document),
      edit: (editor) => site.write(editor, keepsPrefix ? shown : editor.namespaces.typeName(eClass)),
    };
  });
};
