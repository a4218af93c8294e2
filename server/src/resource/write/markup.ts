// Lays elements out as EMF does.
import { compareText } from '../../base/order.js';
import { attributeRank } from './feature-order.js';
import type { TextStyle } from './text-style.js';

export interface MarkupElement {
  readonly name: string;
  /** Not escaped. */
  readonly attributes: [name: string, value: string][];
  readonly children: Markup[];
  /** Escaped; it stands between the tags as it is, instead of children. */
  readonly content?: string;
}

/** Markup that is kept as it was written, at the given indentation. */
export interface WrittenMarkup {
  text: string;
  readonly indent: string;
}

export type Markup = MarkupElement | WrittenMarkup;

export interface Layout {
  /** Whether an attribute goes to a new line once the line is longer than 80 characters. */
  readonly wraps: boolean;
  /** The indentation that the markup will get. It counts towards the length of lines, but is not printed. */
  readonly margin?: string;
  /** Whether it is a document's root element. */
  readonly isTop?: boolean;
}

const LINE_WIDTH = 80;

export function element(name: string, attributes: MarkupElement['attributes'] = [], content?: string): MarkupElement {
  return { name, attributes, children: [], content };
}

export function printMarkup(markup: Markup, style: TextStyle, layout: Layout): string {
  const lines: string[] = [];
  const pending: [Markup | string, string][] = [[markup, '']];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, indent] = next;
    if (typeof node === 'string') {
      lines.push(indent + node);
    } else if ('text' in node) {
      lines.push(indent + style.shift(node.text, node.indent, indent));
    } else {
      const { name, children, content } = node;
      const tag = startTag(node, indent, style, node === markup ? layout : { ...layout, isTop: false });
      lines.push(tag + (content !== undefined ? `>${content}</${name}>` : children.length > 0 ? '>' : '/>'));
      if (content !== undefined || children.length === 0) continue;
      pending.push([`</${name}>`, indent]);
      for (const child of children.toReversed()) pending.push([child, indent + style.indent]);
    }
  }
  return lines.join(style.lineEnd);
}

function startTag({ name, attributes }: MarkupElement, indent: string, style: TextStyle, layout: Layout): string {
  const { wraps, margin = '', isTop } = layout;
  const opening = `${indent}<${name}`;
  const continuation = indent + style.indent.repeat(2);
  const print = (run: MarkupElement['attributes']): string => {
    let width = margin.length + opening.length;
    return run.reduce((text, [attributeName, value]) => {
      const attribute = style.attribute(attributeName, value);
      const breaks = wraps && width > LINE_WIDTH;
      width = (breaks ? margin.length + continuation.length : width + 1) + attribute.length;
      return text + (breaks ? style.lineEnd + continuation : ' ') + attribute;
    }, '');
  };
  // EMF puts in the root's declarations last, when it has already wrapped the other attributes without them.
  const declarations = isTop ? attributes.findLastIndex(([each]) => isDeclaration(each)) + 1 : 0;
  return opening + print(attributes.slice(0, declarations)) + print(attributes.slice(declarations));
}

/** Whether an attribute of the root element is about the document: its version, namespaces and schema locations. */
export function isDeclaration(attributeName: string): boolean {
  return attributeRank(undefined, attributeName) < attributeRank(undefined, 'xsi:type');
}

/** As EMF orders them: `xmi` and `xsi` first, then by prefix. */
export function sortDeclarations(attributes: MarkupElement['attributes']): MarkupElement['attributes'] {
  return attributes.toSorted(
    ([a], [b]) => attributeRank(undefined, a) - attributeRank(undefined, b) || compareText(a, b),
  );
}

export function xmlDeclaration(encoding: string): string {
  return `<?xml version="1.0" encoding="${encoding}"?>`;
}
