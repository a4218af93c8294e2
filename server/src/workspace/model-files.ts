// Which files are models. Content decides; an extension only speaks for a file too damaged to show what it is.
import { IOError } from '../io/io-error.js';
import type { ResourceSet } from '../resource/resource-set.js';
import type { URI } from '../uri/uri.js';

const MODEL_EXTENSION =
  /^(ecore|genmodel|xmi|uml|notation|aird|airdfragment|odesign|afm|capella|capellafragment|melodymodeller|melodyfragment)$/i;

/** Most of a repository is these, and opening each would cost more than checking its models. */
const NEVER_A_MODEL =
  /\.(java|class|jar|png|gif|jpe?g|ico|bmp|svg|pdf|html?|css|[cm]?[jt]s|json|md|properties|prefs|mf|project|classpath)$/i;

/** Nothing, a Git LFS pointer, or the start of an XML document. */
const REMAINS_OF_A_MODEL = /^\s*$|^version https:\/\/git-lfs|^<{7} /;
const UNFINISHED_PROLOG = /^\W*<\?xml[^>]*>?\s*(<[^>]*)?$/;

export function mayBeModel(path: string): boolean {
  return !NEVER_A_MODEL.test(path);
}

/** `remains` is a model by its name only. */
export type FileKind = 'model' | 'remains' | 'other';

export function kindOfFile(set: ResourceSet, uri: URI): FileKind {
  return set.isModelDocument(uri) ? 'model' : isRemainsOfModel(set, uri) ? 'remains' : 'other';
}

function isRemainsOfModel(set: ResourceSet, uri: URI): boolean {
  if (!MODEL_EXTENSION.test(uri.fileExtension ?? '')) return false;
  try {
    const head = Buffer.from(set.uriConverter.readHead(uri, 1024)).toString('latin1');
    // Other tools use `.uml` and `.xmi` too, but nobody else's XML ends in `.ecore`.
    const isOurs = !/^(uml|xmi|afm|notation)$/i.test(uri.fileExtension ?? '') && head.includes('<');
    return isOurs || REMAINS_OF_A_MODEL.test(head) || UNFINISHED_PROLOG.test(head);
  } catch (error) {
    if (error instanceof IOError) return error.code !== 'missing-document';
    throw error;
  }
}
