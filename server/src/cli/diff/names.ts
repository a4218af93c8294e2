// What a diff calls the objects and values of one version.
import { quote } from '../../base/wording.js';
import { containerOf, featureOf } from '../../compare/diff/differences.js';
import type { Value } from '../../compare/diff/values.js';
import type { Version } from '../../compare/version.js';
import type { EObject } from '../../model/e-object.js';
import { Labels, nameAttributeOf, oneLine } from '../../query/labels.js';
import { isByIndex } from '../../refactor/shifts.js';
import { Role } from '../../resource/load/shape.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';

const MOST_STEPS = 5;
const LONGEST_LABEL = 80;
/** Many annotations and map entries have the same, so these do not say where an object is. */
const COMMON_LABELS = new Set(['source', 'key']);

export class Names {
  readonly #labels = new Labels();

  /** `seesOthers` says that the documents around it are of the same time, so that an index into one can be trusted. */
  constructor(
    readonly version: Version,
    private readonly seesOthers: boolean,
  ) {}

  objectAt(element: number): EObject | undefined {
    const { document } = this.version;
    return document.shapeOf(element).role === Role.Object ? document.objectAt(element) : undefined;
  }

  labelOf(element: number): string | undefined {
    const object = this.objectAt(element);
    const label = object ? this.#labels.of(object) : this.version.tree.attributeValue(element, 'name');
    return label ? oneLine(label, LONGEST_LABEL) : undefined;
  }

  /** `Class 'Order'`. */
  describe(element: number): string {
    const [label, type] = [this.labelOf(element), this.version.classNameOf(element) || this.version.tree.name(element)];
    return label === undefined ? type : `${type} ${quote(label)}`;
  }

  /** `Class 'Order' > total`: from the second object upward that has a name, short of the root. */
  pathOf(element: number): string {
    const { version } = this;
    const steps = [element];
    const isNamed = (step: number): boolean => {
      const attribute = this.objectAt(step) ? nameAttributeOf(version.document, step) : NONE;
      return attribute !== NONE && !COMMON_LABELS.has(version.tree.attributeName(attribute));
    };
    while (steps.length < MOST_STEPS && steps.filter(isNamed).length < 2) {
      const container = containerOf(version, steps[0]);
      if (container === DOCUMENT) break;
      if (containerOf(version, container) === DOCUMENT && steps.some(isNamed)) break;
      steps.unshift(container);
    }
    const [first, ...rest] = steps;
    const wordFor = (step: number): string => {
      const label = this.labelOf(step);
      if (label === undefined) return featureOf(version, step);
      // A label that is made of a text or a target says little without its class.
      return this.objectAt(step) && nameAttributeOf(version.document, step) === NONE ? this.describe(step) : label;
    };
    return [this.describe(first), ...rest.map(wordFor)].join(' > ');
  }

  /** A literal's text, or the label of a reference's target. */
  textOf({ text, ordinal }: Value): string {
    if (ordinal === NONE) return text;
    const { document, references } = this.version;
    const reference = references.at(ordinal);
    const fragment = document.fragmentOf(reference);
    if (fragment === undefined || (!this.seesOthers && !this.version.isOwn(ordinal) && isByIndex(fragment)))
      return text;
    const target = document.links.resolve(reference);
    if (target && !target.eIsProxy) return this.#labels.orClassOf(target);
    const part = document.documentPartOf(reference);
    const isOutOfSight = part !== '' && document.links.locate(part).kind === 'unmapped';
    return (isOutOfSight && this.#labels.of(document.objects.proxyFor(reference))) || text;
  }

  /** What tells a target from another of the same label. */
  placeOf(value: Value): string {
    const target = value.ordinal === NONE ? NONE : this.version.targetOf(value.ordinal);
    return target === NONE ? value.text : `${this.pathOf(target)}, line ${this.lineOf(target)}`;
  }

  lineOf(element: number): number {
    const { tree } = this.version;
    return tree.lines.rangeOf(tree.nameSpan(element)).start.line + 1;
  }
}
