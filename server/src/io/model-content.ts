import { asBuffer } from './bytes.js';
import { decodeText } from './encodings/text-codec.js';
import { isZip, ZIP } from './archives/zip-directory.js';

/** Enough of a file to get past a long licence comment to its root element. */
export const MODEL_HEAD_BYTES = 64 * 1024;

/** Settles nearly every model, at a fraction of the cost. */
const USUAL_HEAD_BYTES = 4096;

/** The entry in which EMF stores a zipped resource. */
export const ZIPPED_RESOURCE_ENTRY = 'ResourceContents';

const XMI_NAMESPACE = /^https?:\/\/(?:www|schema)\.omg\.org\/(?:spec\/)?XMI(?:\/|$)/;
/** Schemas, style sheets, their tests and pages declare XMI's namespace to speak about models. */
const ABOUT_MODELS = new RegExp(
  [
    'www.w3.org/(2001/XMLSchema|1999/XSL/Transform|1999/xhtml|2000/svg|ns/xproc)$',
    'www.jenitennison.com/xslt/xspec',
    'purl.oclc.org/dsdl/',
    'www.ascc.net/xml/schematron',
    'relaxng.org/',
    'schemas.xmlsoap.org/wsdl/',
  ]
    .map((start) => `^http://${start.replaceAll('.', '\\.')}`)
    .join('|'),
);
/** All of a merge conflict but our side. */
const CONFLICT = /^<{7}.*|^<+ .*|^(?:={7}|\|{7}|=+$|\|+ )[^]*?^(?:>{7}|>+ ).*/gm;
const USUAL_START =
  /^<\?xml [^<>]*>\s*(?:<!--[^<>]*-->\s*)*<[\w.:-]+\s(?:[^<>]*\s)?xmlns:xmi="http:\/\/www\.omg\.org\/XMI"/;
const TAG_OR_SECTION = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:[^"'<>]|"[^"<]*"|'[^'<]*')*>?/g;
const MAY_BE_ABOUT_MODELS = /www\.w3\.org\/(?!2001\/XMLSchema-instance)|xspec|schematron|dsdl|relaxng|wsdl/;

/** A whole value such as `//@items.2/@price`, maybe after a file's name. No XPath has such a step with an index. */
const EMF_PATH_VALUE = /=["'](?:[^\s"'<>#]{0,500}#)?\/\d{0,9}(?:\/@\w{1,99}){1,20}\.\d+(?:\/@[\w.]{1,99}){0,50}["' ]/;

export interface RootElement {
  readonly namespace: string | undefined;
  readonly declaresXmi: boolean;
}

/**
 * Whether the start of a file is XML that declares XMI's namespace, or whose root is in a known one, or in
 * any other if it refers to objects as EMF does.
 */
export function looksLikeModel(head: Uint8Array | string, isKnownNamespace?: (ns: string) => boolean): boolean {
  if (typeof head !== 'string' && isZip(head)) return isZippedResource(head);
  if (typeof head !== 'string' && startsAsEmfWrites(asBuffer(head).toString('latin1', 0, 1024))) return true;
  if (head.length > USUAL_HEAD_BYTES) {
    const usual =
      typeof head === 'string' ? head.slice(0, USUAL_HEAD_BYTES) : decodeHead(head.subarray(0, USUAL_HEAD_BYTES));
    const root = rootElementOf(usual);
    if (root?.declaresXmi && root.namespace !== undefined && !ABOUT_MODELS.test(root.namespace)) return true;
  }
  const text = typeof head === 'string' ? head.slice(0, MODEL_HEAD_BYTES) : decodeHead(head);
  const root = rootElementOf(text);
  if (!root || ABOUT_MODELS.test(root.namespace ?? '')) return false;
  if (root.declaresXmi) return true;
  if (root.namespace === undefined) return text.includes('omg.org/') && hasLaterXmiRoot(text);
  return isKnownNamespace?.(root.namespace) || (text.includes('/@') && EMF_PATH_VALUE.test(text));
}

/** An element that was pasted above a model's root has damaged the model, and must not hide it. */
function hasLaterXmiRoot(text: string): boolean {
  const start = rootOffset(text) ?? text.length;
  let depth = 0;
  for (const { 0: tag, index } of text.slice(start).matchAll(TAG_OR_SECTION)) {
    if (tag[1] === '!' || tag[1] === '?') continue;
    if (tag[1] === '/') depth = Math.max(depth - 1, 0);
    else if (depth === 0 && index > 0 && tag.includes('omg.org/')) return looksLikeModel(tag);
    else if (!tag.endsWith('/>')) depth++;
  }
  return false;
}

/** The quick answer for nearly every model. */
function startsAsEmfWrites(head: string): boolean {
  return USUAL_START.test(head) && !head.includes('<<<<<<<') && !MAY_BE_ABOUT_MODELS.test(head);
}

function decodeHead(head: Uint8Array): string {
  // Spares decoding pictures and class files.
  const isBinary = /^[^<]*?[^\0][\0]{4}|^[^<]{1024}/.test(asBuffer(head).toString('latin1', 0, 1024).trimStart());
  return isBinary ? '' : decodeText(head.subarray(0, MODEL_HEAD_BYTES)).text;
}

export function isZippedResource(head: Uint8Array): boolean {
  const nameEnd = ZIP.localBytes + ZIPPED_RESOURCE_ENTRY.length;
  return isZip(head) && asBuffer(head).toString('latin1', ZIP.localBytes, nameEnd) === ZIPPED_RESOURCE_ENTRY;
}

/** Reads the first start tag, which may be damaged or cut off. */
export function rootElementOf(head: string): RootElement | undefined {
  let text = head.slice(0, MODEL_HEAD_BYTES);
  if (/<<<<<<<|^<+ /m.test(text)) text = text.replace(CONFLICT, '');
  const start = rootOffset(text);
  if (start === undefined) return undefined;
  const [tag, name] = /^<([^\s<>/]+)[^<]*/.exec(text.slice(start)) ?? [];
  if (tag === undefined) return undefined;
  const namespaces = new Map<string, string>();
  for (const [, prefix, namespace] of tag.matchAll(/\sxmlns(?::([^\s=]{1,256}))?\s*=\s*["']([^\s"'>]*)(?=[\s"'>])/g)) {
    namespaces.set(prefix ?? '', namespace);
  }
  const namespace = namespaces.get(name.slice(0, Math.max(0, name.indexOf(':'))));
  return { namespace, declaresXmi: [...namespaces.values()].some((uri) => XMI_NAMESPACE.test(uri)) };
}

function rootOffset(text: string): number | undefined {
  let at = text.indexOf('<');
  if (at < 0 || !isStrayText(text.slice(0, at).trim(), text.startsWith('<?xml', at))) return undefined;
  while (at >= 0 && (text[at + 1] === '?' || text[at + 1] === '!')) {
    // The declarations of a DOCTYPE are skipped one by one; their quoted values may hold markup.
    const construct = /<!--[^]*?(?:-->|$)|<\?[^]*?(?:>|$)|<!(?:[^"'<>]|"[^"]*"|'[^']*')*/y;
    construct.lastIndex = at;
    construct.test(text);
    at = text.indexOf('<', construct.lastIndex);
  }
  return at < 0 ? undefined : at;
}

/** Tells a slip before a document from prose or source code that quotes one. */
function isStrayText(text: string, beforeDeclaration: boolean): boolean {
  return text.length <= (beforeDeclaration ? 200 : 20) && !/["'`]|~~~/.test(text);
}
