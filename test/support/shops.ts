// Shops in files that are held in memory, for tests that change them.
import { EObject, ResourceSet, URI } from '../../server/src/index.js';
import { parseFixture } from './fixture.js';
import { SHOP, SHOP_ECORE } from './models.js';

/** A shop's document, from the lines of its content. */
export function shop(...lines: string[]): string {
  return `<shop:Shop ${SHOP}>\n${lines.map((line) => `  ${line}\n`).join('')}</shop:Shop>\n`;
}

export function openShops(texts: Record<string, string>, withMetamodel = true) {
  const uriOf = (file) => URI.createURI(`memory:/shops/${file}`);
  const all = Object.entries({ ...parseFixture(SHOP_ECORE).files, ...texts });
  const files = new Map(all.map(([file, text]) => [`${uriOf(file)}`, Buffer.from(text)]));
  const open = () => {
    const set = new ResourceSet();
    set.uriConverter.uriHandlers.unshift({
      canHandle: (uri) => uri.scheme === 'memory',
      getAttributes: (uri) => (files.has(`${uri}`) ? {} : undefined),
      read: (uri) => files.get(`${uri}`),
      write: (uri, bytes) => files.set(`${uri}`, Buffer.from(bytes)),
    });
    const ePackage = withMetamodel ? set.loadPackage(uriOf('shop.ecore')) : undefined;
    return {
      set,
      uriOf,
      /** Another set on the same files. */
      reopen: open,
      load: (file) => set.getResource(uriOf(file), true),
      get: (href) => set.getEObject(uriOf(href), true),
      create: (name, values?) => EObject.create(ePackage.getEClass(name), values),
      read: (file) => files.get(`${uriOf(file)}`).toString(),
    };
  };
  return open();
}
