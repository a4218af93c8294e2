import { archiDiagrams } from './diagrams/archi.js';
import type { Dialect, Surroundings } from './dialect.js';
import { names } from './markup.js';

const SHOWS_OR_JOINS = names('source target archimateElement archimateRelationship relationship model');

const REFERENCES = names(`
  source target targetConnections archimateElement archimateRelationship relationship model profiles`);

const common = {
  name: 'Archi',
  namespaces: /^http:\/\/www\.(archimatetool\.com|bolton\.ac\.uk)\/archimate(\/|$)/,
  isPlainXml: true,
  diagrams: archiDiagrams,
  stamps: /^(ArchimateModel|model)\.version$/,
  commonFeatures: /^(name|documentation|propert(y|ies))$/,
  lists: /^(folder|element|child(ren)?|sourceConnections?|targetConnections|propert(y|ies)|features?|profiles?)$/,
  meaningOf({ kind, name }) {
    if (kind !== 'attribute') return 'text';
    return name === 'id' ? 'id' : REFERENCES.has(name) ? 'reference' : 'text';
  },

  orphanOf: (owner, feature) => (SHOWS_OR_JOINS.has(feature) ? owner : undefined),
} satisfies Dialect;

/** A whole model in one file. */
export const archi: Dialect = {
  ...common,
  roots: /^model$/,
  extensions: ['archimate'],
  currentVersions: { ArchimateModel: 4 },
};

/** Each folder of a model has one, and the topmost stands for the model. */
const FOLDER_FILE = 'folder.xml';
const DEEPEST_FOLDER = 64;

/** A file is named `CLASS_ID.xml`. Only the ID counts, as an element may change its class. Empty for another name. */
function idInFileName(name: string): string | undefined {
  if (!name.endsWith('.xml') || name === FOLDER_FILE) return undefined;
  return /^[A-Za-z]+_(.+)\.xml$/.exec(name)?.[1] ?? '';
}

function modelFolder(around: Surroundings): string {
  let top = '';
  for (let depth = 1; depth < DEEPEST_FOLDER && around.exists(`${top}../${FOLDER_FILE}`); depth++) top += '../';
  return top;
}

/** A model with a file for each element, as the coArchi plug-in stores it in git. */
export const coArchi: Dialect = {
  ...common,
  metamodel: 'bypassed',
  search: {
    place: 'this model',
    covers: (documentPart) => /^[^/\\:]+\.xml$/.test(documentPart),
    files(documentPart, around) {
      const [top, id] = [modelFolder(around), idInFileName(documentPart)];
      if (id === undefined) return [top + FOLDER_FILE];
      const named = around.findBelow(top, idInFileName, id);
      return named.length > 0 ? named : around.findBelow(top, idInFileName, '');
    },
  },
};
