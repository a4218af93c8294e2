import { papyrusDiagram } from './diagrams/papyrus.js';
import { statechartDiagram } from './diagrams/statechart.js';
import type { Dialect } from './dialect.js';

/** GMF Notation, in which Papyrus, Sirius and generated editors keep their diagrams' shapes. */
export const gmf: Dialect = {
  name: 'GMF',
  namespaces: /^http:\/\/www\.eclipse\.org\/gmf\/runtime\/[\d.]+\/notation$/,
  lists: /^(children|edges|styles)$/,
  features: { persistedChildren: { writtenAs: 'children' }, persistedEdges: { writtenAs: 'edges' } },
  diagrams: ({ roots }) =>
    roots.filter(({ type }) => type === 'Diagram').map((it) => statechartDiagram(it) ?? papyrusDiagram(it)),

  meaningOf({ kind, name, owner }) {
    if (kind !== 'attribute') return undefined;
    // A view's type is a number or a word that its editor chose.
    if (name === 'type') return 'text';
    return /^(Edge|Connector|edges)$/.test(owner) && /^(source|target)$/.test(name) ? 'reference' : undefined;
  },

  orphanOf: (view, feature) => (/^(element|source|target)$/.test(feature) ? view : undefined),
};
