import { quote } from '../../base/wording.js';
import type { FixFinder } from './fix.js';
import { referencesByPart, respell, scopeOf, spellerOf } from './reference-helpers.js';
import { mayBeText, surest } from './certainty.js';

export const portabilityFixes: FixFinder = (context, document, { span }) => {
  const reference = document.referenceAt(span.start);
  const written = reference ? document.documentPartOf(reference) : '';
  if (written === '') return [];
  const { uri, portability } = document.links.locate(written);
  const speller = context.cached(spellerOf, document);
  const part = respell(speller, uri, written) || speller.parts.spell(uri);
  if (document.links.locate(part).portability) return [];
  const references = surest(context, document, context.cached(referencesByPart, document).get(written) ?? []);
  // A relative path out of the workspace is no more at home on another machine than the absolute one.
  const leavesWorkspace = context.workspace.displayName(uri).startsWith('../') && part.startsWith('../');
  return [
    {
      title: `Change ${quote(written)} to ${quote(part)}${scopeOf(references.length)}`,
      isSafe: (portability !== 'absolute' || !leavesWorkspace) && !mayBeText(context, document, references[0]),
      edit: (editor) => references.forEach((each) => editor.setDocumentPart(each, part)),
    },
  ];
};
