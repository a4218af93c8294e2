// Writes the text of a settlement, out of pieces of the two sides' texts.
import { localPart } from '../../dialects/markup.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { AttributeMerger } from './attributes.js';
import { mergeOrder, type OrderRules } from './order.js';
import type { Settlement } from './settlement.js';
import { pieceOf, textOf, winnerOf, type Piece, type Side } from './side.js';
import { isStamp, laterStamp, withLaterStamp } from './stamps.js';
import { chooseValue, disputeValue, meaningsOf, mergeByLines, type Parts, type Values } from './values.js';

/** A reference within the document, as one side wrote it. */
export interface CopiedReference {
  readonly side: Side;
  readonly ordinal: number;
  /** How much further on it stands in the draft. */
  readonly shift: number;
}

/** A merged text whose references are still spelt as on their own side. */
export interface Draft {
  readonly text: string;
  /** The node of each element. */
  readonly nodes: readonly number[];
  /** The elements that were not simply copied, as a side has changed something in them. */
  readonly merged: readonly number[];
  readonly references: readonly CopiedReference[];
}

export function writeDraft(settlement: Settlement): Draft {
  return new DraftWriter(settlement).write();
}

class DraftWriter {
  readonly #settlement: Settlement;
  readonly #attributes: AttributeMerger;
  /** By node of the base: whether it or one below needs a closer look than equal text. */
  readonly #isAffected: Uint8Array;
  readonly #texts: string[] = [];
  readonly #nodes: number[] = [];
  readonly #merged: number[] = [];
  readonly #references: CopiedReference[] = [];
  #length = 0;

  constructor(settlement: Settlement) {
    const { fork, parents, takenWhole, unlinked } = settlement;
    const { tree } = fork.base;
    this.#settlement = settlement;
    this.#attributes = new AttributeMerger(settlement);
    const isAffected = (this.#isAffected = new Uint8Array(tree.elementCount));
    for (const node of [...fork.retargeted, ...takenWhole, ...unlinked]) isAffected[node] = 1;
    for (let node = tree.elementCount - 1; node > DOCUMENT; node--) {
      if (isAffected[node] || parents[node] !== tree.parent[node]) isAffected[tree.parent[node]] = 1;
    }
  }

  write(): Draft {
    // A node is to be opened; parts end one whose children are written.
    const pending: (number | NonNullable<Parts>)[] = [DOCUMENT];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next !== 'number') this.#add(next);
      else if (next === DOCUMENT || !this.#copyIfUntouched(next)) {
        const children = this.#childrenOf(next);
        this.#merged.push(this.#nodes.push(next) - 1);
        pending.push(next === DOCUMENT ? (this.#tailOf(next, children) ?? []) : this.#open(next, children));
        for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
      }
    }
    return { text: this.#texts.join(''), nodes: this.#nodes, merged: this.#merged, references: this.#references };
  }

  #add(parts: Parts): void {
    for (const part of parts ?? []) {
      if (typeof part !== 'string') this.#noteReferences(part, false);
      this.#addText(typeof part === 'string' ? part : part.side.version.slice(part));
    }
  }

  #addText(text: string): void {
    this.#texts.push(text);
    this.#length += text.length;
  }

