// What generated Java and tools change about a metamodel's files. Such knowledge lives here and nowhere else.
import type { EObject } from './e-object.js';
import { GEN_MODEL_NS, type EStructuralFeature } from './metamodel.js';

export const XMI_NS = 'http://www.omg.org/XMI';
export const XSI_NS = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSD_NS = 'http://www.w3.org/2001/XMLSchema';

export function isXmiNamespace(namespace: string): boolean {
  return namespace === XMI_NS || /^https?:\/\/(www|schema)\.omg\.org\/(spec\/)?XMI(\/|$)/.test(namespace);
}

interface FeatureDialect {
  readonly namespace: RegExp;
  readonly feature: string;
  /** The name that files use. */
  readonly writtenAs?: string;
  /** The class whose objects leave it out, though it is required. */
  readonly optionalIn?: string;
}

const GMF_NOTATION = /^http:\/\/www\.eclipse\.org\/gmf\/runtime\/[\d.]+\/notation$/;

const FEATURE_DIALECTS: readonly FeatureDialect[] = [
  { namespace: GMF_NOTATION, feature: 'persistedChildren', writtenAs: 'children' },
  { namespace: GMF_NOTATION, feature: 'persistedEdges', writtenAs: 'edges' },
  { namespace: /\/GenModel$/, feature: 'ecoreDataType', optionalIn: `${GEN_MODEL_NS}#GenEnum` },
];

function dialectOf(feature: EStructuralFeature): FeatureDialect | undefined {
  return FEATURE_DIALECTS.find(
    (dialect) => dialect.feature === feature.name && dialect.namespace.test(feature.eContainingClass.ePackage.nsURI),
  );
}

/** The name of a feature's XML attribute or element. */
export function writtenName(feature: EStructuralFeature): string {
  return dialectOf(feature)?.writtenAs ?? feature.xmlName;
}

/** The key of the class, if any, whose objects leave out this required feature. */
export function optionalIn(feature: EStructuralFeature): string | undefined {
  return dialectOf(feature)?.optionalIn;
}

/** These tools keep their namespaces, and migrate a file whose root has a `version` below the current major one. */
const CURRENT_VERSIONS: ReadonlyMap<string, number> = new Map([
  ['http://www.eclipse.org/sirius/description/1.1.0#Group', 12],
  ['http://www.eclipse.org/sirius/1.1.0#DAnalysis', 15],
  ['http://www.archimatetool.com/archimate#ArchimateModel', 4],
]);

/** Whether the tool that owns this root would migrate its document before reading it. */
export function isOutdatedRoot(root: EObject): boolean {
  const current = CURRENT_VERSIONS.get(root.eClass.key);
  return current !== undefined && parseInt(root.text('version') ?? '') < current;
}

/** Whether a document part names something that comes with a tool, as opposed to a file of the user's. */
export function isOutsideWorkspace(documentPart: string): boolean {
  return /^(?!platform:\/resource\/)[a-z][\w+.-]+:/i.test(documentPart);
}

/** String features that hold a document's path: Sirius's and the generator model's. */
export const PATH_FEATURES: ReadonlySet<string> = new Set(['semanticResources', 'repPath', 'foreignModel']);

/** The extension of a file that holds part of a model, where its tool wants another than the model's own. */
export const FRAGMENT_EXTENSIONS: ReadonlyMap<string, string> = new Map([
  ['capella', 'capellafragment'],
  ['melodymodeller', 'melodyfragment'],
  ['aird', 'airdfragment'],
]);

/** Models that are saved as plain XML, so that without their metamodel only the extension gives them away. */
export const PLAIN_XML_EXTENSIONS: ReadonlySet<string> = new Set(['archimate']);

/** Attributes that are taken for IDs when there is no metamodel. */
export const ID_ATTRIBUTES: ReadonlySet<string> = new Set(['id', 'Id', 'ID', 'uid']);

/** Attributes that may be the ID of an object that has none of the above. */
export const LIKELY_ID_ATTRIBUTE = /(id|identifier|name|key|code|number|label|title)$/i;

const ID_NAMES_BY_RANK = [/^(id|uid|uuid|guid|identifier)$/i, /^(name|key|code)$/i, LIKELY_ID_ATTRIBUTE];

/** The rank of a name that gives no hint. */
export const UNLIKELY_ID = ID_NAMES_BY_RANK.length;

/** How strongly an attribute's name suggests an ID: 0 is the most. */
export function idRankOf(name: string): number {
  const rank = ID_NAMES_BY_RANK.findIndex((pattern) => pattern.test(name));
  return rank < 0 ? UNLIKELY_ID : rank;
}

/** Attributes that name their object for people, the most telling first. */
export const LABEL_ATTRIBUTES: readonly string[] = ['name', 'entityName', 'label', 'title', 'key', 'source'];

/** EMF's own IDs, UUIDs and Archi's IDs, also when an edit has changed their length a little. */
export const GENERATED_ID =
  /^_[\w-]{20,26}$|^[\w-]{0,4}[\da-f]{8}(-[\da-f]{4}){3}-[\w-]{10,16}$|^id-[\da-f]{24}\w{6,10}$/i;
