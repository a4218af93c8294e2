import type { ComputedIds, Dialect, NamedObject } from './dialect.js';
import { names } from './markup.js';

/**
 * `NAME?type=CLASS`. Where names repeat, those of the containers come first, each followed by `/`. Old
 * versions put the package before the class, and some hrefs escape the `?` and `=`.
 */
const COMPUTED_ID = /^([^?]+)((?:\?type=|%3Ftype%3D)(?:\w+\.)*(\w+))$/;
const NO_NAME = 'no-name';
/** Its ID is made of the names of what it refers to, and not of its containers'. */
const CALL_ARGUMENT = 'CallArgument';
const POSSIBLE = 1;
const SURE = 2;

/** As Java's `URLEncoder` does. */
function encode(name: string | undefined): string {
  if (!name) return NO_NAME;
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(name.toWellFormed())
    .replace(/[!'()~]/g, escape)
    .replaceAll('%20', '+');
}

function decode(segment: string): string {
  if (segment === NO_NAME) return '';
  try {
    return decodeURIComponent(segment.replaceAll('+', ' '));
  } catch {
    return segment;
  }
}

function parse(id: string): { segments: string[]; suffix: string; type: string } | undefined {
  const [, path, suffix, type] = COMPUTED_ID.exec(id) ?? [];
  return path === undefined ? undefined : { segments: path.split('/').reverse(), suffix, type };
}

/** Each of these classes has a list of its own that is named after it, and holds no other. */
const LISTED_CLASSES = names('task isr runnable label modelabel channel semaphore section tag taskscheduler');

/** Without a metamodel or a type, only the list that holds an object tells its class: `tasks`, or `ports` of HwPort. */
function typeFit({ eClass: { name, inferred } }: NamedObject, type: string): number {
  if (!inferred || /^[A-Z]/.test(name)) return name === type ? SURE : 0;
  const [singular, wanted] = [name.replace(/ies$/, 'y').replace(/s$/, '').toLowerCase(), type.toLowerCase()];
  if (LISTED_CLASSES.has(singular) || LISTED_CLASSES.has(wanted)) return singular === wanted ? SURE : 0;
  return wanted.endsWith(singular) ? SURE : POSSIBLE;
}

/** The objects whose names an ID is made of, innermost first. */
function named(lineage: readonly NamedObject[]): NamedObject[] {
  return lineage.filter(({ name }, depth) => depth === 0 || name !== undefined);
}

const computedIds: ComputedIds = {
  nameIn(id) {
    const segment = parse(id)?.segments[0];
    return segment && decode(segment);
  },

  fit(id, lineage) {
    const { segments = [], type = '' } = parse(id) ?? {};
    const objects = named(lineage);
    const compared = type === CALL_ARGUMENT ? segments.slice(0, 1) : segments;
    const isNamedSo = compared.every((each, depth) => decode(each) === (objects[depth]?.name ?? ''));
    return isNamedSo ? typeFit(lineage[0], type) : 0;
  },

  spell(like, lineage) {
    const { segments = [], suffix = '', type = '' } = parse(like) ?? {};
    const objects = named(lineage);
    const isKept = (segment: string, depth: number): boolean =>
      (type === CALL_ARGUMENT && depth > 0) || decode(segment) === (objects[depth]?.name ?? '');
    const spelt = segments.map((segment, depth) => (isKept(segment, depth) ? segment : encode(objects[depth]?.name)));
    return spelt.reverse().join('/') + suffix;
  },
};

/** The models of Eclipse APP4MC. The files of one folder are one model. */
export const amalthea: Dialect = {
  name: 'APP4MC',
  namespaces: /^http:\/\/(app4mc\.eclipse\.org\/amalthea|(www\.)?amalthea\.itea2\.org\/model)\//,
  extensions: ['amxmi'],
  referenceForm: /^[\w.*+%/-]+\?type=[\w.]+( |$)/,
  computedIds,
  search: {
    place: 'the models of this folder',
    covers: (documentPart) => documentPart === 'amlt:/',
    files: (_, around) => around.list('').filter((name) => /\.amxmi(-\w+)?$/.test(name)),
  },
};
