// The names that Sirius keeps in strings. AQL and Acceleo expressions are not read.
import { DOCUMENT, NONE, type XmlTree } from '../xml/xml-tree.js';
import type { NameInString, NamesInStrings } from './dialect.js';
import { names } from './markup.js';

const CLASS_ATTRIBUTES = names('domainClass typeName');
const FEATURE_ATTRIBUTES = names('featureName referenceName');
const FILE_ATTRIBUTES = names('workspacePath icon iconPath imagePath decoratorPath');
const VIEWPOINT_HOLDERS = names('viewpointURI customizes reuses conflicts');
/** These are evaluated on the object that their mapping or representation shows. */
const ON_OWN_OBJECT = names(
  'labelExpression tooltipExpression headerLabelExpression semanticElements sourceFinderExpression targetFinderExpression',
);
const STYLE = /^(style|conditionn?alStyles|defaultStyle|(begin|center|end)LabelStyleDescription)$/;

const CLASS = /^\s*(?:(?:[\p{L}\p{N}_]+(?:::|\.))*?(?<pkg>[\p{L}\p{N}_]+)(?:::|\.))?(?<name>[\p{L}\p{N}_$]*)\s*$/du;
const FEATURE = /^\s*(?<name>[\p{L}\p{N}_$]*)\s*$/du;
const FEATURE_EXPRESSION = /^\s*feature:\s*(?<name>[\p{L}\p{N}_$]*)\s*$/du;
const VIEWPOINT = /^viewpoint:\/(?<plugin>[\w.-]+)\/(?<name>[^/]*)$/d;
const FILE = /^\/?(?<name>[^:]*)$/d;

function nameAt(tree: XmlTree, element: number, attribute: number): NameInString | undefined {
  const holder = attribute === NONE ? tree.name(element) : tree.attributeName(attribute);
  const isExpression = holder.endsWith('Expression') || ON_OWN_OBJECT.has(holder);
  const pattern = CLASS_ATTRIBUTES.has(holder)
    ? CLASS
    : FEATURE_ATTRIBUTES.has(holder)
      ? FEATURE
      : FILE_ATTRIBUTES.has(holder)
        ? FILE
        : VIEWPOINT_HOLDERS.has(holder)
          ? VIEWPOINT
          : isExpression && FEATURE_EXPRESSION;
  if (!pattern || (attribute === NONE && pattern !== VIEWPOINT)) return undefined;
  const value = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  const match = pattern.exec(tree.source.slice(value.start, value.end));
  const { name, pkg } = match?.indices?.groups ?? {};
  if (!match || !name) return undefined;
  const spanOf = ([start, end]: [number, number]): { start: number; end: number } => ({
    start: value.start + start,
    end: value.start + end,
  });
  const place = { ...spanOf(name), element, attribute };
  if (pattern === CLASS) return { ...place, kind: 'class', packageName: pkg && spanOf(pkg) };
  if (pattern === FILE) return { ...place, kind: 'file' };
  if (pattern !== VIEWPOINT) return { ...place, kind: 'feature', owner: classOfSelf(tree, element, holder) };
  return { ...place, kind: 'object', plugin: match.groups?.plugin ?? '', extension: 'odesign', tag: 'ownedViewpoints' };
}

/** The class of the object that an expression is evaluated on, where the description alone tells it. */
function classOfSelf(tree: XmlTree, element: number, holder: string): NameInString | undefined {
  let at = element;
  if (holder === 'semanticCandidatesExpression') {
    do at = tree.parent[at];
    while (at > DOCUMENT && tree.attribute(at, 'domainClass') === NONE);
  } else if (ON_OWN_OBJECT.has(holder)) {
    while (at > DOCUMENT && STYLE.test(tree.name(at))) at = tree.parent[at];
  } else if (holder === 'referenceName' || holder === 'featureName') {
    // An operation right inside the creation of an object works on that object.
    const creation = tree.name(at) === 'subModelOperations' ? tree.attribute(tree.parent[at], 'typeName') : NONE;
    return creation === NONE ? undefined : nameAt(tree, tree.parent[at], creation);
  } else return undefined;
  const attribute = tree.attribute(at, 'domainClass');
  return attribute === NONE ? undefined : nameAt(tree, at, attribute);
}

export const siriusNames: NamesInStrings = {
  extensionsFor: (kind) => (kind === 'file' ? ['odesign', 'aird', 'airdfragment'] : ['odesign']),
  at: nameAt,

  metamodelsOf(tree, element) {
    for (let at = element; at > DOCUMENT; at = tree.parent[at]) {
      const found = tree.children(at).filter((child) => /^metamodels?$/.test(tree.name(child)));
      if (found.length > 0) return found;
    }
    return [];
  },
};
