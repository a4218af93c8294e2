import { escapeAttribute } from '../../xml/escape.js';

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** The lines of an element. Attributes without a value are left out. */
export function element(name: string, attributes: Attributes, children: readonly string[] = []): string[] {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeAttribute(String(value))}"`,
  );
  const start = `<${name}${written.join('')}`;
  return children.length === 0 ? [`${start}/>`] : [`${start}>`, ...children.map((line) => `  ${line}`), `</${name}>`];
}

export function xmiDocument(rootName: string, attributes: Attributes, children: readonly string[]): string {
  const root = element(
    rootName,
    { 'xmi:version': '2.0', 'xmlns:xmi': 'http://www.omg.org/XMI', ...attributes },
    children,
  );
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root, ''].join('\n');
}
