// What may stand in an attribute's value, or in the text of an element that holds one.
import { sortedBy } from '../../base/order.js';
import { PATH_FEATURES } from '../../dialects/dialects.js';
import { ID_ATTRIBUTES, LABEL_ATTRIBUTES } from '../../model/identifiers.js';
import { EEnum, type EStructuralFeature } from '../../model/metamodel.js';
import { XMI_NS, XSI_NS } from '../../model/namespaces.js';
import { literalDefinitionOf } from '../../resource/definitions.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { wordsIn } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { freshId } from '../../resource/write/fresh-id.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import type { ValueCursor } from './cursor.js';
import type { Drafts } from './drafts.js';
import { classProposal } from './elements.js';
import { classesFor, declaredPackages } from './known-classes.js';
import { offerNamesInString } from './names-in-strings.js';
import type { Offer, Proposal, ProposalKind } from './proposal.js';
import { offerPath, offerReference } from './reference-values.js';
import { needsFreshId } from './writable-features.js';

/** Without a metamodel, an attribute with no more different values than this is taken for an enum. */
const MOST_REPEATED_VALUES = 20;

export function literalsOf({ eType }: EStructuralFeature): string[] {
  if (eType instanceof EEnum) return eType.eLiterals.map(({ literal }) => literal);
  return /^(boolean|java\.lang\.Boolean)$/.test(eType?.instanceClassName ?? '') ? ['true', 'false'] : [];
}

export function offerValues(drafts: Drafts, cursor: ValueCursor): Offer | undefined {
  const { document } = drafts;
  const { tree } = document;
  const { element, attribute, word } = cursor;
  const { role, scope, feature: holder } = document.shapeOf(element);
  const special = attribute === NONE ? Special.No : scope.special(tree.attributeNameId[attribute]);
  const parent = tree.parent[element];
  if (special === Special.Namespace) return offerNamespaces(drafts, cursor);
  if (role === Role.Ignored) return undefined;
  if (special === Special.Type) return offerTypes(drafts, cursor, parent, holder);
  if (special === Special.Nil) return { span: word, proposals: plain(drafts, cursor, ['true', 'false'], 'literal') };
  if (special === Special.SchemaLocation) {
    const isLocation = wordsIn(tree.source, { start: cursor.value.start, end: word.start }).length % 2 === 1;
    return isLocation ? offerPath(drafts, cursor, '') : offerNamespaces(drafts, cursor);
  }
  const own = attribute === NONE ? holder : document.featureOfAttribute(element, attribute);
  const isId = special === Special.Id || (own !== undefined && needsFreshId(own));
  if (isId && attribute !== NONE && tree.value(attribute) === '')
    return { span: word, proposals: plain(drafts, cursor, [freshId(document)], 'literal') };
  const isLink = special === Special.Idref || (special === Special.Href && (role === Role.Reference || own?.inferred));
  if (isLink && holder)
    return offerReference(drafts, cursor, {
      form: special === Special.Href ? 'href' : 'idref',
      owner: parent,
      feature: holder,
    });
  return own && offerFeatureValues(drafts, cursor, attribute === NONE ? parent : element, own);
}

