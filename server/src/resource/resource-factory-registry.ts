import type { URI } from '../uri/uri.js';
import type { ResourceSet } from './resource-set.js';
import { Resource } from './resource.js';

export type ResourceFactory = (uri: URI, resourceSet: ResourceSet) => Resource;

const ANY = '*';

/** Chooses who makes a resource: by protocol, else by extension, else by content type, else the `*` entry. */
export class ResourceFactoryRegistry {
  readonly protocolToFactoryMap = new Map<string, ResourceFactory>();
  readonly extensionToFactoryMap = new Map<string, ResourceFactory>();
  readonly contentTypeToFactoryMap = new Map<string, ResourceFactory>();

  /** `contentType` is called only when the answer depends on it, as it reads the document. */
  getFactory(uri: URI, contentType: () => string | undefined = () => undefined): ResourceFactory {
    const byContent = this.contentTypeToFactoryMap;
    return (
      this.protocolToFactoryMap.get(uri.scheme ?? '') ??
      this.extensionToFactoryMap.get(uri.fileExtension ?? '') ??
      (byContent.size > 0 ? byContent.get(contentType() ?? '') : undefined) ??
      this.extensionToFactoryMap.get(ANY) ??
      byContent.get(ANY) ??
      ((resourceURI, resourceSet) => new Resource(resourceURI, resourceSet))
    );
  }
}
