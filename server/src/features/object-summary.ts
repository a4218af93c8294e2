// What hover and completion say about an object.
import type { EObject } from '../model/e-object.js';
import { documentationOf } from '../model/ecore-objects.js';
import { documentOf } from '../resource/document-objects.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DOCUMENT } from '../xml/xml-tree.js';
import { nameAttributeOf, oneLine, type Labels } from '../query/labels.js';
import type { Block, Inline } from './markdown.js';
import { signatureOf } from './signature.js';

const MOST_ANCESTORS = 6;
const MOST_ATTRIBUTES = 8;
const MOST_TARGETS = 3;
const LONGEST_VALUE = 80;
const LONGEST_DOCUMENTATION = 1500;

/** Attributes that describe their object in prose. */
const PROSE_ATTRIBUTES = ['documentation', 'description', 'summary'];
const HTML_BREAK = /<\/?(p|br|div|li|ul|ol|tr|h\d)\b[^<>]*>/gi;
const HTML_STYLE = /<\/?(a|b|i|u|em|strong|code|tt|span|font|pre|img|table|tbody|td|th)( [^<>]*)?>|<!--[^<>]*-->/g;
const HTML_ENTITIES: Readonly<Record<string, string>> = { nbsp: ' ', lt: '<', gt: '>', amp: '&', quot: '"' };

/** The labels of an object's nearest containers, outermost first. */
export function ancestryOf(object: EObject, labels: Labels, most = MOST_ANCESTORS): string {
  const steps: string[] = [];
  let container = object.eContainer;
  for (; container && container.element !== DOCUMENT && steps.length < most; container = container.eContainer) {
    steps.unshift(oneLine(labels.orClassOf(container), 40));
  }
  if (container && container.element !== DOCUMENT) steps.unshift('…');
  // The parts of one figure in a diagram all go by the element that it draws.
  return steps.filter((step, index) => step !== steps[index - 1]).join(' › ');
}

function proseOf(object: EObject): string | undefined {
  const own = PROSE_ATTRIBUTES.map((name) => object.text(name)).find(Boolean);
  return documentationOf(object) ?? own ?? object.objects('ownedComment').at(0)?.text('body');
}

/** Documentation is often HTML, whose tags would only be in the way. */
function documentationBlocks(object: EObject): Block[] {
  const text = (proseOf(object) ?? '')
    .replace(HTML_BREAK, '\n\n')
    .replace(HTML_STYLE, '')
    .replace(/&(nbsp|lt|gt|amp|quot);/g, (_, name: string) => HTML_ENTITIES[name]);
  const shown = text.length > LONGEST_DOCUMENTATION ? `${text.slice(0, LONGEST_DOCUMENTATION).toWellFormed()}…` : text;
  return shown.split(/\n\s*\n/).map((paragraph) => ({ paragraph: [paragraph.trim()] }));
}

function attributeValue(document: LoadedDocument, attribute: number, labels: Labels): Inline {
  const references = document.referencesIn(document.tree.valueSpan(attribute));
  if (references.length === 0) return { code: oneLine(document.tree.value(attribute), LONGEST_VALUE) };
  const names = references.slice(0, MOST_TARGETS).map((reference) => {
    const target = document.links.resolve(reference);
    return oneLine(
      target ? labels.orClassOf(target) : document.tree.decode(reference.start, reference.end),
      LONGEST_VALUE,
    );
  });
  const more = references.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The attributes of its start tag, but for those that are shown elsewhere or say nothing. */
function attributeList(document: LoadedDocument, element: number, labels: Labels): Block {
  const { tree } = document;
  const id = document.idAttributeOf(element);
  const name = nameAttributeOf(document, element);
  const shown: number[] = [];
  for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
    const feature = document.featureOfAttribute(element, attribute);
    if (!feature || attribute === id || tree.valueStart[attribute] === tree.valueEnd[attribute]) continue;
    if (attribute !== name && (feature.isReference || !PROSE_ATTRIBUTES.includes(feature.name))) shown.push(attribute);
  }
  const list = shown
    .slice(0, MOST_ATTRIBUTES)
    .map((attribute) => [`${tree.attributeName(attribute)}: `, attributeValue(document, attribute, labels)]);
  return { list: shown.length > list.length ? [...list, [`and ${shown.length - list.length} more`]] : list };
}

/** A part of a metamodel by its signature; any other object by its label, class and main attributes. */
export function summarize(object: EObject, labels: Labels): Block[] {
  const document = documentOf(object);
  const { element, eClass } = object;
  if (!document) return [];
  const signature = signatureOf(object);
  const label = labels.of(object);
  const ancestry = ancestryOf(object, labels);
  const place: Block = { paragraph: ancestry ? [`in ${ancestry}`] : [] };
  if (signature !== undefined) return [{ codeBlock: signature }, ...documentationBlocks(object), place];
  const title = { strong: labels.orClassOf(object) };
  return [
    { paragraph: label ? [title, ' ', { code: eClass.name }] : [title] },
    place,
    attributeList(document, element, labels),
    ...documentationBlocks(object),
  ];
}
