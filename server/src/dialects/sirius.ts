import { siriusDiagrams } from './diagrams/sirius.js';
import type { Dialect } from './dialect.js';
import { firstRootOf, namespaceOf, names } from './markup.js';
import { siriusNames } from './sirius-names.js';

/** What a representation, or an element of one, stands for or hangs on. */
const SHOWS = names('target sourceNode targetNode repPath representation column');

/** Its namespaces before it became an Eclipse project. */
const BEFORE_ECLIPSE = /^http:\/\/www\.obeo\.fr\//;
const VIEWPOINT_IN_PLUGIN = /^platform:\/(plugin|resource)\/.*\.odesign$/;

export const sirius: Dialect = {
  name: 'Sirius',
  namespaces: /^http:\/\/www\.(eclipse\.org\/sirius|obeo\.fr\/dsl\/viewpoint)\//,
  extensions: ['aird', 'airdfragment', 'odesign'],
  fragmentExtensions: { aird: 'airdfragment' },
  pathFeatures: ['semanticResources', 'repPath'],
  libraries: /^(environment|viewpoint):\/|^platform:\/plugin\/org\.eclipse\.sirius\b/,
  currentVersions: { Group: 12, DAnalysis: 15 },
  diagrams: siriusDiagrams,
  namesInStrings: siriusNames,
  stamps: /^(DAnalysis\.version|Group\.version|(DRepresentationDescriptor|ownedRepresentationDescriptors)\.changeId)$/,
  lists:
    /^(owned(?!Extensions)\w+s|(incoming|outgoing)Edges|computedStyleDescriptions|graphicalFilters|semanticResources)$/,

  excuse(lost) {
    // Viewpoints, diagrams and mappings go by name, and a plug-in that renames one migrates the files of its users.
    if (lost.lacks !== 'object' || !VIEWPOINT_IN_PLUGIN.test(lost.documentPart)) return undefined;
    const { tree, isOutdated } = lost;
    const isOld = isOutdated || BEFORE_ECLIPSE.test(namespaceOf(tree, firstRootOf(tree)));
    return isOld && lost.lostStep?.endsWith("']")
      ? 'The file has an old format, and its plug-in may migrate such paths.'
      : undefined;
  },

  owningFeatures: ['repPath'],
  // Only the classes of representations start with D. A viewpoint's mappings stand by themselves.
  orphanOf: (owner, feature) =>
    SHOWS.has(feature) && /^(D[A-Z]|owned|lines|columns|cells)/.test(owner.eClass.name) ? owner : undefined,
};
