import { closest, distance } from 'fastest-levenshtein';
import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import * as v from 'valibot';
import { CONFIGURATION_SCHEMA } from './configuration-schema.js';

/** Where something was configured. Editor settings have no text, so their offsets are 0. */
export interface Origin {
  readonly source: 'file' | 'settings';
  readonly start: number;
  readonly end: number;
}

export interface SettingProblem extends Origin {
  readonly message: string;
}

/** The parts of a valibot schema that lead to the schemas inside it. */
interface Shape extends v.GenericSchema {
  readonly wrapped?: Shape;
  readonly entries?: Readonly<Record<string, Shape>>;
  readonly key?: Shape;
  readonly value?: Shape;
  readonly item?: Shape;
}

/** Editors keep settings of their own client in the same section. */
const CLIENT_SETTINGS = ['trace', 'server'];

/**
 * Reads one source of configuration. It hands valibot one value at a time, because a whole-object parse would stop at
 * the first unknown key, know no ranges and keep nothing of a map that has one bad entry.
 */
export class ConfigurationReader {
  readonly problems: SettingProblem[] = [];
  /** By `originKey`, for each entry of a list or map. */
  readonly origins = new Map<string, Origin>();

  constructor(
    private readonly source: Origin['source'],
    private readonly knownCodes: readonly string[],
  ) {}

  /** All that is valid in the JSON text. */
  read(json: () => string): unknown {
    try {
      const errors: ParseError[] = [];
      // A space in place of the byte-order mark keeps the offsets.
      const text = json().replace(/^\uFEFF/, ' ');
      const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
      const value = tree && this.readValue(tree, CONFIGURATION_SCHEMA, []);
      if (errors.length > 0) this.reportSyntax(errors[0]);
      return value;
    } catch (error) {
      this.report({ offset: 0, length: 0 }, `The configuration cannot be read as JSON: ${(error as Error).message}.`);
      return undefined;
    }
  }

  /** What the parser makes of the text after a syntax error is a guess, so problems found there are dropped. */
  private reportSyntax(error: ParseError): void {
    const certain = this.problems.filter((problem) => problem.end < error.offset);
    this.problems.splice(0, this.problems.length, ...certain);
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    const hint = cause === 'Invalid Escape Character' ? ' In a path, write "/" or "\\\\".' : '';
    this.report(error, `This is not valid JSON: ${cause.toLowerCase()}.${hint}`);
  }

  private readValue(node: Node, schema: Shape, path: readonly string[]): unknown {
    const shape = schema.wrapped ?? schema;
    // Lua and Lisp clients cannot tell an empty list from an empty map, or from nothing.
    if (this.source === 'settings' && (node.type === 'null' || node.children?.length === 0)) return undefined;
    if (shape.item) {
      if (node.type === 'array') return this.readItems(node, shape.item, path);
      return this.report(node, `${describe(path)} must be a list, in square brackets.`);
    }
    if (shape.entries ?? shape.value) {
      if (node.type === 'object') return this.readProperties(node, shape, path);
      return this.report(node, `${describe(path)} must be an object, in braces.`);
    }
    return this.readScalar(node, shape, describe(path));
  }

  private readScalar(node: Node, shape: Shape, subject: string): unknown {
    const result = v.safeParse(shape, getNodeValue(node), { abortPipeEarly: true });
    return result.success ? result.output : this.report(node, `${subject} ${result.issues[0].message}`);
  }

  private readItems(list: Node, shape: Shape, path: readonly string[]): unknown[] {
    return (list.children ?? []).flatMap((node) => {
      const item = this.readScalar(node, shape, `An entry of ${describe(path)}`);
      if (item === undefined) return [];
      this.origins.set(originKey(path[0], String(item)), this.originOf(node));
      return [item];
    });
  }

  private readProperties(object: Node, shape: Shape, path: readonly string[]): Record<string, unknown> {
    const properties = new Map<string, unknown>();
    for (const property of object.children ?? []) {
      const [keyNode, valueNode] = property.children ?? [];
      const valueShape = valueNode && this.shapeOfProperty(keyNode, shape, path);
      if (!valueShape) continue;
      const name: string = keyNode.value;
      const value = this.readValue(valueNode, valueShape, [...path, name]);
      if (value === undefined) continue;
      if (properties.has(name)) this.report(keyNode, `${describe([...path, name])} is given twice. Keep one.`);
      if (shape.value) this.origins.set(originKey(path[0], name), this.originOf(property));
      properties.set(name, value);
    }
    return Object.fromEntries(properties);
  }

  private shapeOfProperty(keyNode: Node, { entries, key, value }: Shape, path: readonly string[]): Shape | undefined {
    const name: string = keyNode.value;
    if (entries) {
      if (Object.hasOwn(entries, name)) return entries[name];
      if (this.source === 'settings' && path.length === 0 && CLIENT_SETTINGS.includes(name)) return undefined;
      const names = Object.keys(entries);
      const advice = suggest(name, names) ?? `The keys are ${names.join(', ')}.`;
      return this.report(keyNode, `${describe(path)} has no key ${JSON.stringify(name)}. ${advice}`);
    }
    if (path[0] === 'severity' && !this.knownCodes.includes(name)) {
      const advice = suggest(name, this.knownCodes) ?? 'Use the code that is shown with the diagnostic.';
      return this.report(keyNode, `No diagnostic has the code ${JSON.stringify(name)}. ${advice}`);
    }
    return key && this.readScalar(keyNode, key, `A key of ${describe(path)}`) !== undefined ? value : undefined;
  }

  private originOf({ offset, length }: Pick<Node, 'offset' | 'length'>): Origin {
    const { source } = this;
    return source === 'file' ? { source, start: offset, end: offset + length } : { source, start: 0, end: 0 };
  }

  private report(at: Pick<Node, 'offset' | 'length'>, message: string): undefined {
    this.problems.push({ ...this.originOf(at), message });
    return undefined;
  }
}

export function originKey(section: string, entry: string): string {
  return `${section} ${entry}`;
}

function describe(path: readonly string[]): string {
  const names = path.map((name) => JSON.stringify(name));
  return names.reverse().join(' in ') || 'The configuration';
}

function suggest(name: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const written = name.toLowerCase();
  const folded = names.map((known) => known.toLowerCase());
  const nearest = closest(written, folded);
  if (distance(written, nearest) > Math.max(written.length, nearest.length) / 2) return undefined;
  return `Did you mean "${names[folded.indexOf(nearest)]}"?`;
}
