import type { EStructuralFeature } from '../model/metamodel.js';
import { NO_REFERENCE, type Dialect } from './dialect.js';

const NAMESPACES = /^https?:\/\/www\.omg\.org\/spec\/ReqIF\/\d+(\/reqif\.xsd)?$/;

/** The standard lets only the ends of a relation, and of a group of them, lie in another file. */
function mayLeadOut(feature: EStructuralFeature | undefined): boolean {
  return /^(SOURCE|TARGET)(-SPECIFICATION)?$/.test(feature?.eContainingClass.name ?? '');
}

/** The Requirements Interchange Format, as Eclipse RMF and other tools write it. */
export const reqif: Dialect = {
  name: 'ReqIF',
  namespaces: NAMESPACES,
  isPlainXml: true,
  extensions: ['reqif'],
  metamodel: 'bypassed',
  refersByName: true,
  stamps: /\.(LAST-CHANGE|CREATION-TIME)$/,

  meaningOf({ kind, name, owner, namespace }) {
    const isExtension = namespace !== '' && !NAMESPACES.test(namespace);
    if (kind === 'element') return name.endsWith('-REF') ? 'reference' : 'text';
    // An alternative ID mostly repeats the real one.
    return name === 'IDENTIFIER' && !isExtension && owner !== 'ALTERNATIVE-ID' ? 'id' : 'text';
  },

  search: {
    place: 'the ReqIF files of this folder',
    covers: (_, feature) => mayLeadOut(feature),
    files: (_, around) => around.list('').filter((name) => /\.reqif$/i.test(name)),
  },

  excuse({ feature, isKnown }) {
    if (!isKnown) return NO_REFERENCE;
    return mayLeadOut(feature) ? 'The end of a relation may lie in a file that was exchanged separately.' : undefined;
  },

  // A reference stands in an element of its own, inside the relation, the hierarchy or the value that needs it.
  orphanOf: (owner) => (/^(OBJECT|SOURCE|TARGET|DEFINITION)$/.test(owner.eClass.name) ? owner.eContainer : undefined),
};
