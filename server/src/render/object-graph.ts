import {
  omissionNode,
  type Diagram,
  type DiagramEdge,
  type DiagramNode,
  type Member,
} from '../generate/graph/diagram.js';
import { EObject } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { oneLine, type Labels } from '../query/labels.js';
import { documentOf } from '../resource/document-objects.js';
import { URI } from '../uri/uri.js';
import { isLost, type DiagramFiles } from './diagram-files.js';

const MOST_PER_FEATURE = 12;
const MOST_ROWS = 20;
const LONGEST_VALUE = 48;

function isWritten(feature: EStructuralFeature): boolean {
  return !feature.isFeatureMap && !feature.container;
}

function keyOf(object: EObject): string {
  const document = object.eIsProxy ? undefined : documentOf(object);
  return document ? `${document.displayName}#${document.navigator.fragmentOf(object)}` : String(object.eProxyURI);
}

/** Where a proxy points, with the file's name unless that is the file of the focus. */
function addressOf({ eProxyURI: uri }: EObject, focus: EObject): string {
  if (!uri) return '';
  const isHere = String(uri.trimFragment()) === String(documentOf(focus)?.uri);
  return isHere ? (uri.fragment ?? '') : `${URI.decode(uri.lastSegment ?? '')}#${uri.fragment ?? ''}`;
}

/** The objects of its own document that refer to it, and by which feature. */
function referrersOf(object: EObject): { referrer: EObject; feature: EStructuralFeature }[] {
  const document = documentOf(object);
  if (!document) return [];
  return document.references.flatMap((reference) => {
    const { feature, owner } = reference;
    if (!feature || document.documentPartOf(reference) !== '' || document.links.resolve(reference) !== object)
      return [];
    const referrer = document.objectAround(owner);
    return referrer && referrer !== object && !feature.eOpposite ? { referrer, feature } : [];
  });
}

/** An object with its values, its container, its children, and what it refers to or is referred to by. */
export function objectGraph(focus: EObject, files: DiagramFiles, labels: Labels): Diagram {
  const nodes = new Map<string, DiagramNode>();
  const edges: DiagramEdge[] = [];
  const nodeOf = (object: EObject): DiagramNode => {
    const key = keyOf(object);
    const label = labels.of(object) ?? oneLine(addressOf(object, focus), LONGEST_VALUE);
    const node = nodes.get(key) ?? {
      kind: 'object',
      key,
      label,
      stereotype: object.eClass.name,
      origin: files.tagOf(object),
      isLost: isLost(object),
    };
    nodes.set(key, node);
    return node;
  };
  const join = (from: EObject, { name, containment }: EStructuralFeature, to: EObject): void => {
    const [source, target] = [nodeOf(from), nodeOf(to)];
    const ends = { from: source.key, to: target.key, origin: containment ? target.origin : source.origin };
    const kind = containment ? 'containment' : 'reference';
    edges.push({ kind, key: `${source.key} ${name} ${target.key}`, ...ends, label: name });
  };
  const center = nodeOf(focus);
  const omit = (key: string, count: number, edge: Partial<DiagramEdge>): void => {
    if (count <= MOST_PER_FEATURE) return;
    nodes.set(key, omissionNode(key, count - MOST_PER_FEATURE));
    edges.push({ kind: 'omission', key, from: center.key, to: key, ...edge });
  };

  const { eContainer, eContainingFeature } = focus;
  if (eContainer && eContainingFeature) join(eContainer, eContainingFeature, focus);
  const rows: Member[] = [];
  for (const feature of focus.features.filter(isWritten)) {
    const { name } = feature;
    const values = focus.values(feature);
    const literals = values.filter((value) => typeof value !== 'object');
    const text = `${name} = ${oneLine(literals.slice(0, LONGEST_VALUE).join(', '), LONGEST_VALUE)}`;
    if (literals.length > 0) rows.push({ key: name, origin: center.origin, text });
    const objects = values.filter((value) => value instanceof EObject);
    for (const object of objects.slice(0, MOST_PER_FEATURE)) join(focus, feature, object.resolved);
    omit(`more ${name}`, objects.length, { label: name });
  }
  const referrers = referrersOf(focus);
  for (const { referrer, feature } of referrers.slice(0, MOST_PER_FEATURE)) join(referrer, feature, focus);
  omit('referrers', referrers.length, { from: 'referrers', to: center.key });

  const sections = rows.length > 0 ? [rows.slice(0, MOST_ROWS)] : [];
  nodes.set(center.key, { ...center, isFocus: true, sections });
  return { kind: 'objects', flow: 'right', nodes: [...nodes.values()], edges };
}
