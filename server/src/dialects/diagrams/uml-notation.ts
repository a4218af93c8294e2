// How UML writes and draws its elements. Ecore's classes are drawn the same way.
import { groupBy, memoizeWeakly } from '../../base/groups.js';
import { byPattern } from '../../base/search.js';
import type { Look, Row } from './boxes.js';
import { INK, NOTE_FILL, type Line } from './scene.js';
import type { DiagramFile, Tag } from './tag.js';

const SMALL = { size: { width: 20, height: 20 }, hasTitleOutside: true };
const DOT: Look = { ...SMALL, figure: 'ellipse', fill: INK };
const BAR: Look = { ...SMALL, figure: 'rectangle', fill: INK, size: { width: 10, height: 50 }, title: '' };
const NOTE: Look = { figure: 'note', fill: NOTE_FILL, align: 'left', level: 0, size: { width: 100, height: 50 } };

/** By class, or by the kind of a pseudostate. The first that matches counts. */
const LOOKS: readonly (readonly [RegExp, Look])[] = [
  [/^(InitialNode|initial|junction)$/, { ...DOT, title: '' }],
  [/^(ActivityFinalNode|FinalState)$/, { ...SMALL, figure: 'bullseye', title: '' }],
  [/^(FlowFinalNode|exitPoint)$/, { ...SMALL, figure: 'ellipse', glyph: '×' }],
  [/^(entryPoint|ConnectionPointReference)$/, { ...SMALL, figure: 'ellipse' }],
  [/^shallowHistory$/, { ...SMALL, figure: 'ellipse', glyph: 'H' }],
  [/^deepHistory$/, { ...SMALL, figure: 'ellipse', glyph: 'H*' }],
  [/^(terminate|DestructionOccurrenceSpecification)$/, { ...SMALL, figure: 'cross', title: '' }],
  [/^(DecisionNode|MergeNode|choice)$/, { ...SMALL, figure: 'diamond', title: '' }],
  [/^(ForkNode|JoinNode|fork|join)$/, BAR],
  [/^(Port|ExpansionNode|Gate)$|Pin$/, { ...SMALL, figure: 'rectangle', size: { width: 16, height: 16 } }],
  [/^Actor$/, { figure: 'actor', size: { width: 30, height: 50 }, hasTitleOutside: true }],
  [/^(UseCase|Collaboration)$/, { figure: 'ellipse', size: { width: 140, height: 60 }, level: 0.5 }],
  [/^(Comment|Constraint|EAnnotation)$/, NOTE],
  [/^(Time|Duration)(Constraint|Observation)$/, { figure: 'none' }],
  [
    /^(Package|Model|Profile|EPackage)$/,
    { figure: 'folder', align: 'left', size: { width: 200, height: 100 }, level: 0 },
  ],
  [/^(Node|Device|ExecutionEnvironment)$/, { figure: 'cube', size: { width: 100, height: 60 }, level: 0 }],
  [/Action$/, { figure: 'rounded', size: { width: 60, height: 40 } }],
  [/^(State|StateMachine|Activity)$|(Activity|Loop|Conditional|Sequence)Node$/, { figure: 'rounded', level: 0 }],
  [/^Region$/, { figure: 'band', dash: 'dashed', title: '' }],
  [/^InteractionOperand$/, { figure: 'band', dash: 'dashed', align: 'left', level: 0 }],
  [/^(Interaction|CombinedFragment)$/, { figure: 'rectangle', fill: 'none', align: 'left', level: 0 }],
  [/^Lifeline$/, { figure: 'lifeline', level: 0, dash: 'dashed', size: { width: 100, height: 250 } }],
  [/ExecutionSpecification$/, { figure: 'rectangle', title: '', size: { width: 16, height: 60 } }],
  [
    /^(Class|Interface|Component|Enumeration|DataType|Signal)$/,
    { figure: 'rectangle', size: { width: 100, height: 100 } },
  ],
];

const LINES: readonly (readonly [RegExp, Line])[] = [
  [/^Generalization$/, { end: ['hollow'] }],
  [/Realization$/, { end: ['hollow'], dash: 'dashed' }],
  [/^Extension$/, { end: ['solid'] }],
  [/^(Association|AssociationClass|Connector|CommunicationPath|InstanceSpecification)$/, {}],
  [
    /^(Dependency|Usage|Abstraction|Substitution|Include|Extend|Deployment|Manifestation)$/,
    { end: ['open'], dash: 'dashed' },
  ],
  [/(Import|Merge|Application|Binding)$|^(InformationFlow|reply|createMessage)$/, { end: ['open'], dash: 'dashed' }],
  [/^synchCall$/, { end: ['solid'] }],
];

const KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Interface: 'interface',
    Enumeration: 'enumeration',
    EEnum: 'enumeration',
    DataType: 'dataType',
    EDataType: 'dataType',
    PrimitiveType: 'primitive',
    Signal: 'signal',
    Component: 'component',
    Artifact: 'artifact',
    Stereotype: 'stereotype',
    Usage: 'use',
    Include: 'include',
    Extend: 'extend',
    PackageImport: 'import',
    PackageMerge: 'merge',
  }),
);

/** The classes that a file leaves out where they are the type of the feature. */
const IMPLIED_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ownedAttribute: 'Property',
    ownedOperation: 'Operation',
    ownedComment: 'Comment',
    ownedRule: 'Constraint',
    ownedConnector: 'Connector',
    argument: 'InputPin',
    result: 'OutputPin',
    eOperations: 'EOperation',
    eAnnotations: 'EAnnotation',
    eSubpackages: 'EPackage',
  }),
);

