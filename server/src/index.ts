// The library. Each name here is a promise to programs that use it.
export { IOError } from './io/io-error.js';
export { URIConverter } from './io/uri-converter.js';
export { EObject } from './model/e-object.js';
export { EClass, EClassifier, EDataType, EEnum, EPackage, EStructuralFeature } from './model/metamodel.js';
export type { Diagnostic } from './resource/diagnostic.js';
export { ResourceSet } from './resource/resource-set.js';
export { Resource } from './resource/resource.js';
export { URI } from './uri/uri.js';
export { Workspace } from './workspace/workspace.js';
