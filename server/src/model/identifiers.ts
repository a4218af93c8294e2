// How objects are usually identified and named, for when no metamodel says.
import { BoundedCache } from '../base/bounded-cache.js';
import { intern } from '../base/detached-strings.js';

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
export const LABEL_ATTRIBUTES: readonly string[] = [
  'name',
  'entityName',
  'LONG-NAME',
  'label',
  'title',
  'key',
  'source',
];

/** EMF's own IDs, UUIDs and `id-` with 32 digits, also when an edit has changed their length a little. */
export const GENERATED_ID =
  /^_[\w-]{20,26}$|^[\w-]{0,4}[\da-f]{8}(-[\da-f]{4}){3}-[\w-]{10,16}$|^id-[\da-f]{24}\w{6,10}$/i;

const EMF_ID_LENGTH = 23;

/** The generators of IDs whose results can be told from each other, and from any word that a person writes. */
export type IdForm = 'emf' | 'uuid' | 'hex';

/** Stricter than `GENERATED_ID`: a long word that starts with `_` must also look random. */
export function formOfId(id: string): IdForm | undefined {
  if (!GENERATED_ID.test(id)) return undefined;
  if (/[\da-f]{8}(-[\da-f]{4}){3}-/i.test(id)) return 'uuid';
  if (!id.startsWith('_')) return 'hex';
  return id.length === EMF_ID_LENGTH || /\d/.test(id) ? 'emf' : undefined;
}

const DATA_WORD =
  /^(\w*id|\w*name|identifier|key|code|number|label|title|value|hash|checksum|digest|token|\w*stamp|version|summary|comment|text|body|data|ur[il])s?$/i;

const dataNames = new BoundedCache<boolean>(5000, 256);

/** Whether an attribute's name says that it holds data, also where that looks like the ID of an object. */
export function suggestsData(attribute: string): boolean {
  return dataNames.get(attribute) ?? dataNames.keep(intern(attribute), DATA_WORD.test(lastWordOf(attribute)));
}

const LINK_WORD = /^(source|target|next|previous|successor|predecessor|parent|owner|ref|reference)$/;

function lastWordOf(name: string): string {
  return name.split(/[_-]|(?<=[a-z])(?=[A-Z])/).at(-1) ?? '';
}

/** Whether an attribute's name says that it leads to an object, whose element and class have the given names. */
export function suggestsLink(attribute: string, targetNames: readonly string[]): boolean {
  const stemOf = (name: string): string => lastWordOf(name).toLowerCase().replace(/ies$/, 'y').replace(/s$/, '');
  const stem = stemOf(attribute);
  return LINK_WORD.test(stem) || targetNames.some((name) => stemOf(name) === stem);
}

const MEASURE_WORD =
  /^(x|y|z|width|height|length|size|weight|count|amount|quantity|price|cost|capacity|duration|delay|priority|rank|level|index|age|year|min|max|bound|version)$/i;
const PROSE_WORD = /^(label|title|caption|text|description|documentation|summary|comment|note)$/i;

/** Whether an attribute's name says that a number in it measures something. */
export function suggestsMeasure(attribute: string): boolean {
  return MEASURE_WORD.test(lastWordOf(attribute));
}

/** Whether an attribute's name says that it is written for people. */
export function suggestsProse(attribute: string): boolean {
  return PROSE_WORD.test(lastWordOf(attribute));
}

const KEYWORD =
  /^(true|false|null|nil|none|undefined|void|any|auto|default|string|char|byte|short|int|integer|long|float|double|real|decimal|bool|boolean|date)$/i;

/** Whether languages commonly have the word built in, so that no object needs to declare it. */
export function isKeyword(word: string): boolean {
  return KEYWORD.test(word);
}
