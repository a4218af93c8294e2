// A descriptor that is broken mid-edit or mid-merge still counts, or every reference through it would be flagged.
import { URI } from '../../uri/uri.js';
import { scanXml } from '../../xml/scanner.js';
import { ROOT, type XmlTree } from '../../xml/xml-tree.js';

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
  return (USUAL_PROJECT_START.exec(text)?.[1]?.trim() ?? fieldOf(scanXml(text), ROOT, 'name')) || undefined;
}

/** The links of a `.project` file, and the path variables that it defines for them. */
export function readLinkedResources(text: string): {
  links: { name: string; location: string }[];
  variables: Map<string, string>;
} {
  const tree = text.includes('<link>') ? scanXml(text) : undefined;
  if (!tree || tree.problems.length > 0) return { links: [], variables: new Map() };
  const entries = (list: string, name: string): number[] =>
    tree.childrenNamed(ROOT, list).flatMap((each) => tree.childrenNamed(each, name));
  const field = (entry: number, name: string): string => fieldOf(tree, entry, name);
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
  const trees = texts.filter((text) => MENTIONS_POINT.test(text)).map((text) => scanXml(text));
  const entries = (point: string, name: string, required: string[]): Record<string, string>[] =>
    trees
      .flatMap((tree) => entriesOf(tree, POINT_PREFIX + point, name))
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

/** The attributes of each entry of an extension point. */
function entriesOf(tree: XmlTree, point: string, name: string): Record<string, string>[] {
  return tree
    .childrenNamed(ROOT, 'extension')
    .filter((extension) => tree.attributeValue(extension, 'point')?.trim() === point)
    .flatMap((extension) => tree.childrenNamed(extension, name))
    .map((entry) => {
      const attributes: Record<string, string> = {};
      for (let at = tree.firstAttribute[entry]; at < tree.firstAttribute[entry + 1]; at++)
        attributes[tree.attributeName(at)] ??= tree.value(at).trim();
      return attributes;
    });
}

function fieldOf(tree: XmlTree, parent: number, name: string): string {
  const [child] = tree.childrenNamed(parent, name);
  return child === undefined ? '' : tree.textOf(child).trim();
}
