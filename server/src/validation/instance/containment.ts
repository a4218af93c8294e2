// Containment that is written as a reference, which is how a model is split over files.
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import { documentOf } from '../../resource/document-objects.js';
import { firstReferenceFrom, type WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { remarkOn, type ProblemCollector } from '../problem-collector.js';
import { memoize, memoizeWeakly, repeats } from '../../base/groups.js';
import { isStored, severityOn } from './plan.js';

const containmentsIn = memoizeWeakly(({ referenceList }: LoadedDocument) =>
  referenceList.ordinalsOf((feature) => feature.containment && isStored(feature)).map((each) => referenceList.at(each)),
);

interface Link {
  readonly document: LoadedDocument;
  readonly reference: WrittenReference;
  readonly target: EObject;
}

function follow(document: LoadedDocument, references: readonly WrittenReference[]): Link[] {
  return references.flatMap((reference) => {
    const target = document.links.resolve(reference);
    return target && !target.source?.isDamaged ? { document, reference, target } : [];
  });
}

/** The containment references of an object and of all that is nested in it. */
function linksUnder(object: EObject): Link[] {
  const document = documentOf(object);
  const { element } = object;
  if (!document) return [];
  const all = containmentsIn(document);
  const { start, end } = document.tree;
  return follow(document, all.slice(firstReferenceFrom(all, start[element]), firstReferenceFrom(all, end[element])));
}

/** The links of the document that lie on a cycle: one for each cycle that a depth-first search closes. */
function linksOnCycles(document: LoadedDocument, starts: readonly Link[]): Set<Link['reference']> {
  const found = new Set<WrittenReference>();
  const linksOf = memoize(linksUnder);
  const done = new Set<EObject>();
  for (const start of starts) {
    const path = [{ link: start, next: 0 }];
    const depths = new Map([[start.target, 0]]);
    while (path.length > 0) {
      const step = path[path.length - 1];
      const { target } = step.link;
      const link = done.has(target) ? undefined : linksOf(target).at(step.next++);
      const depth = link && depths.get(link.target);
      if (!link) {
        done.add(target);
        depths.delete(target);
        path.pop();
      } else if (depth === undefined) {
        depths.set(link.target, path.push({ link, next: 0 }) - 1);
      } else {
        const own =
          link.document === document ? { link } : path.slice(depth + 1).find((on) => on.link.document === document);
        if (own) found.add(own.link.reference);
      }
    }
  }
  return found;
}

export function checkContainment(problems: ProblemCollector): void {
  const { document } = problems;
  const links = follow(document, containmentsIn(document));
  if (links.length === 0) return;
  const cyclic = linksOnCycles(document, links);
  const earlier = new Map(repeats(links, ({ target }) => target));
  for (const link of links) {
    const { reference, target } = link;
    const first = earlier.get(link);
    if (cyclic.has(reference)) {
      const message = `This puts ${describeObject(target)} inside itself. Remove one containment reference of the cycle.`;
      problems.add('containment-cycle', reference, message, { severity: severityOn(document, reference.owner) });
    } else if (first || target.eContainer) {
      const other = first
        ? { document, span: first.reference, message: 'Also contained here.' }
        : remarkOn(target, 'Nested here.');
      const message = `${describeObject(target)} already has a container, and an object has only one. Remove it from one of them.`;
      problems.add('contained-twice', reference, message, { related: [other] });
    }
  }
}
