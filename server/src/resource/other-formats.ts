import type { LoadedDocument } from './loaded-document.js';

const XML_EXTENSIONS = /^(xmi|xml|ecore|genmodel|uml)$/i;
const BINARY_RESOURCE = /^.emf\n\r/;

/**
 * Says what a file is that a tool may read as a model although it is no XML, as Xtext's are. Undefined for XML, be it
 * damaged or lost altogether. A file with the extension of the one that refers to it is meant to be XML too.
 */
export function otherFormatOf(
  { tree, uri, readFailure }: LoadedDocument,
  referrer?: LoadedDocument,
): string | undefined {
  const head = tree.narrowSource.slice(0, Math.min(tree.narrowSource.length, 256));
  if (BINARY_RESOURCE.test(head)) return "in EMF's binary format";
  const extension = uri.fileExtension ?? '';
  const isMeantAsXml = XML_EXTENSIONS.test(extension) || extension === referrer?.uri.fileExtension;
  return readFailure || isMeantAsXml || !/^\s*[^<\s]/.test(head) ? undefined : 'not XML';
}
