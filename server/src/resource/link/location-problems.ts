// Words for a document part that leads nowhere, or only on some machines.
import { quote } from '../../base/wording.js';
import { suggest } from '../../base/nearest-name.js';
import { isBuffer } from '../../uri/buffer-uris.js';
import { URI } from '../../uri/uri.js';
import type { Problem } from '../diagnostic.js';
import type { ResourceSet } from '../resource-set.js';
import type { DocumentLocation } from './document-locator.js';

/** The prefix that one `uriMap` entry would have to map. */
export function unmappedPrefix(uri: URI): string {
  if (uri.isPlatform && uri.segments.length > 2) return `platform:/${uri.segments[0]}/${uri.segments[1]}/`;
  const isWeb = uri.scheme === 'http' || uri.scheme === 'https';
  if (isWeb || uri.isArchive) return uri.toString();
  if (uri.hasAuthority && uri.segments.length > 0) return `${uri.scheme}://${uri.authority}/`;
  const isOwnScheme = uri.scheme !== undefined && !uri.isPlatform && !uri.isFile && !isBuffer(uri);
  return isOwnScheme && uri.segments.length > 1 ? `${uri.scheme}:/${uri.segments[0]}/` : uri.toString();
}

/** Equal for locations that one remedy would mend. */
export function causeOf({ kind, uri, cause }: DocumentLocation): string {
  return `${kind} ${kind === 'unmapped' ? unmappedPrefix(uri) : (cause ?? uri.toString())}`;
}

export function locationProblem(set: ResourceSet, written: string, { kind, uri, cause }: DocumentLocation): Problem {
  if (kind === 'malformed') {
    return {
      code: 'missing-document',
      message: `${quote(written)} cannot be followed: ${cause} Correct the reference.`,
    };
  }
  if (kind === 'missing') {
    const place = set.displayName(uri);
    const where =
      place === written ? `There is no file ${place}.` : `${quote(written)} leads to ${place}, where there is no file.`;
    const siblings = set.uriConverter
      .list(uri.trimSegments(1))
      .filter((name) => name.endsWith(`.${uri.fileExtension}`));
    const advice = suggest(URI.decode(uri.lastSegment ?? ''), siblings, 'Correct the path, or restore the file.');
    return { code: 'missing-document', message: `${where} ${advice}` };
  }
  if (isBuffer(uri))
    return { code: 'unmapped-uri', message: `${quote(written)} is not checked until this document is saved.` };
  if (uri.scheme === 'java')
    return { code: 'unmapped-uri', message: `${quote(written)} is not checked: it names a Java type, and no model.` };
  if (uri.isPlatform && uri.segments.length > 1 && !cause) {
    const what = `${uri.isPlatformResource ? 'project' : 'plug-in'} ${quote(URI.decode(uri.segments[1]))}`;
    const remedy = 'Add it to the workspace, or add its folder or jar to "bundles" in emf.config.json.';
    return {
      code: 'unmapped-uri',
      message: `${quote(written)} is not checked: the ${what} is not in this workspace. ${remedy}`,
    };
  }
  const remedy = `Map ${quote(unmappedPrefix(uri))} with "uriMap" in emf.config.json, or add the plug-in that supplies it to "bundles".`;
  return {
    code: 'unmapped-uri',
    message: `${quote(written)} is not checked: ${cause ?? 'it leads to no local file'}. ${remedy}`,
  };
}

export function portabilityProblem(set: ResourceSet, written: string, { uri, portability }: DocumentLocation): Problem {
  const file = set.displayName(uri);
  const why = {
    absolute: 'is an absolute path, so it works on this machine only. Use a relative or a platform: URI.',
    backslash: 'has backslashes, so it works on Windows only. Use forward slashes.',
    case: `differs in letter case from ${file}, so it fails on Linux. Spell it as the file is spelt.`,
    alias: `is a name that only Windows has for ${file}. Spell it as the file is spelt.`,
    unicode: `writes accents in another Unicode form than ${file}, so it works on macOS only. Spell it as the file is spelt.`,
  }[portability ?? 'absolute'];
  return { code: 'non-portable-uri', message: `${quote(written)} ${why}` };
}
