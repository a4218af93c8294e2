import { URI } from '../../uri/uri.js';
import { readPlainXml, type PlainElement } from '../../xml/plain-xml.js';
import { scanXml } from '../../xml/scanner.js';
import { DOCUMENT } from '../../xml/xml-tree.js';

/** What a plugin.xml or fragment.xml tells EMF. */
export interface Extensions {
  readonly mappings: readonly { source: string; target: string }[];
  readonly generatedPackages: readonly { nsURI: string; className?: string; genModel?: string }[];
  readonly dynamicPackages: readonly { nsURI: string; location: string }[];
  /** The resource factories of the bundle's own, each for one file extension. */
  readonly parsers: readonly { type: string; className: string }[];
}

/** How Eclipse itself starts the file. Hundreds of them are read before the first answer. */
const USUAL_PROJECT_START = /^(?:<\?xml[^>]*>)?\s*<projectDescription>\s*<name>([^<&]*)<\/name>/;

/** The project's own name in a `.project` file; builders and linked resources have a `<name>` too. */
export function readProjectName(text: string): string | undefined {
  const name = USUAL_PROJECT_START.exec(text)?.[1] ?? childrenNamed(readXml(text), 'name')[0]?.text;
  return name?.trim() || undefined;
}

/** The links of a `.project` file, and the path variables that it defines for them. */
export function readLinkedResources(text: string): {
  links: { name: string; location: string }[];
  variables: Map<string, string>;
} {
  const project = text.includes('<link>') ? readPlainXml(text) : undefined;
  const entries = (list: string, name: string): PlainElement[] =>
    childrenNamed(project, list).flatMap((each) => childrenNamed(each, name));
  const field = (entry: PlainElement, name: string): string => childrenNamed(entry, name)[0]?.text.trim() ?? '';
  // A `file:` URI is decoded when it becomes a path.
  const decoded = (uri: string): string => (/^file:/i.test(uri) ? uri : URI.decode(uri));
  const links = entries('linkedResources', 'link').map((link) => ({
    name: field(link, 'name').replace(/^\/|\/$/g, ''),
    location: field(link, 'location') || decoded(field(link, 'locationURI')),
  }));
  const variables = entries('variableList', 'variable').map(
    (each) => [field(each, 'name'), decoded(field(each, 'value'))] as const,
  );
  return { links: links.filter(({ name, location }) => name && location), variables: new Map(variables) };
}

const POINT_PREFIX = 'org.eclipse.emf.ecore.';
const MENTIONS_POINT = /org\.eclipse\.emf\.ecore\.(uri_mapping|generated_package|dynamic_package|extension_parser)/;

export function readExtensions(texts: readonly string[]): Extensions {
  const extensions = texts
    .filter((text) => MENTIONS_POINT.test(text))
    .flatMap((text) => childrenNamed(readXml(text), 'extension'));
  const entries = (point: string, name: string, required: string[]): Record<string, string>[] =>
    extensions
      .filter((extension) => extension.attributes.point?.trim() === POINT_PREFIX + point)
      .flatMap((extension) => childrenNamed(extension, name))
      .map((entry) => Object.fromEntries(Object.entries(entry.attributes).map(([key, value]) => [key, value.trim()])))
      .filter((entry) => required.every((key) => entry[key]));
  return {
    mappings: entries('uri_mapping', 'mapping', ['source', 'target']).map(({ source, target }) => ({ source, target })),
    generatedPackages: entries('generated_package', 'package', ['uri']).map((entry) => ({
      nsURI: entry.uri,
      className: entry.class,
      genModel: entry.genModel,
    })),
    parsers: entries('extension_parser', 'parser', ['type', 'class'])
      .filter((entry) => !entry.class.startsWith(POINT_PREFIX))
      .map((entry) => ({ type: entry.type, className: entry.class })),
    dynamicPackages: entries('dynamic_package', 'resource', ['uri', 'location']).map(({ uri, location }) => ({
      nsURI: uri,
      location,
    })),
  };
}

function childrenNamed(element: PlainElement | undefined, name: string): PlainElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

/** A descriptor that is broken mid-edit or mid-merge still counts, or every reference through it would be flagged. */
function readXml(text: string): PlainElement | undefined {
  return readPlainXml(text) ?? salvageXml(text);
}

function salvageXml(text: string): PlainElement | undefined {
  const tree = scanXml(text);
  const wanted = ['point', 'type', 'source', 'target', 'uri', 'class', 'genModel', 'location'];
  const convert = (element: number, levels: number): PlainElement => ({
    name: tree.name(element),
    attributes: Object.fromEntries(wanted.map((name) => [name, tree.attributeValue(element, name) ?? ''])),
    children: levels === 0 ? [] : tree.children(element).map((child) => convert(child, levels - 1)),
    text: tree.textOf(element),
  });
  return tree.children(DOCUMENT).map((root) => convert(root, 2))[0];
}
