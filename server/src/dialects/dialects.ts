// Finds the dialect of a document, a namespace or a feature.
import { ROOT } from '../xml/xml-tree.js';
import { BoundedCache } from '../base/bounded-cache.js';
import type { EObject } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import type { XmlTree } from '../xml/xml-tree.js';
import { acceleo } from './acceleo.js';
import { amalthea } from './amalthea.js';
import { archi, coArchi } from './archi.js';
import { bpmn } from './bpmn.js';
import { capella } from './capella.js';
import type { Dialect, FeatureHabit } from './dialect.js';
import { enterpriseArchitect } from './enterprise-architect.js';
import { genModel } from './gen-model.js';
import { gmf } from './gmf.js';
import { magicDraw } from './magicdraw.js';
import { firstRootOf, localName, namespaceOf } from './markup.js';
import { oomph } from './oomph.js';
import { papyrus, uml2 } from './papyrus.js';
import { reqif } from './reqif.js';
import { sirius } from './sirius.js';
import { talend } from './talend.js';
import { orphanInUml } from './uml-orphans.js';

/** Of two that fit, the first counts. */
export const DIALECTS: readonly Dialect[] = [
  genModel,
  capella,
  sirius,
  gmf,
  uml2,
  papyrus,
  archi,
  coArchi,
  amalthea,
  bpmn,
  reqif,
  enterpriseArchitect,
  magicDraw,
  talend,
  oomph,
  acceleo,
];

/** An exporter signs within the first few elements. */
const SIGNED_ELEMENTS = 12;
const MOST_NAMESPACES = 1000;
const LONGEST_NAMESPACE = 256;
const byNamespace = new BoundedCache<readonly Dialect[]>(MOST_NAMESPACES, LONGEST_NAMESPACE);

function dialectsOfNamespace(namespace: string): readonly Dialect[] {
  const fits = ({ namespaces }: Dialect): boolean => namespaces?.test(namespace) ?? false;
  return byNamespace.get(namespace) ?? byNamespace.keep(namespace, DIALECTS.filter(fits));
}

export function dialectOfNamespace(namespace: string): Dialect | undefined {
  return dialectsOfNamespace(namespace).at(0);
}

/** The tool that comes with the package or library at this URI. */
export function supplierOf(uri: string): Dialect | undefined {
  return dialectOfNamespace(uri) ?? DIALECTS.find(({ libraries }) => libraries?.test(uri));
}

export function dialectOf(tree: XmlTree): Dialect | undefined {
  if (tree.elementCount <= ROOT) return undefined;
  const exporter = exporterOf(tree);
  const signer = exporter === undefined ? undefined : DIALECTS.find((dialect) => dialect.exporter?.test(exporter));
  if (signer) return signer;
  const root = firstRootOf(tree);
  return dialectsOfNamespace(namespaceOf(tree, root)).find(({ roots }) => roots?.test(localName(tree, root)) ?? true);
}

function exporterOf(tree: XmlTree): string | undefined {
  for (let element = ROOT + 1; element < Math.min(tree.elementCount, SIGNED_ELEMENTS); element++) {
    const name = tree.name(element);
    if (name === 'xmi:exporter') return tree.textOf(element);
    if (!name.startsWith('xmi:')) continue;
    const signature = tree.attributeValue(element, 'exporter') ?? tree.attributeValue(element, 'extender');
    if (signature !== undefined) return signature;
  }
  return undefined;
}

/** Whether a root element in this namespace makes a model, without XMI's namespace or a metamodel. */
export function isPlainXmlNamespace(namespace: string): boolean {
  return dialectOfNamespace(namespace)?.isPlainXml ?? false;
}

const HABITUAL_NAMES = new Set(DIALECTS.flatMap(({ features = {} }) => Object.keys(features)));

function habitOf({ name, eContainingClass }: EStructuralFeature): FeatureHabit | undefined {
  return HABITUAL_NAMES.has(name) ? dialectOfNamespace(eContainingClass.ePackage.nsURI)?.features?.[name] : undefined;
}

/** The name of a feature's XML attribute or element. */
export function writtenName(feature: EStructuralFeature): string {
  return habitOf(feature)?.writtenAs ?? feature.xmlName;
}

/** The key of the class, if any, whose objects leave out this required feature. */
export function optionalIn(feature: EStructuralFeature): string | undefined {
  const name = habitOf(feature)?.optionalIn;
  return name && `${feature.eContainingClass.ePackage.nsURI}#${name}`;
}

/** Whether the tool that owns this root would migrate its document before reading it. */
export function isOutdatedRoot(root: EObject): boolean {
  const current = dialectOfNamespace(root.eClass.ePackage.nsURI)?.currentVersions?.[root.eClass.name];
  return current !== undefined && parseInt(root.text('version') ?? '') < current;
}

/** String features that hold a document's path. */
export const PATH_FEATURES: ReadonlySet<string> = new Set(DIALECTS.flatMap(({ pathFeatures = [] }) => pathFeatures));

/** The extension of a file that holds part of a model, where its tool wants another than the model's own. */
export const FRAGMENT_EXTENSIONS: ReadonlyMap<string, string> = new Map(
  DIALECTS.flatMap(({ fragmentExtensions = {} }) => Object.entries(fragmentExtensions)),
);

const STANDARD_UML = /^https?:\/\/(www|schema)\.omg\.org\/spec\/UML\//;

/** The rule of an object's own namespace, else that of its document's dialect. */
export function orphanRuleOf(namespace: string, dialect: Dialect | undefined): Dialect['orphanOf'] {
  return STANDARD_UML.test(namespace) ? orphanInUml : (dialectOfNamespace(namespace)?.orphanOf ?? dialect?.orphanOf);
}
