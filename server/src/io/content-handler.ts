import type { URI } from '../uri/uri.js';
import { isZippedResource, rootElementOf } from './model-content.js';
import { decodeText } from './encodings/text-codec.js';
import { isZip } from './archives/zip-directory.js';

export interface ContentDescription {
  /** Such as `org.eclipse.emf.ecore`, `org.eclipse.emf.ecore.xmi` or `org.eclipse.core.runtime.xml`. */
  readonly contentType?: string;
  readonly charset?: string;
  readonly byteOrderMark?: boolean;
  readonly lineDelimiter?: string;
  /** The namespace of the root element. */
  readonly namespace?: string;
}

/** Recognises one kind of content. */
export interface ContentHandler {
  /** `head` is the first 64 KiB. Undefined leaves the content to the next handler. */
  describe(uri: URI, head: Uint8Array): ContentDescription | undefined;
}

const XMI_CONTENT_TYPE = 'org.eclipse.emf.ecore.xmi';
const CONTENT_TYPES = new Map<string | undefined, string>([
  ['http://www.eclipse.org/emf/2002/Ecore', 'org.eclipse.emf.ecore'],
  ['http://www.eclipse.org/emf/2002/GenModel', 'org.eclipse.emf.codegen.genmodel'],
]);

/** @internal */
export const xmlContentHandler: ContentHandler = {
  describe(_uri, head) {
    if (isZip(head)) return isZippedResource(head) ? { contentType: XMI_CONTENT_TYPE } : undefined;
    const { text, format } = decodeText(head);
    const root = rootElementOf(text);
    if (!root) return undefined;
    const generalType = root.declaresXmi ? XMI_CONTENT_TYPE : 'org.eclipse.core.runtime.xml';
    return {
      contentType: CONTENT_TYPES.get(root.namespace) ?? generalType,
      charset: format.encoding,
      byteOrderMark: format.bom,
      lineDelimiter: /\r\n?|\n/.exec(text)?.[0],
      namespace: root.namespace,
    };
  },
};
