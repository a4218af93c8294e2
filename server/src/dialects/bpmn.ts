import { memoizeWeakly } from '../base/groups.js';
import { ROOT, type XmlTree } from '../xml/xml-tree.js';
import { bpmnDiagrams } from './diagrams/bpmn.js';
import { NO_REFERENCE, type Dialect } from './dialect.js';
import { elementsAt, localName, names } from './markup.js';

/** What flows, associations, boundary events and shapes hang on. */
const ENDS = names('sourceRef targetRef attachedToRef bpmnElement');

const NAMESPACES = /^https?:\/\/www\.omg\.org\/spec\/(BPMN|DD)\/20100524\/(MODEL|DI|DC)$/;

/** Most references end in `Ref` or `Refs`. These are the others. */
const REFERENCES = {
  attribute: names(
    'default calledElement bpmnElement sourceElement targetElement labelStyle choreographyActivityShape',
  ),
  element: names('incoming outgoing supports'),
};
/** These name a type or a service in another language. */
const FOREIGN_NAMES = names('structureRef implementationRef');
/** Engines also take a variable, a type, an error's code or a process that is deployed elsewhere for these. */
const LOOSE_REFERENCES = names(`
  calledElement errorRef loopDataInputRef loopDataOutputRef evaluatesToTypeRef itemSubjectRef itemRef`);

/** The namespaces of Activiti and its fork Flowable. */
const LENIENT_ENGINES = /^http:\/\/(activiti|flowable)\.org\/bpmn$/;
/** These engines deploy a process in which such a reference leads nowhere. Camunda refuses some of them. */
const DECORATIONS = /^(\w+\.(bpmnElement|dataStoreRef)|association\.\w+|participant\.processRef)$/;

const isForLenientEngine = memoizeWeakly((tree: XmlTree): boolean => {
  for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
    const isNamespace = /^(xmlns|targetNamespace$)/.test(tree.attributeName(attribute));
    if (isNamespace && LENIENT_ENGINES.test(tree.value(attribute))) return true;
  }
  return false;
});

/** The schema's order of the children that come before flow elements and the like, and of those that come after. */
const FIRST_CHILDREN = [
  ...names(`
    import extension documentation extensionElements auditing monitoring categoryValueRef incoming outgoing
    ioSpecification property dataInput dataOutput dataInputAssociation dataOutputAssociation inputSet outputSet
    performer humanPerformer potentialOwner standardLoopCharacteristics multiInstanceLoopCharacteristics
    laneSet participant flowNodeRef`),
];
const LAST_CHILDREN = names('association group textAnnotation BPMNDiagram BPMNLabel BPMNLabelStyle');

/** BPMN 2.0, as any modeller or engine writes it. */
export const bpmn: Dialect = {
  name: 'BPMN',
  namespaces: NAMESPACES,
  isPlainXml: true,
  metamodel: 'bypassed',
  refersByName: true,
  diagrams: bpmnDiagrams,
  stamps: /^definitions\.exporterVersion$/,
  lists:
    /^(incoming|outgoing|flowNodeRef|lane|participant|BPMN(Shape|Edge)|task|subProcess|callActivity|textAnnotation|association|group|message|signal|error|data(Object|(Object|Store)Reference|(In|Out)putAssociation)|[a-z]\w+(Task|Event|Gateway|Flow))$/,
  holders: /^extensionElements$/,
  commonFeatures: /^(name|documentation|incoming|outgoing)$/,
  tagsAreClasses: true,
  rankOfChild: (name) =>
    FIRST_CHILDREN.includes(name)
      ? FIRST_CHILDREN.indexOf(name)
      : FIRST_CHILDREN.length + Number(LAST_CHILDREN.has(name)),

  meaningOf({ kind, name, owner, namespace }) {
    if (namespace !== '' && !NAMESPACES.test(namespace)) return name === 'id' ? 'text' : undefined;
    if (kind === 'attribute' && name === 'id') return 'id';
    if (owner === 'import' && name === 'location') return 'path';
    return REFERENCES[kind].has(name) || (/Refs?$/.test(name) && !FOREIGN_NAMES.has(name)) ? 'reference' : 'text';
  },

  search: {
    place: 'this document or those that it imports',
    covers: (documentPart) => documentPart === '',
    files: (_, { tree }) =>
      elementsAt(tree, 'import')
        .filter((element) => NAMESPACES.test(tree.attributeValue(element, 'importType') ?? ''))
        .flatMap((element) => tree.attributeValue(element, 'location') ?? [])
        .filter((location) => !location.includes(':')),
  },

  excuse({ tree, feature, isKnown, fragment, namespace }) {
    if (!isKnown || LOOSE_REFERENCES.has(feature.name)) return NO_REFERENCE;
    // Eclipse's modeller writes an EMF path or an href for what has no ID, and only it can follow those.
    if (/^\/|#/.test(fragment)) return NO_REFERENCE;
    if (feature.eContainingClass.name === 'BPMNPlane') return 'Engines run the process all the same.';
    if (localName(tree, ROOT) !== 'definitions') return 'The document is only a part of a model.';
    if (feature.name === 'labelStyle') return 'The label then has the default style.';
    if (DECORATIONS.test(`${feature.eContainingClass.name}.${feature.name}`) && isForLenientEngine(tree))
      return 'Activiti and Flowable run the process all the same.';
    const isOwn = namespace === undefined || namespace === tree.attributeValue(ROOT, 'targetNamespace');
    return isOwn ? undefined : 'Its prefix stands for another document, which an engine may find elsewhere.';
  },

  orphanOf: (owner, feature, left) => (left === 0 && ENDS.has(feature) ? owner : undefined),
};
