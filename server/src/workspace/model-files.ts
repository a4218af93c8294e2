// Which files are models. Content decides; an extension only speaks for a file that cannot show what it is.
import { extname } from 'node:path';
import { IOError } from '../io/io-error.js';
import { MODEL_HEAD_BYTES, rootElementOf } from '../io/model-content.js';
import { decodeText } from '../io/encodings/text-codec.js';
import { isZip } from '../io/archives/zip-directory.js';
import { PLAIN_XML_EXTENSIONS } from '../model/dialects.js';
import type { ResourceSet } from '../resource/resource-set.js';
import { URI } from '../uri/uri.js';

/** Nobody else's XML has these. */
const OUR_EXTENSION =
  /^(ecore|genmodel|aird|airdfragment|odesign|capella|capellafragment|melodymodeller|melodyfragment)$/i;
/** Other tools use these too. */
const SHARED_EXTENSION = /^(xmi|uml|notation|afm)$/i;

/** Most of a repository is these, and opening each would cost more than checking its models. */
const NEVER_A_MODEL =
  /\.(java|class|jar|png|gif|jpe?g|ico|bmp|svg|pdf|html?|css|[cm]?[jt]s|json|md|properties|prefs|mf)$|(^|[\\/])\.(project|classpath)$/i;

/** Nothing, a Git LFS pointer, or the start of an XML document. */
const REMAINS_OF_A_MODEL = /^\s*$|^version https:\/\/git-lfs|^<{7} /;
const UNFINISHED_PROLOG = /^\W*<\?xml[^>]*>?\s*(<[^>]*)?$/;

/** How many files of an extension are asked whether it is one of models. */
const MOST_WITNESSES = 32;

export function mayBeModel(path: string): boolean {
  return !NEVER_A_MODEL.test(path);
}

/** Such a file is a model if it is XML. */
export function hasModelExtension(path: string): boolean {
  return OUR_EXTENSION.test(extname(path).slice(1));
}

/** `remains` is a model by its name only. */
export type FileKind = 'model' | 'remains' | 'other';

/** `scannedPaths` are the workspace's files, which tell whether an unusual extension is one of models. */
export function kindOfFile(set: ResourceSet, uri: URI, scannedPaths: () => Iterable<string>): FileKind {
  if (set.isModelDocument(uri) || isPlainXmlModel(set, uri)) return 'model';
  const extension = uri.fileExtension ?? '';
  const isNamedAsModel =
    OUR_EXTENSION.test(extension) ||
    SHARED_EXTENSION.test(extension) ||
    extensionsOf(set, scannedPaths).isOfModels(extension);
  return isNamedAsModel && isRemainsOfModel(set, uri) ? 'remains' : 'other';
}

/** Archi also gives its extension to a zip file of a model and its pictures. */
function isPlainXmlModel(set: ResourceSet, uri: URI): boolean {
  if (!PLAIN_XML_EXTENSIONS.has(uri.fileExtension?.toLowerCase() ?? '')) return false;
  try {
    const head = set.uriConverter.readHead(uri, MODEL_HEAD_BYTES);
    return !isZip(head) && rootElementOf(decodeText(head).text)?.namespace !== undefined;
  } catch (error) {
    if (error instanceof IOError) return false;
    throw error;
  }
}

function isRemainsOfModel(set: ResourceSet, uri: URI): boolean {
  try {
    const head = Buffer.from(set.uriConverter.readHead(uri, 1024)).toString('latin1');
    const isOurs = OUR_EXTENSION.test(uri.fileExtension ?? '') && head.includes('<');
    return isOurs || REMAINS_OF_A_MODEL.test(head) || UNFINISHED_PROLOG.test(head);
  } catch (error) {
    if (error instanceof IOError) return error.code !== 'missing-document';
    throw error;
  }
}

/** What a workspace uses each extension for, judged by a few of its files. */
class Extensions {
  readonly #set: ResourceSet;
  readonly #witnesses = new Map<string, string[]>();
  readonly #verdicts = new Map<string, boolean>();

  constructor(set: ResourceSet, paths: Iterable<string>) {
    this.#set = set;
    for (const path of paths) {
      const extension = extname(path).slice(1);
      const witnesses = this.#witnesses.get(extension) ?? [];
      if (extension !== '' && witnesses.length < MOST_WITNESSES) this.#witnesses.set(extension, [...witnesses, path]);
    }
  }

  isOfModels(extension: string): boolean {
    const verdict = this.#verdicts.get(extension) ?? this.#judge(this.#witnesses.get(extension) ?? []);
    this.#verdicts.set(extension, verdict);
    return verdict;
  }

  /** Some must be models, and none may be anything else. */
  #judge(paths: readonly string[]): boolean {
    let hasModel = false;
    for (const uri of paths.map((path) => URI.createFileURI(path))) {
      if (this.#set.isModelDocument(uri)) hasModel = true;
      else if (!isRemainsOfModel(this.#set, uri)) return false;
    }
    return hasModel;
  }
}

const extensions = new WeakMap<ResourceSet, Extensions>();

function extensionsOf(set: ResourceSet, scannedPaths: () => Iterable<string>): Extensions {
  const known = extensions.get(set) ?? new Extensions(set, scannedPaths());
  extensions.set(set, known);
  return known;
}
