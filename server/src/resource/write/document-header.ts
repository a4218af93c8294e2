// What a root element says about its document.
import { XMI_NS } from '../../model/namespaces.js';
import { NONE, ROOT } from '../../xml/xml-tree.js';
import { Special } from '../load/namespace-scope.js';
import { wordsIn } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { DocumentEditor } from './document-editor.js';
import { hrefOf } from './link-updater.js';
import { sortDeclarations, type MarkupElement } from './markup.js';
import { declarationName } from './namespaces.js';
import type { Writing } from './object-markup.js';

/** By namespace, the schema locations on the roots of the documents, spelt from the one that is being written. */
function schemaLocations({ links }: Writing, documents: Iterable<LoadedDocument>): Map<string, string> {
  const locations = new Map<string, string>();
  for (const document of documents) {
    const { tree } = document;
    const attribute = document.specialAttribute(ROOT, Special.SchemaLocation);
    if (attribute === NONE) continue;
    const words = wordsIn(tree.text, tree.valueSpan(attribute));
    for (const reference of document.referencesIn(tree.valueSpan(attribute))) {
      const word = words[words.findIndex(({ start }) => start === reference.start) - 1];
      const namespace = word ? tree.decode(word.start, word.end) : '';
      const link = links.to(document.objects.proxyFor(reference));
      if (link && !locations.has(namespace)) locations.set(namespace, hrefOf(link));
    }
  }
  return locations;
}

/** The declarations of a new root element. `sources` are the documents that its text comes from. */
export function declarationsFor(
  writing: Writing,
  sources: readonly LoadedDocument[],
  isXmi: boolean,
): MarkupElement['attributes'] {
  const { namespaces } = writing;
  const attributes: MarkupElement['attributes'] = [];
  const used = new Set(namespaces.declared.values());
  const locations = schemaLocations(writing, sources);
  const pairs = [...locations].filter(([namespace]) => namespace !== '' && used.has(namespace));
  if (pairs.length > 0) attributes.push([namespaces.xsi('schemaLocation'), pairs.flat().join(' ')]);
  const unqualified = locations.get('');
  if (unqualified) attributes.push([namespaces.xsi('noNamespaceSchemaLocation'), unqualified]);
  if (isXmi) {
    const name = namespaces.xmi('version');
    const isDefault = namespaces.declared.get(name.split(':')[0]) === XMI_NS;
    const version = isDefault ? '2.0' : sources.at(0)?.tree.attributeValue(ROOT, name);
    if (version !== undefined) attributes.push([name, version]);
  }
  for (const [prefix, namespace] of namespaces.declared) attributes.push([declarationName(prefix), namespace]);
  return sortDeclarations(attributes);
}

/** Adds to an existing root what the new parts of its document need. */
export function extendDeclarations(writing: Writing, editor: DocumentEditor, sources: readonly LoadedDocument[]): void {
  const { namespaces } = writing;
  const { document } = editor;
  const added = new Set(namespaces.added.values());
  const foreign = sources.filter((source) => source !== document);
  const known = foreign.length > 0 ? schemaLocations(writing, [document]) : undefined;
  const pairs = [...schemaLocations(writing, foreign)].filter(([each]) => added.has(each) && !known?.has(each));
  if (pairs.length > 0) {
    const name = namespaces.xsi('schemaLocation');
    const attribute = document.tree.attribute(ROOT, name);
    if (attribute === NONE) editor.setAttribute(ROOT, name, pairs.flat().join(' '));
    else editor.addWord(attribute, pairs.flat().join(' '));
  }
  for (const [prefix, namespace] of namespaces.added) editor.setAttribute(ROOT, declarationName(prefix), namespace);
}
