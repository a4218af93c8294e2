import { intern } from '../base/detached-strings.js';

export const ECORE_NS = 'http://www.eclipse.org/emf/2002/Ecore';
export const XML_TYPE_NS = 'http://www.eclipse.org/emf/2003/XMLType';
export const XML_NS = 'http://www.w3.org/XML/1998/namespace';
export const GEN_MODEL_NS = 'http://www.eclipse.org/emf/2002/GenModel';
export const XMI_NS = 'http://www.omg.org/XMI';
export const XSI_NS = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSD_NS = 'http://www.w3.org/2001/XMLSchema';

export function isXmiNamespace(namespace: string): boolean {
  return namespace === XMI_NS || /^https?:\/\/(www|schema)\.omg\.org\/(spec\/)?XMI(\/|$)/.test(namespace);
}

/** The `key` of a classifier of Ecore. */
export function ecoreKey(name: string): string {
  return intern(`${ECORE_NS}#${name}`);
}

export const E_OBJECT_KEY = ecoreKey('EObject');
