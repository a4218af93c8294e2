// Values that are hard to read in XML: code, prose and HTML, with their line breaks and markup escaped.
import { PlanRefusal, type EditPlan } from '../refactor/edit-plan.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import { DOCUMENT, NONE, type Span } from '../xml/xml-tree.js';

const SHORTEST_LONG_LINE = 80;

export interface LongValue {
  readonly element: number;
  /** NONE for the element's text. */
  readonly attribute: number;
  readonly name: string;
  readonly span: Span;
  /** Decoded, with line feeds for line ends. */
  readonly text: string;
  readonly isMultiLine: boolean;
}

/** Finds a value again after other edits. */
export interface ValueAddress {
  /** Of the object that has it. */
  readonly fragment: string;
  readonly name: string;
  /** For an element's text, its place among the object's children of that name. */
  readonly index?: number;
}

const withLineFeeds = (text: string): string => text.replaceAll('\r\n', '\n');

function storedText({ tree }: LoadedDocument, element: number, attribute: number): string {
  return attribute === NONE ? tree.textOf(element) : tree.value(attribute);
}

/** The value at an offset, if it has several lines, is long, or holds escaped markup. */
export function longValueAt(document: LoadedDocument, offset: number): LongValue | undefined {
  const { tree } = document;
  const element = tree.elementAt(offset);
  if (element <= DOCUMENT) return undefined;
  let attribute = NONE;
  for (let each = tree.firstAttribute[element]; each < tree.firstAttribute[element + 1]; each++)
    if (tree.valueStart[each] <= offset && offset <= tree.valueEnd[each]) attribute = each;
  const { role } = document.shapeOf(element);
  const isValue =
    attribute === NONE
      ? role === Role.Value && tree.subtreeEnd[element] === element + 1
      : role === Role.Object && document.featureOfAttribute(element, attribute)?.isReference === false;
  if (!isValue) return undefined;
  const span = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  if (offset < span.start || offset > span.end) return undefined;
  const text = withLineFeeds(storedText(document, element, attribute));
  const isMultiLine = text.includes('\n');
  if (!isMultiLine && text.length < SHORTEST_LONG_LINE && !/[<&"]/.test(text)) return undefined;
  const name = attribute === NONE ? tree.name(element) : tree.attributeName(attribute);
  return { element, attribute, name, span, text, isMultiLine };
}

export function addressOf(document: LoadedDocument, { element, attribute, name }: LongValue): ValueAddress {
  const owner = attribute === NONE ? document.tree.parent[element] : element;
  const object = document.objectAround(owner);
  const index = attribute === NONE ? document.tree.childrenNamed(owner, name).indexOf(element) : undefined;
  return { fragment: object ? document.navigator.fragmentOf(object) : '', name, index };
}

/** Replaces the value if it is still `old`. It keeps its kind of line ends. */
export function planValue(
  document: LoadedDocument,
  { fragment, name, index }: ValueAddress,
  old: string,
  text: string,
): EditPlan {
  const gone = new PlanRefusal(
    `The model's '${name}' has changed since it was opened. Copy your text, and open it again.`,
  );
  if (document.isDamaged) throw new PlanRefusal('The model is not well-formed. Mend it, and save this value again.');
  const owner = document.navigator.resolve(fragment);
  if (owner?.source !== document.objects) throw gone;
  const element = index === undefined ? owner.element : document.tree.childrenNamed(owner.element, name).at(index);
  const attribute = index === undefined ? document.tree.attribute(owner.element, name) : NONE;
  if (element === undefined || (index === undefined && attribute === NONE)) throw gone;
  const stored = storedText(document, element, attribute);
  if (withLineFeeds(stored) !== withLineFeeds(old)) throw gone;

  const label = `Edit ${name}`;
  const lines = withLineFeeds(text);
  if (lines === withLineFeeds(stored)) return { label, edits: [] };
  const value = stored.includes('\r\n') ? lines.replaceAll('\n', '\r\n') : lines;
  const editor = new DocumentEditor(document);
  try {
    if (attribute === NONE) editor.setText(element, value);
    else editor.setValue(attribute, value);
  } catch (error) {
    throw error instanceof RangeError ? new PlanRefusal(error.message, { cause: error }) : error;
  }
  return { label, edits: [{ document, changes: editor.changes }] };
}
