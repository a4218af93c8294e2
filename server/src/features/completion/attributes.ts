import { writtenName } from '../../dialects/dialects.js';
import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { definitionOf } from '../../resource/definitions.js';
import { Special } from '../../resource/load/namespace-scope.js';
import { Role } from '../../resource/load/shape.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { freshId } from '../../resource/write/fresh-id.js';
import { Namespaces } from '../../resource/write/namespaces.js';
import { NONE } from '../../xml/xml-tree.js';
import type { AttributeCursor } from './cursor.js';
import type { Drafts } from './drafts.js';
import type { Insertion, Offer, Proposal } from './proposal.js';
import { literalsOf } from './values.js';
import { describeFeature, needsFreshId, writableFeatures } from './writable-features.js';
import { nameChoiceOf } from '../../resource/write/name-choice.js';

/** The attributes that an element may have and has not yet. */
export function offerAttributes(drafts: Drafts, { element, attribute, name }: AttributeCursor): Offer {
  const { document, style } = drafts;
  const { tree } = document;
  const { role, feature: holder } = document.shapeOf(element);
  const isFree = (other: number): boolean => other === NONE || other === attribute;
  const lacks = (special: Special): boolean => isFree(document.specialAttribute(element, special));
  const hasValue = attribute !== NONE && tree.hasValue(attribute);
  const end = !hasValue && tree.source[name.end] === '=' ? name.end + 1 : name.end;

  const insertion = (write: (editor: DocumentEditor) => string, continues: boolean, value?: string): Insertion =>
    drafts.insertion((editor) => {
      const written = write(editor);
      if (hasValue) return [written];
      return value === undefined ? [`${written}=${style.quote}`, style.quote] : [style.attribute(written, value)];
    }, continues && !hasValue);
  const special = (write: (namespaces: Namespaces) => string, detail: string, value?: string): Proposal => {
    const label = write(new Namespaces(tree, nameChoiceOf(document)));
    return {
      label,
      kind: 'keyword',
      detail,
      aliases: [label.slice(label.indexOf(':') + 1)],
      insertion: () => insertion((editor) => write(editor.namespaces), value === undefined, value),
    };
  };
  const ofFeature = (feature: EStructuralFeature): Proposal => ({
    label: writtenName(feature),
    kind: 'attribute',
    note: describeFeature(feature),
    subject: () => definitionOf(document.resourceSet, feature),
    insertion: () =>
      insertion(
        (editor) => editor.namespaces.featureName(feature, 'attribute'),
        feature.isReference || literalsOf(feature).length > 0,
        needsFreshId(feature) ? freshId(document) : undefined,
      ),
  });

  const proposals: Proposal[] = [];
  const standsForTarget = role === Role.Reference || (holder?.isReference && !holder.containment);
  if (standsForTarget && lacks(Special.Href) && lacks(Special.Idref))
    proposals.push(special(() => 'href', 'the target'));
  const type =
    holder?.isReference && lacks(Special.Type) ? [special(({ typeAttribute }) => typeAttribute, 'the class')] : [];
  const isTypeOptional = !holder?.inferred && holder?.eType instanceof EClass && isInstantiable(holder.eType);
  if (!isTypeOptional) proposals.push(...type);
  if (role === Role.Object && !standsForTarget) {
    const inChildren = new Set(tree.children(element).map((child) => document.shapeOf(child).feature));
    const unset = writableFeatures(document, element, 'attribute', tree.source.slice(name.start, name.end)).filter(
      (feature) => isFree(document.attributeOf(element, feature)) && !inChildren.has(feature),
    );
    const requiredFirst = unset.toSorted((a, b) => Number(b.lowerBound > 0) - Number(a.lowerBound > 0));
    proposals.push(...requiredFirst.map(ofFeature));
    if (document.binding.xmiIds.size > 0 && lacks(Special.Id)) {
      proposals.push(special((namespaces) => namespaces.xmi('id'), 'a new ID', freshId(document)));
    }
  }
  if (isTypeOptional) proposals.push(...type);
  return { span: { start: name.start, end }, proposals };
}