export function classOf({ type }: Tag): string {
  return IMPLIED_TYPES.get(type) ?? type.charAt(0).toUpperCase() + type.slice(1);
}

function variantOf(element: Tag, type: string): string {
  if (type === 'Pseudostate') return element.text('kind') ?? 'initial';
  return type === 'Message' ? (element.text('messageSort') ?? 'synchCall') : type;
}

export function umlLook(element: Tag, type: string): Look {
  return byPattern(LOOKS, variantOf(element, type)) ?? { figure: 'rectangle', size: { width: 100, height: 40 } };
}

export function umlLine(element: Tag, type: string): Line {
  return byPattern(LINES, variantOf(element, type)) ?? { end: ['open'] };
}

/** The stereotype applications of a file, by the element that each extends. */
const applicationsIn = memoizeWeakly((file: DiagramFile) => {
  const bases = file.tree.names.filter((name) => name.startsWith('base_'));
  return groupBy(file.roots, (root) => bases.map((base) => root.target(base)).find(Boolean));
});

/** Its stereotypes, else its keyword, in guillemets. */
export function keywordsOf(element: Tag, type: string): string {
  const stereotypes = applicationsIn(element.file)
    .get(element)
    ?.map(({ name }) => name);
  const words = stereotypes?.join(', ') ?? KEYWORDS.get(type);
  return words === undefined ? '' : `«${words}»`;
}

/** The end of an href, which for a type in a library is its name. */
export function nameInHref(href: string | undefined): string {
  return href?.split(/[#/]/).at(-1) ?? '';
}

function targetName(element: Tag, feature: string): string {
  return element.target(feature)?.text('name') ?? nameInHref(element.hrefs(feature).at(0));
}

function typeName(element: Tag): string {
  return targetName(element, 'type') || targetName(element, 'eType') || targetName(element, 'represents');
}

/** Such as `0..*`. */
export function multiplicityOf(element: Tag): string {
  const [lower, upper] = ['lowerValue', 'upperValue'].map((name) => {
    const bound = element.child(name);
    return bound ? (bound.text('value') ?? '0').replace('-1', '*') : '1';
  });
  return lower === upper ? lower : `${lower}..${upper}`;
}

function valueOf(specification: Tag | undefined): string {
  return specification?.text('body') ?? specification?.text('value') ?? '';
}

function typed(name: string, type: string): string {
  return type === '' ? name : `${name}: ${type}`;
}

function signatureOf(operation: Tag): string {
  const parameters = operation.children('ownedParameter', 'eParameters');
  const result = parameters.find((parameter) => parameter.text('direction') === 'return');
  const list = parameters.filter((it) => it !== result).map((it) => typed(it.text('name') ?? '', typeName(it)));
  return typed(`${operation.text('name') ?? ''}(${list.join(', ')})`, typeName(result ?? operation));
}

function guardOf(element: Tag): string {
  const guard = element.child('guard') ?? element.target('guard');
  const text = valueOf(guard?.child('specification') ?? guard);
  return text === '' || text === 'true' ? '' : `[${text}]`;
}

function transitionText(transition: Tag): string {
  const triggers = transition.children('trigger').map((trigger) => {
    const event = trigger.target('event');
    const cause = event?.target('signal') ?? event?.target('operation') ?? event ?? trigger;
    const time = valueOf(event?.child('when')?.child('expr'));
    return time ? `${event?.text('isRelative') === 'true' ? 'after' : 'at'} ${time}` : (cause.text('name') ?? '');
  });
  const effect = transition.child('effect')?.text('name');
  const text = [triggers.join(', '), guardOf(transition), effect && `/ ${effect}`].filter(Boolean).join(' ');
  return text || (transition.text('name') ?? '');
}

/** The rows that have no views of their own: a state's behaviours, and a requirement's ID and text. */
export function impliedRows(element: Tag, type: string): Row[] {
  const requirement = applicationsIn(element.file)
    .get(element)
    ?.find(({ name }) => name.endsWith('Requirement'));
  return (type === 'State' ? ['entry', 'doActivity', 'exit'] : ['id', 'text']).flatMap((key) => {
    const text = type === 'State' ? element.child(key)?.text('name') : requirement?.text(key);
    const prefix = type === 'State' ? `${key.replace('Activity', '')} / ` : '';
    return text ? { key, origin: requirement ?? element.child(key), text: prefix + text, isWrapped: true } : [];
  });
}

/** What stands in or beside an element's figure, or on its row of a list. */
export function umlText(element: Tag, type: string): string {
  const name = element.text('name') ?? '';
  if (type === 'Comment') return element.text('body') ?? '';
  if (type === 'Constraint') return `${name}\n{${valueOf(element.child('specification'))}}`;
  if (type === 'InteractionOperand') return guardOf(element);
  if (type === 'Transition') return transitionText(element);
  if (type === 'CombinedFragment') return element.text('interactionOperator') ?? 'seq';
  if (type === 'Slot') return `${targetName(element, 'definingFeature')} = ${valueOf(element.child('value'))}`;
  if (type.endsWith('Operation')) return signatureOf(element);
  if (type.endsWith('Flow')) return `${name} ${guardOf(element)}`;
  if (type === 'Extension' || type.endsWith('Pin') || type === 'EReference') return name;
  const multiplicity = multiplicityOf(element);
  const text = typed(name || (element.text('label') ?? ''), type === 'Lifeline' && name ? '' : typeName(element));
  return multiplicity === '1' ? text : `${text} [${multiplicity}]`;
}
