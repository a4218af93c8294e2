import { isMisread, PlanRefusal } from '../../refactor/edit-plan.js';
import { isSnapshot } from '../../uri/buffer-uris.js';
import type { Position } from '../../xml/line-index.js';
import { editorEdit, type EditorEdit } from '../editor-edit.js';
import { modelAt, type EditorHost, type Model } from '../editor-host.js';
import { addressOf, longValueAt, planValue, type ValueAddress } from '../long-values.js';
import { additionsAt, type Addition, type Choice } from './additions.js';

/** One of the additions that were on offer at a position. */
export interface AdditionRequest {
  readonly uri: string;
  readonly position: Position;
  readonly title: string;
}

/** The part of the language service that writes new things. What it cannot do throws a `PlanRefusal`. */
export class Authoring {
  constructor(private readonly host: EditorHost) {}

  titlesAt(uri: string, position: Position): string[] {
    const model = this.#editable(uri);
    return model ? this.#additions(model, position).map(({ title }) => title) : [];
  }

  choices(request: AdditionRequest): string[] {
    return this.#choices(request).choices.map(({ label }) => label);
  }

  add(request: AdditionRequest, label: string): EditorEdit {
    const { model, choices } = this.#choices(request);
    const choice = choices.find((each) => each.label === label);
    if (!choice) throw new PlanRefusal(`'${label}' cannot be added here.`);
    return editorEdit(this.host, model.workspace, choice.plan());
  }

  /** The long value at a position, for a buffer of its own. */
  readValue(uri: string, position: Position): (ValueAddress & { text: string }) | undefined {
    const model = this.#editable(uri);
    const value = model && longValueAt(model.document, model.lines.offsetAt(position));
    return value && !model.document.isDamaged ? { ...addressOf(model.document, value), text: value.text } : undefined;
  }

  /** `old` is the text that was read. */
  writeValue(uri: string, address: ValueAddress, old: string, text: string): EditorEdit {
    const model = this.#editable(uri);
    if (!model) throw new PlanRefusal('The model that this value came from cannot be changed.');
    return editorEdit(this.host, model.workspace, planValue(model.document, address, old, text));
  }

  #choices({ uri, position, title }: AdditionRequest): { model: Model; choices: Choice[] } {
    const model = this.#editable(uri);
    const addition = model && this.#additions(model, position).find((each) => each.title === title);
    if (!addition) throw new PlanRefusal(`'${title}' is not on offer here.`);
    const choices = addition.choices();
    if (choices.length === 0) throw new PlanRefusal('No concrete class of a known metamodel fits here.');
    return { model, choices };
  }

  #additions({ document, lines }: Model, position: Position): Addition[] {
    const all = additionsAt(document, lines.offsetAt(position));
    return all.filter(({ createsFile }) => !createsFile || this.host.supports('create'));
  }

  #editable(uri: string): Model | undefined {
    const model = modelAt(this.host, uri);
    return model && !model.isStandIn && !isSnapshot(model.document.uri) && !isMisread(model.document)
      ? model
      : undefined;
  }
}
