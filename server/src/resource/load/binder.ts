import { quote } from '../../base/wording.js';
import type { Dialect, Meaning } from '../../dialects/dialect.js';
import { PATH_FEATURES, writtenName } from '../../dialects/dialects.js';
import { ID_ATTRIBUTES } from '../../model/identifiers.js';
import { canJudge, takesIntegers } from '../../model/literals/index.js';
import { EClass, E_OBJECT_KEY, EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { suggest } from '../../base/nearest-name.js';
import { isXmiNamespace, XMI_NS } from '../../model/namespaces.js';
import { NODES_PER_NAME } from '../../xml/node-budget.js';
import type { XmlTree } from '../../xml/xml-tree.js';
import { featureByXmlName, featureNamedBy, wildcardOf, xmlNamespaceOf, type XmlKind } from '../xml-names.js';
import type { Problem } from '../diagnostic.js';
import type { InferredMetamodel, Usage } from './inferred-metamodel.js';
import { Special, type NamespaceScope, type QualifiedName } from './namespace-scope.js';
import { Content, Form, Handling, Role, type Shape, type ShapeProblem, type ValueSlot } from './shape.js';
import { creationProblem } from './type-problems.js';
import type { FoundType, TypeFinder } from './type-finder.js';

interface FoundFeature {
  readonly feature: EStructuralFeature;
  readonly holder: EStructuralFeature;
  readonly problem?: Problem;
}

const USAGE_OF_FORM: Record<Form, Usage> = {
  [Form.Plain]: 'children',
  [Form.Href]: 'references',
  [Form.Idref]: 'references',
  [Form.Text]: 'values',
};

const HANDLING_OF_MEANING: Record<Meaning, Handling> = {
  id: Handling.Id,
  reference: Handling.References,
  path: Handling.Path,
  text: Handling.Keep,
};

/** Decides what each name in a document means. The loader asks once for each and keeps the answer. */
export class Binder {
  readonly shapes: Shape[] = [];
  readonly #extensionShapes = new Map<string, Shape>();

  constructor(
    private readonly types: TypeFinder,
    private readonly inferred: InferredMetamodel,
    private readonly dialect: Dialect | undefined,
  ) {}

  contentOf(eClass: EClass | undefined, scope: NamespaceScope): Content {
    let content = scope.contents.get(eClass);
    if (!content) scope.contents.set(eClass, (content = new Content(eClass, scope)));
    return content;
  }

  shape(role: Role, scope: NamespaceScope, eClass?: EClass, found?: FoundFeature, problem?: ShapeProblem): Shape {
    const content = this.contentOf(role === Role.Object ? eClass : undefined, scope);
    scope.budget.spend(NODES_PER_NAME);
    const feature = found?.feature;
    const holder = found?.holder;
    const shape = { index: this.shapes.length, role, scope, eClass, feature, holder, content, problem };
    this.shapes.push(shape);
    return shape;
  }

  /** Ecore puts features that standard XMI lacks into an `xmi:Extension`, and reads them as if they stood outside. */
  transparentShape(content: Content): Shape {
    const shape = { ...this.shape(Role.Wrapper, content.scope), content };
    return (this.shapes[shape.index] = shape);
  }

  /** For an object inside an `xmi:Extension`. No metamodel applies there, and all its attributes are text. */
  extensionShape(scope: NamespaceScope, tree: XmlTree, element: number): Shape {
    const { localName } = scope.qualify(tree.attributeValue(element, 'xmi:type') ?? tree.name(element));
    const eClass = this.inferred.classFor(XMI_NS, 'xmi', localName);
    let shape = this.#extensionShapes.get(localName);
    if (!shape) this.#extensionShapes.set(localName, (shape = this.shape(Role.Object, scope, eClass)));
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const nameId = tree.attributeNameId[attribute];
      if (shape.content.attributes[nameId] || scope.special(nameId) !== Special.No) continue;
      const feature = this.inferred.featureFor(eClass, tree.names[nameId], 'attribute');
      shape.content.attributes[nameId] = { ...valueSlot(eClass, feature), handling: Handling.Keep };
    }
    return shape;
  }

  /** The class that holds the root element, when its metamodel was made from XML Schema. */
  documentRootFor({ namespace, localName }: QualifiedName): EClass | undefined {
    const root = namespace === undefined ? undefined : this.types.optionalPackageFor(namespace)?.documentRoot;
    return root && featureByXmlName(root, 'element', localName)?.isReference ? root : undefined;
  }

  elementShape({ eClass: parent, scope, declared }: Content, name: string, typeName: string, form: Form): Shape {
    const known = scope.hasDefaultNamespace ? undefined : declared?.elements.get(name);
    if (parent && known)
      return this.#childShape(parent, scope, { feature: known, holder: known }, name, typeName, form);
    const qualified = scope.qualify(name);
    if (isXmiNamespace(qualified.namespace ?? '') && (qualified.prefix !== '' || !parent)) {
      return this.shape(!parent && qualified.localName === 'XMI' ? Role.Wrapper : Role.Ignored, scope);
    }
    if (!parent && name === 'XMI' && qualified.namespace === '') return this.shape(Role.Wrapper, scope);
    if (name === '') return this.shape(Role.Ignored, scope);
    if (!parent) return this.#rootShape(scope, qualified, typeName);

    const found = this.#featureFor(parent, 'element', qualified, USAGE_OF_FORM[form]);
    if (form === Form.Text && this.#meaningOf(found.feature, 'element', qualified) === 'reference')
      return this.shape(Role.Reference, scope, undefined, found);
    if (found.feature.inferred && form === Form.Plain && !typeName && this.#extendsFormat(qualified)) {
      const eClass = this.inferred.classFor(qualified.namespace ?? '', qualified.prefix, qualified.localName);
      return this.shape(Role.Object, scope, eClass, found);
    }
    if (name === qualified.localName && !scope.hasDefaultNamespace && !found.feature.inferred)
      declared?.elements.set(name, found.feature);
    return this.#childShape(parent, scope, found, qualified.localName, typeName, form);
  }

  attributeSlot({ eClass, scope, declared }: Content & { eClass: EClass }, name: string): ValueSlot {
    const known = declared?.attributes.get(name);
    if (known) return known;
    scope.budget.spend(NODES_PER_NAME);
    const qualified = scope.qualifyAttribute(name);
    const { feature, problem } = this.#featureFor(eClass, 'attribute', qualified, 'attribute');
    const slot = valueSlot(eClass, feature);
    const meaning = problem ? undefined : this.#meaningOf(feature, 'attribute', qualified);
    if (meaning) return { ...slot, handling: HANDLING_OF_MEANING[meaning] };
    if (!feature.inferred && !name.includes(':')) declared?.attributes.set(name, slot);
    return problem ? { ...slot, problem } : slot;
  }

  /** What the dialect knows of a feature that no metamodel declares. */
  #meaningOf(
    feature: EStructuralFeature,
    kind: XmlKind,
    { prefix, namespace = '' }: QualifiedName,
  ): Meaning | undefined {
    if (!feature.inferred) return undefined;
    const { name: owner, ePackage } = feature.eContainingClass;
    const written = { kind, name: feature.name, owner, namespace: prefix ? namespace : ePackage.nsURI || namespace };
    const meaning = this.dialect?.meaningOf?.(written);
    if (meaning === 'reference') this.inferred.addKnownReference(feature);
    return meaning;
  }

  /** In a format without XMI's types, only its namespace tells a vendor's element from a standard one of that name. */
  #extendsFormat({ namespace }: QualifiedName): boolean {
    return !!this.dialect?.refersByName && !!namespace && !this.dialect.namespaces?.test(namespace);
  }

  #childShape(
    parent: EClass,
    scope: NamespaceScope,
    found: FoundFeature,
    localName: string,
    typeName: string,
    form: Form,
  ): Shape {
    const { feature } = found;
    const nameProblem = found.problem && { ...found.problem, at: 'name' as const };
    const role = roleOf(feature, form);
    if (role === Role.Value) return this.shape(role, scope, undefined, found, nameProblem);
    const type = this.#typeFor(parent, feature, scope, typeName, localName);
    const makesObject = role === Role.Object || form === Form.Href;
    const problem = type.problem ?? (makesObject ? creationProblem(type.eClass, feature, typeName !== '') : undefined);
    const typeProblem = problem && { ...problem, at: typeName ? ('type' as const) : ('name' as const) };
    // The class that was meant is unknown, so its features are too: reporting them would be a cascade.
    const eClass = problem ? this.inferred.classFor('', '', type.eClass.name) : type.eClass;
    return this.shape(role, scope, eClass, found, nameProblem ?? typeProblem);
  }

  #rootShape(scope: NamespaceScope, name: QualifiedName, typeName: string): Shape {
    // Inside `xmi:XMI`, a root may still be a global element of an XML Schema.
    const globals = typeName ? undefined : this.documentRootFor(name);
    const declared = globals && featureByXmlName(globals, 'element', name.localName)?.eType;
    const type: FoundType =
      declared instanceof EClass
        ? { eClass: declared }
        : this.types.classFor(typeName ? scope.qualify(typeName) : name);
    const problem = type.problem ?? creationProblem(type.eClass, undefined, true);
    const eClass = problem ? this.inferred.classFor('', '', type.eClass.name) : type.eClass;
    return this.shape(Role.Object, scope, eClass, undefined, problem && { ...problem, at: typeName ? 'type' : 'name' });
  }

  #typeFor(
    parent: EClass,
    feature: EStructuralFeature,
    scope: NamespaceScope,
    typeName: string,
    name: string,
  ): FoundType {
    const declared = parent.getFeatureType(feature);
    // XML Schema's anyType: any content, and a data type is as good as a class.
    const isAnyType = declared?.key === E_OBJECT_KEY && feature.metaData.kind !== undefined;
    if (typeName) {
      const type = this.types.classNamed(scope, typeName, declared?.ePackage.definition && declared.ePackage);
      return isAnyType && type.problem ? { eClass: type.eClass } : type;
    }
    return { eClass: declared instanceof EClass && !isAnyType ? declared : this.inferred.classFor('', '', name) };
  }

  #featureFor(eClass: EClass, kind: XmlKind, name: QualifiedName, usage: Usage): FoundFeature {
    const { localName, namespace = '' } = name;
    const own = featureByXmlName(eClass, kind, localName, namespace);
    const wildcard = wildcardOf(eClass, kind);
    // An extension may reuse one of the class's names in a namespace of its own.
    const isForeign =
      own && wildcard && !['', xmlNamespaceOf(own), own.eContainingClass.ePackage.nsURI].includes(namespace);
    if (own && !isForeign) return { feature: own, holder: own };

    const globals = eClass.inferred || !namespace ? undefined : this.types.optionalPackageFor(namespace)?.documentRoot;
    const global = globals && featureByXmlName(globals, kind, localName, namespace);
    const holder = global && (this.#substitutedHead(eClass, global) ?? wildcard);
    if (global && holder) return { feature: global, holder };

    const feature = this.inferred.featureFor(eClass, localName, usage);
    // A root may be a proxy too.
    const isHref = kind === 'attribute' && localName === 'href';
    if (wildcard || eClass.incomplete || isHref) return { feature, holder: wildcard ?? feature };
    const names = eClass.eAllStructuralFeatures.map(writtenName);
    const advice = suggest(localName, names, 'Remove it, or add the feature to the metamodel.');
    const message = `Class ${quote(eClass.name)} has no feature ${quote(localName)}. ${advice}`;
    return { feature, holder: feature, problem: { code: 'unknown-feature', message } };
  }

  /** The feature of the class that heads the substitution group of a global element. */
  #substitutedHead(eClass: EClass, global: EStructuralFeature): EStructuralFeature | undefined {
    const seen = new Set<EStructuralFeature>();
    for (let member: EStructuralFeature | undefined = global; member && !seen.has(member);) {
      seen.add(member);
      const affiliation: string | undefined = member.metaData.affiliation;
      const head = featureNamedBy(eClass, affiliation);
      if (head || affiliation === undefined) return head;
      const hash: number = affiliation.lastIndexOf('#');
      const globals: EClass | undefined =
        hash < 0 ? member.eContainingClass : this.types.optionalPackageFor(affiliation.slice(0, hash))?.documentRoot;
      member = globals && featureNamedBy(globals, affiliation);
    }
    return undefined;
  }
}

