// Namespaces, and the URIs that name annotations.
import { unlessThrown } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import type { EObject } from '../../model/e-object.js';
import { QUALIFIED_NAME } from '../../model/literals/xml-names.js';
import { XML_NS } from '../../model/metamodel.js';
import { documentOf } from '../../resource/document-objects.js';
import { URI } from '../../uri/uri.js';
import { remarkOn } from '../problem-collector.js';
import { repeats } from '../../base/groups.js';
import type { Rule } from './context.js';
import { isSound, named, soundObjects } from './sound-targets.js';

const URI_ADVICE = 'Remove or percent-encode spaces and other characters that a URI cannot hold.';

function titleOf(ePackage: EObject): string {
  return ePackage.text('name') ? `Package ${named(ePackage)}` : 'This package';
}

function isWellFormedURI(text: string): boolean {
  return text !== '' && unlessThrown(() => URI.createURI(text, { ignoreEscaped: true }), URIError)?.toString() === text;
}

export const wellFormedSourceURI: Rule = (annotation, context) => {
  const source = annotation.text('source');
  if (source === undefined || context.cached(isWellFormedURI)(source)) return;
  const message = source
    ? `The source ${quote(source)} is not a URI. ${URI_ADVICE}`
    : 'The source is empty. Give it a URI, or remove it.';
  context.report('well-formed-source-uri', annotation, ['source'], message);
};

export const wellFormedNsURI: Rule = (ePackage, context) => {
  const nsURI = ePackage.text('nsURI') ?? '';
  if (isWellFormedURI(nsURI)) return;
  const message = nsURI
    ? `The nsURI ${quote(nsURI)} is not a URI. ${URI_ADVICE}`
    : `${titleOf(ePackage)} has no nsURI, so no document can name it. Give it one.`;
  context.report('well-formed-ns-uri', ePackage, ['nsURI'], message);
};

function prefixProblem(ePackage: EObject): string | undefined {
  const prefix = ePackage.text('nsPrefix');
  if (prefix === undefined) return `${titleOf(ePackage)} has no nsPrefix. Give it one, if only an empty one.`;
  if (prefix !== '' && (prefix.includes(':') || !QUALIFIED_NAME.test(prefix))) {
    return `${quote(prefix)} cannot be an XML prefix. Start with a letter or '_', and use no spaces or colons.`;
  }
  const isReserved = /^xml/i.test(prefix) && ePackage.text('nsURI') !== XML_NS;
  return isReserved ? `XML reserves prefixes that start with 'xml'. Choose another than ${quote(prefix)}.` : undefined;
}

export const wellFormedNsPrefix: Rule = (ePackage, context) => {
  const message = prefixProblem(ePackage);
  if (message) context.report('well-formed-ns-prefix', ePackage, ['nsPrefix'], message);
};

/** The outermost package answers for its whole tree. */
export const uniqueNsURIs: Rule = (root, context) => {
  if (isSound(root.eContainer, 'EPackage')) return;
  const tree = new Set([root]);
  for (const ePackage of tree) for (const child of soundObjects(ePackage, 'eSubpackages', 'EPackage')) tree.add(child);
  for (const [second, first] of repeats([...tree], (ePackage) => ePackage.text('nsURI') || undefined)) {
    const message = `Packages ${named(first)} and ${named(second)} have the same nsURI. Give each its own.`;
    const [here, other] = documentOf(second) === documentOf(root) ? [second, first] : [first, second];
    const related = [remarkOn(other, 'The same nsURI.', 'nsURI')];
    if (documentOf(here) === documentOf(root)) context.report('unique-ns-uris', here, ['nsURI'], message, { related });
  }
};
