import type { Dialect } from './dialect.js';
import { meaningInUml } from './uml-names.js';
import { orphanInUml } from './uml-orphans.js';

/** The UML models of Papyrus, and of other tools that are built on Eclipse UML2. */
export const uml2: Dialect = {
  name: 'UML2',
  namespaces: /^http:\/\/www\.eclipse\.org\/uml2\//,
  libraries: /^pathmap:\/\/UML2?_(LIBRARIES|METAMODELS|PROFILES)\/|^platform:\/plugin\/org\.eclipse\.uml2\./,
  meaningOf: meaningInUml,
  diagramExtensions: ['notation'],
  lists: /^(owned(Attribute|Operation|Parameter|End|Literal)|memberEnd|nestedClassifier|fragment|constrainedElement)$/,
  unorderedLists:
    /^(packagedElement|owned(Comment|Rule|Connector|Behavior)|generalization|interfaceRealization|(element|package)Import|profileApplication|(subsetted|redefined)Property|navigableOwnedEnd|annotatedElement|client|supplier|incoming|outgoing|node|edge|region|subvertex|transition|lifeline|message|coveredBy)$/,
  keepsUnknownFeatures: true,

  orphanOf: orphanInUml,
};

/** Papyrus's own models and profiles. Its diagrams are GMF's. */
export const papyrus: Dialect = {
  name: 'Papyrus',
  namespaces: /^http:\/\/www\.eclipse\.org\/papyrus\//i,
  libraries: /^pathmap:\/\/(PAPYRUS|SysML)|^platform:\/plugin\/org\.eclipse\.papyrus\./i,
  keepsUnknownFeatures: true,

  // A page of the editor shows one diagram.
  orphanOf: (owner, feature, left) => (feature === 'emfPageIdentifier' ? owner : orphanInUml(owner, feature, left)),
};
