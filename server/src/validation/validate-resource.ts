import type { Diagnostic } from '../resource/diagnostic.js';
import { isBuiltin } from '../resource/builtin-documents.js';
import { ResourceSet } from '../resource/resource-set.js';
import { Resource } from '../resource/resource.js';
import { validateDocument } from './validate.js';

/** Loads the text that another resource would save. */
class AsSaved extends Resource {
  readonly #original: Resource;

  constructor(original: Resource, set: ResourceSet) {
    super(original.uri, set);
    this.#original = original;
  }

  override load(): void {
    if (!this.isLoaded && !this.isLoading) super.load({ content: this.#original.toText() });
  }
}

/** What `check` would find if the set's resources were saved now. The ranges are in `resource.toText()`. */
export function validate(resource: Resource): Diagnostic[] {
  resource.load();
  const { resourceSet: original, document } = resource;
  const isAsRead = original.counts.changes === 0 || (!resource.hasChanges && !!document?.damage.length);
  if (document && isAsRead) return validateDocument(document);
  const { uriConverter, packageRegistry } = original;
  const set = new ResourceSet({ uriConverter });
  set.packages.catalog = original.packages.catalog;
  set.displayName = original.displayName;
  set.loadOptions = original.loadOptions;
  for (const nsURI of packageRegistry.keys()) {
    const ePackage = packageRegistry.get(nsURI);
    if (ePackage) set.packageRegistry.set(nsURI, ePackage);
  }
  const sound = [...original.loadedResources].filter(
    (each) => !isBuiltin(each.uri) && (each.hasChanges || !each.document?.damage.length),
  );
  const twins = sound.map((each) => new AsSaved(each, set));
  for (const twin of twins) set.rekey(twin, twin.normalizedURI);
  // An href finds a resource without a file only if that is loaded.
  for (const twin of twins) if (!uriConverter.exists(twin.normalizedURI)) twin.load();
  const saved = set.documentAt(resource.normalizedURI);
  return saved ? validateDocument(saved) : [];
}
