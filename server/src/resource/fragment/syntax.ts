// The grammar of URI fragments: an ID, or `/root/step/step`.
import { escapeCharacter } from '../../uri/escapes.js';
import { URI } from '../../uri/uri.js';

/** A key's value: one literal, a list of them, or none. */
export type KeyValue = string | null | readonly (string | null)[];

export type Step =
  | { readonly kind: 'feature'; readonly feature: string; readonly index: number | undefined }
  | { readonly kind: 'keys'; readonly feature: string; readonly keys: ReadonlyMap<string, KeyValue> }
  | { readonly kind: 'name' | 'annotation'; readonly name: string | undefined; readonly index: number }
  | { readonly kind: 'malformed' };

const MALFORMED: Step = { kind: 'malformed' };

/** GMF appends `?label?` for people; it names nothing. */
export function withoutLabel(fragment: string): string {
  if (!fragment.endsWith('?')) return fragment;
  const start = fragment.lastIndexOf('?', fragment.length - 2);
  return start > 0 ? fragment.slice(0, start) : fragment;
}

/** The root's segment and then each step's, or undefined when the fragment is an ID. */
export function segmentsOf(fragment: string): string[] | undefined {
  return fragment.startsWith('/') ? withoutLabel(fragment).slice(1).split('/') : undefined;
}

export function parseStep(segment: string): Step {
  if (segment.startsWith('@')) return segment.endsWith(']') ? parseKeys(segment) : parseFeature(segment);
  if (/^[^%.]+$/.test(segment)) return { kind: 'name', name: segment, index: 0 };
  const annotation = /^%(.+)%(?:\.(\d+))?$|^%%(?:\.(\d+))?$/s.exec(segment);
  if (annotation) {
    const [, source = '', index = annotation[3] ?? '0'] = annotation;
    return { kind: 'annotation', name: decodeName(source), index: Number(index) };
  }
  const [name, index] = splitIndex(segment);
  return segment === '' ? MALFORMED : { kind: 'name', name: decodeName(name), index: index ?? 0 };
}

function decodeName(text: string): string | undefined {
  return text === '%' ? undefined : URI.decode(text);
}

function splitIndex(text: string): [string, number | undefined] {
  const dot = text.lastIndexOf('.');
  return dot >= 0 && /^\d+$/.test(text.slice(dot + 1))
    ? [text.slice(0, dot), Number(text.slice(dot + 1))]
    : [text, undefined];
}

function parseFeature(segment: string): Step {
  const [feature, index] = splitIndex(segment.slice(1));
  return feature === '' || /[[\]]/.test(feature) ? MALFORMED : { kind: 'feature', feature, index };
}

const LITERAL = String.raw`'[^']*'|"[^"]*"|null`;
const KEY = new RegExp(String.raw`([^=,]+)=(${LITERAL}|\[(?:(?:${LITERAL}),?)*\])(?:,|$)`, 'y');

function parseKeys(segment: string): Step {
  const open = segment.indexOf('[');
  if (open < 2) return MALFORMED;
  const predicate = segment.slice(open + 1, -1);
  const keys = new Map<string, KeyValue>();
  const literal = (text: string): string | null => (text === 'null' ? null : URI.decode(text.slice(1, -1)));
  for (KEY.lastIndex = 0; KEY.lastIndex < predicate.length;) {
    const match = KEY.exec(predicate);
    if (!match) return MALFORMED;
    const [, name, value] = match;
    keys.set(name, value.startsWith('[') ? (value.match(new RegExp(LITERAL, 'g')) ?? []).map(literal) : literal(value));
  }
  return { kind: 'keys', feature: segment.slice(1, open), keys };
}

function escape(text: string): string {
  return text.replace(/[\0- "#%&',/:<>]/g, escapeCharacter);
}

export function printStep(step: Exclude<Step, { kind: 'malformed' }>): string {
  if (step.kind === 'feature') return step.index === undefined ? `@${step.feature}` : `@${step.feature}.${step.index}`;
  if (step.kind === 'keys') {
    const literal = (value: string | null): string => (value === null ? 'null' : `'${escape(value)}'`);
    const keys = [...step.keys].map(
      ([name, value]) =>
        `${name}=${value === null || typeof value === 'string' ? literal(value) : `[${value.map(literal).join(',')}]`}`,
    );
    return `@${step.feature}[${keys.join(',')}]`;
  }
  if (step.kind === 'annotation') {
    const source = step.name === undefined ? '%' : URI.encodeSegment(step.name, false);
    return step.index > 0 ? `%${source}%.${step.index}` : `%${source}%`;
  }
  const name = step.name === undefined ? '%' : escape(step.name);
  // These would be read as a feature step, a label or an index.
  const safe = name.replace(/^@/, '%40').replace(/\?$/, '%3F');
  return step.index > 0 || /\.\d+$|^$/.test(name) ? `${safe}.${step.index}` : safe;
}
