// Which files are models. Content decides; an extension only speaks for a file that cannot show what it is.
import { extname } from 'node:path';
import { groupBy, memoize } from '../base/groups.js';
import { DIALECTS } from '../dialects/dialects.js';
import { IOError } from '../io/io-error.js';
import { isZip } from '../io/archives/zip-directory.js';
import { isZippedResource } from '../io/model-content.js';
import type { ResourceSet } from '../resource/resource-set.js';
import { URI } from '../uri/uri.js';

/** Nobody else's XML has these. */
const OUR_EXTENSION = new RegExp(`^(${DIALECTS.flatMap(({ extensions = [] }) => extensions).join('|')})$`, 'i');
/** Other tools use these too. */
const SHARED_EXTENSION = /^(xmi|uml|notation|afm)$/i;

/** Most of a repository is these, and opening each would cost more than checking its models. */
const NEVER_A_MODEL =
  /\.(java|class|jar|png|gif|jpe?g|ico|bmp|svg|pdf|html?|css|[cm]?[jt]s|json|md|properties|prefs|mf)$|(^|[\\/])\.(project|classpath)$/i;
const MODEL_NAMES = DIALECTS.flatMap(({ fileNames }) => fileNames ?? []);

/** Nothing, a Git LFS pointer, or a conflict marker. */
const EMPTY_OR_GIT_TEXT = /^\s*$|^version https:\/\/git-lfs|^<{7} /;
const UNFINISHED_PROLOG = /^\W*<\?xml[^>]*>?\s*(<[^>]*)?$/;

const HEAD_BYTES = 1024;
/** How many files of an extension are read to tell whether it is used for models. */
const MOST_SAMPLES = 32;

export function mayBeModel(path: string): boolean {
  return !NEVER_A_MODEL.test(path) || MODEL_NAMES.some((pattern) => pattern.test(path));
}

/** Such a file is a model if it is XML. */
export function hasModelExtension(path: string): boolean {
  return OUR_EXTENSION.test(extname(path).slice(1));
}

/** A `damaged` file is a model by its name, but its content does not show it. */
export type FileKind = 'model' | 'damaged' | 'other';

/** Tells models from other files, for as long as its set is in use. */
export class FileKinds {
  #samples: Map<string, string[]> | undefined;

  constructor(
    readonly set: ResourceSet,
    /** The workspace's files, which tell whether an unusual extension is one of models. */
    private readonly scannedPaths: () => Iterable<string>,
  ) {}

  of(uri: URI): FileKind {
    const { set } = this;
    if (set.isModelDocument(uri)) return 'model';
    const extension = uri.fileExtension ?? '';
    const isNamedAsModel =
      OUR_EXTENSION.test(extension) || SHARED_EXTENSION.test(extension) || this.#isOfModels(extension);
    return isNamedAsModel && isDamagedModel(set, uri) ? 'damaged' : 'other';
  }

  /** Of a few files with the extension, some must be models, and none may be anything else. */
  readonly #isOfModels = memoize((extension: string): boolean => {
    this.#samples ??= groupBy(this.scannedPaths(), (path) => extname(path).slice(1) || undefined);
    let hasModel = false;
    for (const path of this.#samples.get(extension)?.slice(0, MOST_SAMPLES) ?? []) {
      const uri = URI.createFileURI(path);
      if (this.set.isModelDocument(uri)) hasModel = true;
      else if (!isDamagedModel(this.set, uri)) return false;
    }
    return hasModel;
  });
}

function isDamagedModel(set: ResourceSet, uri: URI): boolean {
  try {
    const bytes = set.uriConverter.readHead(uri, HEAD_BYTES);
    // Any other archive is somebody else's, whatever its bytes look like.
    if (isZip(bytes)) return isZippedResource(bytes);
    const head = Buffer.from(bytes).toString('latin1');
    const isWhole = bytes.length < HEAD_BYTES;
    const isOurs = OUR_EXTENSION.test(uri.fileExtension ?? '') && head.includes('<');
    return isOurs || EMPTY_OR_GIT_TEXT.test(head) || (isWhole && UNFINISHED_PROLOG.test(head));
  } catch (error) {
    if (error instanceof IOError) return error.code !== 'missing-document';
    throw error;
  }
}
