import lazy from '../../base/lazy-libraries.cjs';
import type { LoadedDocument } from '../loaded-document.js';

const EMF_UUID = /^_[\w-]{22}$/;
const UUID = /^(.{0,4}?)[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** An ID that the document does not have, in the style of `like` or else of its first ID. `taken` are avoided too. */
export function freshId(document: LoadedDocument, like?: string, taken: ReadonlySet<string> = new Set()): string {
  const { xmiIds, attributeIds } = document.binding;
  const [first] = xmiIds.size > 0 ? xmiIds.ids() : attributeIds.ids();
  const example: string | undefined = like ?? first;
  for (let attempt = 1; ; attempt++) {
    const id = variantOf(example, attempt);
    if (!taken.has(id) && !document.navigator.view.objectById(id)) return id;
  }
}

/** An ID that no other object will have: a UUID if the example is one, else one of EMF's. */
export function randomId(example = ''): string {
  const { randomBytes, randomUUID } = lazy.crypto();
  const uuid = UUID.exec(example);
  if (!uuid) return `_${randomBytes(16).toString('base64url')}`;
  return uuid[1] + (/[A-F]/.test(example.slice(-36)) ? randomUUID().toUpperCase() : randomUUID());
}

function variantOf(example: string | undefined, attempt: number): string {
  if (!example || EMF_UUID.test(example) || UUID.test(example)) return randomId(example);
  const [digits = ''] = /\d{1,15}$/.exec(example) ?? [];
  if (digits === '') return `${example}_${attempt + 1}`;
  return example.slice(0, -digits.length) + String(Number(digits) + attempt).padStart(digits.length, '0');
}