  #noteReferences(piece: Piece, onlyPaths: boolean): void {
    const { side } = piece;
    const shift = this.#length - piece.start;
    for (const ordinal of side.version.ordinalsIn(piece)) {
      if ((!onlyPaths || side.version.isOwnPath(ordinal)) && side.targetOf(ordinal) !== NONE)
        this.#references.push({ side, ordinal, shift });
    }
  }

  /** An ID in text that neither side has touched is as right as it was. A path may have shifted. */
  #copyIfUntouched(node: number): boolean {
    const { base, ours, theirs } = this.#settlement.fork;
    if (!base.has(node) || !ours.has(node) || !theirs.has(node) || this.#isAffected[node]) return false;
    const withLead = (side: Side): Piece => ({
      side,
      start: side.leadOf(node).start,
      end: side.tree.end[side.elements[node]],
    });
    const piece = withLead(ours);
    const text = ours.version.slice(piece);
    if (textOf(withLead(base)) !== text || textOf(withLead(theirs)) !== text) return false;
    this.#noteReferences(piece, true);
    this.#addText(text);
    const { subtreeEnd } = ours.tree;
    for (let element = ours.elements[node], end = subtreeEnd[element]; element < end; element++)
      this.#nodes.push(ours.nodes[element]);
    return true;
  }

  /** The base, ours and theirs. A side that has no say about the node is replaced by one that has. */
  #sidesOf(node: number): (Side | undefined)[] {
    const { fork, favoured, takenWhole } = this.#settlement;
    const { base, ours, theirs } = fork;
    const only = takenWhole.has(node) ? favoured : ours.has(node) && theirs.has(node) ? undefined : fork.holderOf(node);
    return only ? [only, only, only] : [base.has(node) ? base : undefined, ours, theirs];
  }

  /** The side that has put the node where it now is. */
  #placerOf(node: number): Side {
    const { fork, favoured, parents } = this.#settlement;
    const [base, ours, theirs] = this.#sidesOf(node) as [Side | undefined, Side, Side];
    if (ours.parentOf(node) !== theirs.parentOf(node)) return ours.parentOf(node) === parents[node] ? ours : theirs;
    const winner = winnerOf(base?.tagOf(node), ours.tagOf(node), theirs.tagOf(node));
    if (winner) return winner === 'ours' ? ours : theirs;
    const [our, their] = [fork.ours, fork.theirs].map((side) => side.tagOf(node));
    this.#settlement.report(node, 'place', `ours made it <${our}>, and theirs <${their}>`);
    return favoured;
  }

  #childrenOf(node: number): readonly number[] {
    const settlement = this.#settlement;
    const { fork } = settlement;
    if (!fork.ours.hasChildren(node) && !fork.theirs.hasChildren(node)) return [];
    const [base, ours, theirs] = fork.sides.map((side) => settlement.childrenIn(side, node));
    const features = fork.shapeOf(node).eClass?.eAllStructuralFeatures ?? [];
    const rules: OrderRules<number> = {
      groupOf: (child) => {
        const { holder, feature, eClass } = fork.shapeOf(child);
        return holder?.isFeatureMap || (eClass && !feature) ? '' : this.#placerOf(child).tagOf(child);
      },
      isOrdered: (child) => fork.isOrdered(fork.shapeOf(child).holder),
      rankOf: (child) => {
        if (fork.dialect?.rankOfChild) return fork.dialect.rankOfChild(localPart(this.#placerOf(child).tagOf(child)));
        const rank = features.findIndex((feature) => feature === fork.shapeOf(child).holder);
        return rank < 0 ? undefined : rank;
      },
    };
    const { items, disputed } = mergeOrder({ base, ours, theirs }, rules, settlement.favour);
    if (disputed !== undefined)
      settlement.report(disputed, 'order', 'the sides put it in different places of its list');
    return items;
  }

  /** Writes up to the end of the start tag, and gives what comes after the children. */
  #open(node: number, children: readonly number[]): NonNullable<Parts> {
    const placer = this.#placerOf(node);
    const tag = placer.tagOf(node);
    this.#add(this.#leadOf(node));
    this.#add([`<${tag}`, ...this.#attributes.merge(node)]);
    const tail = this.#tailOf(node, children);
    const isEmpty = children.length === 0 && !tail?.some((part) => typeof part === 'string' || part.end > part.start);
    const [old, our, their] = this.#sidesOf(node).map((side) => {
      if (!side) return undefined;
      const { text, startTagEnd, endTagStart, end } = side.tree;
      const element = side.elements[node];
      const closing = text.slice(side.attributesSpanOf(node).end, startTagEnd[element]);
      const fits = isEmpty ? tail !== undefined && !side.hasChildren(node) : !closing.endsWith('/>');
      const endTag = text.slice(endTagStart[element], end[element]).replace(/^<\/[^\s>]+/, () => `</${tag}`);
      return fits ? `${closing}\0${endTag}` : undefined;
    });
    const ends = winnerOf(old, our, their) === 'theirs' ? (their ?? our) : (our ?? their);
    const [closing, endTag] = (ends ?? (isEmpty ? '/>\0' : `>\0</${tag}>`)).split('\0');
    this.#add([closing]);
    return [...(tail ?? []), endTag];
  }

  #leadOf(node: number): Parts {
    const leads = this.#sidesOf(node).map((side) => side && pieceOf(side, side.leadOf(node)));
    const [, ours, theirs] = leads as Piece[];
    const isMoved = ours.side.parentOf(node) !== theirs.side.parentOf(node);
    if (isMoved && leads.every(isBlank)) return [this.#placerOf(node) === ours.side ? ours : theirs];
    if (ours.side.parentOf(node) === DOCUMENT && !chooseValue(leads, leads.map(textOf))) {
      const [old, our, their] = withLaterStamp(
        this.#settlement.fork,
        leads.map((lead) => textOf(lead) ?? ''),
      );
      const winner = winnerOf(old, our, their);
      if (winner) return [winner === 'ours' ? our : their];
    }
    return this.#mergeText(
      node,
      'the text before it',
      leads,
      leads.map((lead) => textOf(lead)?.trim()),
    );
  }

  /** Undefined where each side has children and none is left. */
  #tailOf(node: number, children: readonly number[]): Parts {
    const tails = this.#sidesOf(node).map((side) => side && pieceOf(side, side.tailOf(node)));
    const isLeaf = tails.every((tail) => !tail?.side.hasChildren(node));
    if (isLeaf || !tails.every(isBlank)) {
      const texts = tails.map((tail) => (isLeaf ? decodedText(tail) : textOf(tail)?.trim()));
      const hasPaths = tails.some((tail) => tail?.side.hasPathIn(tail));
      return this.#mergeText(node, 'its text', tails, hasPaths ? meaningsOf(tails) : texts);
    }
    const [old, our, their] = tails.map((tail) =>
      tail?.side.hasChildren(node) === children.length > 0 ? tail : undefined,
    );
    const tail = winnerOf(textOf(old), textOf(our), textOf(their)) === 'theirs' ? (their ?? our) : (our ?? their);
    return tail && [tail];
  }

  #mergeText(node: number, name: string, texts: Values, meanings: (string | undefined)[]): Parts {
    const winner = chooseValue(texts, meanings);
    if (winner) return [texts[winner === 'ours' ? 1 : 2] as Piece];
    const { fork, parents } = this.#settlement;
    if (node !== DOCUMENT && isStamp(fork, parents[node], fork.holderOf(node).tagOf(node))) return laterStamp(texts);
    return mergeByLines(this.#settlement, node, name, texts) ?? disputeValue(this.#settlement, node, name, texts);
  }
}

/** One with a comment stays as it is written, as decoding would drop that. */
function decodedText(piece: Piece | undefined): string | undefined {
  const text = textOf(piece);
  return !piece || text?.includes('<!--') ? text : piece.side.tree.decodeText(piece);
}

function isBlank(piece: Piece | undefined): boolean {
  return !textOf(piece)?.trim();
}