function offerFeatureValues(
  drafts: Drafts,
  cursor: ValueCursor,
  owner: number,
  feature: EStructuralFeature,
): Offer | undefined {
  const { document } = drafts;
  const { word, offset } = cursor;
  const typed = document.tree.source.slice(word.start, offset);
  const names = offerNamesInString(drafts, cursor);
  if (names) return names;
  if (PATH_FEATURES.has(feature.name) && !feature.isReference) return offerPath(drafts, cursor, '');
  if (feature.inferred && !document.shapeOf(owner).content.isOpen) return undefined;
  if (feature.inferred && !feature.isReference && !/^\/|#/.test(typed)) {
    if (LABEL_ATTRIBUTES[0] === feature.name || ID_ATTRIBUTES.has(feature.name) || cursor.attribute === NONE)
      return undefined;
    const repeated = valuesElsewhere(document, cursor.attribute);
    if (repeated?.length !== 0)
      return repeated && { span: wholeValue(document, cursor), proposals: plain(drafts, cursor, repeated, 'literal') };
  }
  if (feature.isReference || feature.inferred) {
    const [, prefix] = /^([\w.-]+):[^/#]*$/.exec(typed) ?? [];
    const isQualifier = document.shapeOf(owner).scope.prefixes.has(prefix);
    return isQualifier
      ? offerTypes(drafts, cursor, owner, feature)
      : offerReference(drafts, cursor, { form: 'word', owner, feature });
  }
  const { eType } = feature;
  const proposals = plain(drafts, cursor, literalsOf(feature), 'literal').map((proposal, index) => ({
    ...proposal,
    detail: eType?.name,
    subject: () =>
      eType instanceof EEnum ? literalDefinitionOf(document.resourceSet, eType, eType.eLiterals[index]) : undefined,
  }));
  return { span: feature.many && cursor.attribute !== NONE ? word : wholeValue(document, cursor), proposals };
}

/** A single literal may have blanks in it. */
function wholeValue({ tree }: LoadedDocument, { value, word }: ValueCursor): Span {
  const text = tree.source.slice(value.start, value.end);
  return /[\r\n]/.test(text) ? word : value;
}

/** The values of the same attribute in other elements. Undefined when they are too varied to be worth offering. */
function valuesElsewhere({ tree }: LoadedDocument, attribute: number): string[] | undefined {
  const nameId = tree.attributeNameId[attribute];
  const values = new Set<string>();
  for (let other = 0; other < tree.attributeCount && values.size <= MOST_REPEATED_VALUES; other++) {
    const isEmpty = tree.valueStart[other] === tree.valueEnd[other];
    if (tree.attributeNameId[other] === nameId && other !== attribute && !isEmpty) values.add(tree.value(other));
  }
  return values.size > MOST_REPEATED_VALUES ? undefined : [...values].sort();
}

function plain(drafts: Drafts, { attribute }: ValueCursor, values: readonly string[], kind: ProposalKind): Proposal[] {
  return values.map((label) => ({ label, kind, insertion: () => ({ parts: [drafts.escape(attribute, label)] }) }));
}

/** Those that mention the prefix being declared come first. */
function offerNamespaces(drafts: Drafts, cursor: ValueCursor): Offer {
  const { resourceSet, tree, uri } = drafts.document;
  const prefix = tree.attributeName(cursor.attribute).slice('xmlns:'.length).toLowerCase();
  const rankOf = (namespace: string): number =>
    Number(!(prefix === 'xsi' ? namespace === XSI_NS : namespace.toLowerCase().includes(prefix))) +
    2 * Number(resourceSet.packages.documentOf(namespace, uri)?.legacy ?? false);
  const namespaces = sortedBy([...resourceSet.packages.namespaces(), XMI_NS, XSI_NS], rankOf);
  return { span: cursor.word, proposals: plain(drafts, cursor, namespaces, 'namespace') };
}

function offerTypes(
  drafts: Drafts,
  { element, attribute, word }: ValueCursor,
  owner: number,
  feature: EStructuralFeature | undefined,
): Offer {
  const { document } = drafts;
  const prefixes = declaredPackages(document, element);
  const typed = document.tree.source.slice(word.start, word.end);
  const proposals = classesFor(document, owner, feature)
    .filter(({ inferred, ePackage, name }) => !inferred || `${ePackage.nsPrefix}:${name}` !== typed)
    .map((eClass) => ({
      ...classProposal(document, eClass, prefixes.get(eClass.ePackage)),
      insertion: () =>
        drafts.insertion((editor) => [drafts.escape(attribute, drafts.typeName(editor, element, eClass))]),
    }));
  return { span: word, proposals };
}
