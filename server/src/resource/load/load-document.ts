import type { Dialect } from '../../dialects/dialect.js';
import type { URI } from '../../uri/uri.js';
import type { ResourceSet } from '../resource-set.js';
import { dialectOf } from '../../dialects/dialects.js';
import { NarrowText } from '../../xml/narrow-text.js';
import { TooManyNodes } from '../../xml/node-budget.js';
import { scanWithinLimits } from '../../xml/scanner.js';
import type { XmlTree } from '../../xml/xml-tree.js';
import { givenText, type DocumentText } from '../document-text.js';
import { DocumentLocator, leadsToModel } from '../link/document-locator.js';
import { LoadedDocument } from '../loaded-document.js';
import type { Resource } from '../resource.js';
import type { Binding, Surroundings } from './binding.js';
import { bind } from './loader.js';
import { ownReaderProblem } from './own-reader.js';
import { bindBestFit } from './rival-metamodels.js';
import type { FoundPackage } from './type-finder.js';

/** Makes a document of a text, apart from the one that the resource holds. `scanned` is its tree, if the caller has it. */
export function loadDocument(resource: Resource, stored: DocumentText, scanned?: XmlTree): LoadedDocument {
  try {
    return loadWithinLimits(resource, stored, scanned);
  } catch (error) {
    if (!(error instanceof TooManyNodes)) throw error;
    const failure = { code: 'limit-exceeded', message: error.message } as const;
    return loadWithinLimits(resource, { ...givenText(''), failure });
  }
}

function loadWithinLimits(resource: Resource, stored: DocumentText, scanned?: XmlTree): LoadedDocument {
  const { resourceSet, normalizedURI: uri } = resource;
  const { packages } = resourceSet;
  const text = stored.narrowed ?? stored.text;
  const { limits } = resourceSet.uriConverter;
  const tree = scanned ?? scanWithinLimits(NarrowText.of(text), limits);
  // The empty text that stands for an unread one must load under any limit.
  const mostNodes = stored.failure ? undefined : limits.nodes;

  const locator = new DocumentLocator(resourceSet, uri);
  const unlocated = new Set<string>();
  const surroundings = { ...surroundingsOf(resourceSet, uri, tree, locator), mostNodes };
  const bindWith = (own?: ReadonlyMap<string, FoundPackage>): Binding =>
    bindBestFit(resourceSet, uri, tree, (near) =>
      bind(tree, {
        ...surroundings,
        findPackage: (namespace, schemaLocation) => {
          const found =
            own?.get(namespace) ?? packages.find(namespace, near, schemaLocation, (part) => locator.locate(part));
          if (!found && schemaLocation !== undefined) unlocated.add(namespace);
          return usable(found, surroundings.dialect);
        },
      }),
    );
  let binding = bindWith();

  // The metamodel would only mislead where a reader in Java expects other XML.
  const ownReader = ownReaderProblem(resourceSet, uri, tree, binding);
  if (ownReader) {
    const bare = bind(tree, { ...surroundings, findPackage: () => undefined });
    binding = { ...bare, problems: [ownReader], hasOwnReader: true };
  }
  const document = new LoadedDocument(resource, stored, tree, binding, locator);

  // A schema location may lead into this very document, whose packages can be read only now.
  const own = unlocated.size > 0 && document.isMetamodel ? packages.heldBy(document, unlocated) : undefined;
  if (own?.size) document.rebind(bindWith(own));
  return document;
}

/** With the metamodels that a document at `near` would get. */
export function surroundingsOf(
  set: ResourceSet,
  uri: URI,
  tree: XmlTree,
  locator: DocumentLocator,
  near = uri,
): Surroundings {
  const dialect = dialectOf(tree);
  return {
    dialect,
    remembersGuesses: set.revisions !== undefined && set.uriConverter.editorText(uri) !== undefined,
    mostNodes: set.uriConverter.limits.nodes,
    isModelDocument: (part) => leadsToModel(set, locator.locate(part), uri),
    isProven: (question) => set.provenAttributes?.has(question) ?? false,
    findPackage: (namespace, schemaLocation) =>
      usable(
        set.packages.find(namespace, near, schemaLocation, (part) => locator.locate(part)),
        dialect,
      ),
  };
}

/** Where a tool bypasses its metamodel, one that was made from the format's XML Schema describes the files all the same. */
function usable(found: FoundPackage | undefined, dialect: Dialect | undefined): FoundPackage | undefined {
  return dialect?.metamodel === 'bypassed' && !found?.ePackage.documentRoot ? undefined : found;
}