function roleOf(feature: EStructuralFeature, form: Form): Role {
  if (feature.inferred ? form === Form.Text : !feature.isReference) return Role.Value;
  if (form === Form.Plain) return Role.Object;
  const ownsHref =
    feature.containment && feature.eType instanceof EClass && feature.eType.getEStructuralFeature('href');
  return (form === Form.Text && feature.containment) || (form === Form.Href && ownsHref) ? Role.Object : Role.Reference;
}

/** How the values of a feature are read in objects of a class. */
export function valueSlot(eClass: EClass, feature: EStructuralFeature): ValueSlot {
  const type = feature.eType instanceof EDataType && canJudge(feature.eType) ? feature.eType : undefined;
  const isReadOnly = !feature.changeable && !feature.many && !feature.eOpposite;
  const problem = isReadOnly ? readOnlyProblem(feature) : undefined;
  return {
    feature,
    handling: handlingOf(eClass, feature, type),
    type,
    takesIntegers: type !== undefined && takesIntegers(type),
    problem,
  };
}

function readOnlyProblem({ name }: EStructuralFeature): Problem {
  return {
    code: 'illegal-value',
    message: `Feature ${quote(name)} cannot be changed, so a file cannot set it. Remove it.`,
  };
}

function handlingOf(eClass: EClass, feature: EStructuralFeature, type: EDataType | undefined): Handling {
  if (feature.isReference && !feature.inferred) return Handling.References;
  if (PATH_FEATURES.has(feature.name)) return Handling.Path;
  if (feature === eClass.eIDAttribute) return Handling.Id;
  if (!feature.inferred) return type ? Handling.CheckLiteral : Handling.Keep;
  return ID_ATTRIBUTES.has(feature.name) ? Handling.Id : Handling.Guess;
}
