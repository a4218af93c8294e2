import type { Dialect } from './dialect.js';
import { names } from './markup.js';

/** The ends of traces, allocations, exchanges, involvements and the like. */
const ENDS = names(
  'sourceElement targetElement source target involved super deployedElement location included extended',
);

/** Capella's semantic models, and Kitalpha's, on which it is built. Its diagrams are Sirius's. */
export const capella: Dialect = {
  name: 'Capella',
  namespaces: /^http:\/\/www\.polarsys\.org\/(capella|kitalpha)\//,
  extensions: ['capella', 'capellafragment', 'melodymodeller', 'melodyfragment'],
  fragmentExtensions: { capella: 'capellafragment', melodymodeller: 'melodyfragment' },
  diagramExtensions: ['aird', 'airdfragment'],
  libraries: /^platform:\/plugin\/org\.polarsys\.(capella|kitalpha)\./,

  orphanOf(owner, feature, left) {
    if (feature === 'linkEnds') return left < 2 ? owner : undefined;
    const isPart = feature === 'abstractType' && owner.eClass.name === 'Part';
    return left === 0 && (isPart || ENDS.has(feature)) ? owner : undefined;
  },
  stampComment: /<!--Capella_Version_[\w.]+-->/,
  lists: /^owned\w+s$/,
};
