import { quote } from '../../base/wording.js';
import type { LocatedProblem } from '../diagnostic.js';
import { documentOf } from '../document-objects.js';
import type { WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

/**
 * A schema location that leads nowhere, though we have found its package by the namespace. EMF fails on it unless a
 * program registers the package first, so it is a warning, and nothing where a plug-in does that.
 */
export function schemaLocationProblem(
  document: LoadedDocument,
  reference: WrittenReference,
): LocatedProblem | undefined {
  const { tree, resourceSet: set, links } = document;
  const { start, end, attribute } = reference;
  const namespace = tree.decode(tree.valueStart[attribute], start).trim().split(/\s+/).at(-1) ?? '';
  const home = documentOf(document.binding.types.packages.get(namespace)?.ePackage.definition);
  const written = document.documentPartOf(reference);
  if (!home || written === '' || /\.xsd$/i.test(written)) return undefined;
  if (set.packageRegistry.get(namespace) || set.packages.catalog?.isRegistered(namespace)) return undefined;

  const { kind, uri } = links.locate(written);
  const hasFragment = document.fragmentOf(reference) !== undefined;
  const isFragmentLost =
    kind === 'found' && hasFragment && uri.equals(home.uri) && !home.isDamaged && !links.resolve(reference);
  if (kind !== 'missing' && !isFragmentLost) return undefined;
  const where = `${quote(tree.decode(start, end))} leads to no ${isFragmentLost ? 'package' : 'file'}`;
  return {
    code: isFragmentLost ? 'unresolved-fragment' : 'missing-document',
    severity: 'warning',
    message: `The schema location ${where}, so EMF loads this document only if ${quote(namespace)} is registered. Point it at that package in ${home.displayName}.`,
    start,
    end,
  };
}
