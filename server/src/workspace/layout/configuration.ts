import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { modify, parseTree, type FormattingOptions, type ParseError } from 'jsonc-parser';
import { storedPath } from '../../io/disk/file-identity.js';
import { isNetworkShare, isWithin } from '../../io/disk/paths.js';
import { DEFAULT_LIMITS, type Limits } from '../../io/limits.js';
import type { URI } from '../../uri/uri.js';
import { ConfigurationReader, originKey, type SettingProblem, type Origin } from './configuration-reader.js';
import type { ConfiguredSeverity } from './configuration-schema.js';

export const CONFIGURATION_FILE = 'emf.config.json';

export interface Configuration {
  readonly uriMap: Record<string, string>;
  readonly bundles: string[];
  readonly exclude: string[];
  readonly severity: Record<string, ConfiguredSeverity>;
  readonly limits: Limits;
  readonly diagnoseClosedFiles: boolean;
  /** @internal Where each entry was written, for problems that only discovery finds. */
  readonly origins?: ReadonlyMap<string, Origin>;
}

export interface ConfigurationProblem extends SettingProblem {
  /** An error is wrong on every computer; a warning is about a file that is absent or damaged on this one. */
  readonly severity: 'error' | 'warning';
  /** The jar or plugin.xml at fault. The offsets are then 0. */
  readonly uri?: URI;
}

/**
 * Merges the text of the configuration file with the editor's settings, which win. Never throws: a bad key or value is
 * one problem, and the rest applies.
 */
export function readConfiguration(
  text: string | undefined,
  settings: unknown,
  knownCodes: readonly string[],
): { configuration: Configuration; problems: ConfigurationProblem[] } {
  const fileReader = new ConfigurationReader('file', knownCodes);
  const settingsReader = new ConfigurationReader('settings', knownCodes);
  const file = (fileReader.read(() => text ?? '') ?? {}) as Partial<Configuration>;
  const editor = (settingsReader.read(() => JSON.stringify(settings) ?? '') ?? {}) as Partial<Configuration>;
  return {
    configuration: {
      uriMap: { ...file.uriMap, ...editor.uriMap },
      bundles: union(file.bundles, editor.bundles),
      exclude: union(file.exclude, editor.exclude),
      severity: { ...file.severity, ...editor.severity },
      limits: { ...DEFAULT_LIMITS, ...file.limits, ...editor.limits },
      diagnoseClosedFiles: editor.diagnoseClosedFiles ?? file.diagnoseClosedFiles ?? false,
      origins: new Map([...fileReader.origins, ...settingsReader.origins]),
    },
    problems: [...fileReader.problems, ...settingsReader.problems].map((problem) => ({
      ...problem,
      severity: 'error',
    })),
  };
}

function union(first: readonly string[] = [], second: readonly string[] = []): string[] {
  return [...new Set([...first, ...second])];
}

/** A path as the configuration writes it: from the root, or from the home folder after `~`. */
export function configuredPath(root: string, path: string): string {
  const absolute = /^~([\\/]|$)/.test(path) ? resolve(join(homedir(), path.slice(1))) : resolve(root, path);
  // Merely asking about a path on another computer logs in there.
  return isNetworkShare(absolute) && !isWithin(root, absolute) ? absolute : storedPath(absolute, root);
}

/** Where an entry of `uriMap` or `bundles` was written. */
export function originOf(configuration: Configuration, section: 'uriMap' | 'bundles', entry: string): Origin {
  return configuration.origins?.get(originKey(section, entry)) ?? { source: 'settings', start: 0, end: 0 };
}

/** A problem with a file other than the configuration. */
export function problemIn(uri: URI, message: string): ConfigurationProblem {
  return { source: 'file', start: 0, end: 0, severity: 'warning', uri, message };
}

/**
 * The edits that add a mapping to the configuration file, keeping its comments and indentation. There are none if the
 * text is too broken to be edited safely.
 */
export function addUriMapEntry(
  configurationText: string | undefined,
  from: string,
  to: string,
): { start: number; end: number; text: string }[] {
  if (configurationText?.startsWith('\uFEFF')) {
    const edits = addUriMapEntry(configurationText.slice(1), from, to);
    return edits.map(({ start, end, text }) => ({ start: start + 1, end: end + 1, text }));
  }
  const text = configurationText ?? '';
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length > 0) return [];
    const formattingOptions = formattingOf(text);
    if (!tree) {
      const { eol = '\n' } = formattingOptions;
      const object = `${JSON.stringify({ uriMap: { [from]: to } }, undefined, 2)}\n`.replaceAll('\n', eol);
      return [{ start: text.length, end: text.length, text: /(^\s*|\n)$/.test(text) ? object : eol + object }];
    }
    // At the front, because an entry added at the end would come between the last one and its comment.
    const edits = modify(text, ['uriMap', from], to, { formattingOptions, getInsertionIndex: () => 0 });
    return edits.map(({ offset, length, content }) => ({ start: offset, end: offset + length, text: content }));
  } catch {
    // The configuration or its uriMap is not an object.
    return [];
  }
}

function formattingOf(text: string): FormattingOptions {
  const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const insertSpaces = !indentation.startsWith('\t');
  return { insertSpaces, tabSize: insertSpaces ? indentation.length : 4, eol: text.includes('\r\n') ? '\r\n' : '\n' };
}
