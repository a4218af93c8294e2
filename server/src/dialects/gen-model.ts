import type { Dialect } from './dialect.js';

/** EMF's own generator, and UML2's, which extends it. */
export const genModel: Dialect = {
  name: 'EMF',
  namespaces: /^http:\/\/www\.eclipse\.org\/(emf\/2002|uml2\/[\d.]+)\/GenModel$/,
  extensions: ['ecore', 'genmodel'],
  features: { ecoreDataType: { optionalIn: 'GenEnum' } },
  pathFeatures: ['foreignModel'],

  orphanOf: (wrapper, feature) => (/^ecore[A-Z]/.test(feature) ? wrapper : undefined),
  // Opening a generator model sorts these as their Ecore elements are.
  unorderedLists: /^gen(Classes|Enums|DataTypes|Features)$/,
  namingReferences: 'Package Class Enum DataType Feature Operation Parameter EnumLiteral'
    .split(' ')
    .map((kind) => `ecore${kind}`),
};
