import { NO_REFERENCE, type Dialect } from './dialect.js';
import { names } from './markup.js';

/** The references within a `.properties` file, and within a project. */
const REFERENCES_BY_OWNER: ReadonlyMap<string, RegExp> = new Map([
  ['item', /^(Property|property)$/],
  ['property', /Item$/],
  ['state', /Item$/],
]);
/** These hold the repository's own keys, which look like IDs and are looked up by Java. */
const KEYS = names('id value defaultValue relatedId');

/** Talend Studio. Each item is a `.properties` file that describes it, and an `.item` file with its content. */
export const talend: Dialect = {
  name: 'Talend Studio',
  namespaces: /^http:\/\/www\.talend\.org\/|^platform:\/resource\/org\.talend\.|^http:\/\/\/orgomg\/cwm\//,
  fileNames: /_\d+\.\d+\.properties$/,
  stamps: /^Property\.modificationDate$/,

  meaningOf({ kind, name, owner }) {
    if (kind !== 'attribute') return undefined;
    if (KEYS.has(name) || /[a-z](Id|ID)$/.test(name)) return 'text';
    return REFERENCES_BY_OWNER.get(name)?.test(owner) ? 'reference' : undefined;
  },

  excuse({ lacks, feature }) {
    // The content of a routine, a pattern or a picture is the whole file, whatever its format.
    if (lacks === 'object' && feature.name === 'content') return NO_REFERENCE;
    // Items that were imported from another project keep their authors there.
    return feature.name === 'author' ? 'It only records who made the item.' : undefined;
  },
};
