import type { Dialect } from './dialect.js';

/** Capella's semantic models, and Kitalpha's, on which it is built. Its diagrams are Sirius's. */
export const capella: Dialect = {
  name: 'Capella',
  namespaces: /^http:\/\/www\.polarsys\.org\/(capella|kitalpha)\//,
  extensions: ['capella', 'capellafragment', 'melodymodeller', 'melodyfragment'],
  fragmentExtensions: { capella: 'capellafragment', melodymodeller: 'melodyfragment' },
  diagramExtensions: ['aird', 'airdfragment'],
  libraries: /^platform:\/plugin\/org\.polarsys\.(capella|kitalpha)\./,
};
