import type { NameInString } from '../../dialects/dialect.js';
import type { ENamedElement } from '../../model/metamodel.js';
import { nameInStringAt, StringNames } from '../../query/names-in-strings.js';
import { definitionOf } from '../../resource/definitions.js';
import { URI } from '../../uri/uri.js';
import type { ValueCursor } from './cursor.js';
import type { Drafts } from './drafts.js';
import type { Offer, Proposal, ProposalKind } from './proposal.js';

/** The classes, features, objects or files that a tool's string may name at the cursor. */
export function offerNamesInString(drafts: Drafts, { offset, attribute }: ValueCursor): Offer | undefined {
  const { document } = drafts;
  const name = nameInStringAt(document, offset);
  if (!name || offset < name.start || offset > name.end) return undefined;
  if (name.kind === 'file') return offerFiles(drafts, name, offset);
  const names = new StringNames(document);
  const span = { start: name.start, end: name.end };
  const proposal = (label: string, kind: ProposalKind, text = label): Proposal => ({
    label,
    kind,
    insertion: () => ({ parts: [drafts.escape(attribute, text)] }),
  });
  const declared = (element: ENamedElement, owner: ENamedElement): Pick<Proposal, 'note' | 'subject'> => ({
    note: owner.name,
    subject: () => definitionOf(document.resourceSet, element),
  });

  if (name.kind === 'object') {
    const objects = names.objectsFor(name);
    return {
      span,
      proposals: objects.map((each) => ({ ...proposal(each.text('name') ?? '', 'object'), subject: () => each })),
    };
  }
  if (name.kind === 'feature') {
    const features = names.featuresFor(name);
    return {
      span,
      proposals: features.map((each) => ({
        ...proposal(each.name, 'attribute'),
        ...declared(each, each.eContainingClass),
      })),
    };
  }
  const qualifier = name.packageName && names.textOf(name.packageName);
  const proposals = names
    .classesFor(name)
    .filter(({ ePackage }) => qualifier === undefined || ePackage.name === qualifier)
    .map((each) => ({
      ...proposal(each.name, 'class', qualifier ? each.name : `${each.ePackage.name}::${each.name}`),
      ...declared(each, each.ePackage),
    }));
  return { span, proposals };
}

function offerFiles(drafts: Drafts, name: NameInString, offset: number): Offer {
  const { tree, resourceSet, uri } = drafts.document;
  const { uriConverter } = resourceSet;
  const start = name.start + tree.source.slice(name.start, offset).lastIndexOf('/') + 1;
  const path = tree.decode(name.start, start);
  const folder = path === '' ? undefined : uriConverter.normalize(URI.createPlatformResourceURI(path, true), uri);
  const projects = new Set(uriConverter.platform.roots().map(([, project]) => project));
  const entries = !folder ? [...projects] : uriConverter.canRead(folder) ? uriConverter.list(folder) : [];
  const proposals = entries.map((label): Proposal => {
    const isFolder =
      !folder || !!uriConverter.getAttributes(folder.appendSegment(URI.encodeSegment(label, false))).directory;
    const text = drafts.escape(name.attribute, isFolder ? `${label}/` : label);
    return { label, kind: isFolder ? 'folder' : 'file', insertion: () => ({ parts: [text], continues: isFolder }) };
  });
  const slash = tree.source.slice(offset, name.end).indexOf('/');
  return { span: { start, end: slash < 0 ? name.end : offset + slash + 1 }, proposals };
}
