import * as v from 'valibot';
import { DEFAULT_LIMITS, type Limits } from '../../io/limits.js';
import { hasScheme, isNetworkShare } from '../../io/disk/paths.js';

const CONFIGURATION_VERSION = 1;

const MOST_WILDCARDS = 4;

const SEVERITIES = ['error', 'warning', 'info', 'off'] as const;
export type ConfiguredSeverity = (typeof SEVERITIES)[number];

// Each message completes a sentence that starts with the name of the key.
const text = v.pipe(
  v.string('must be a string.'),
  v.minLength(1, 'must not be empty.'),
  v.maxLength(4096, 'must not be longer than 4096 characters.'),
);

const location = v.pipe(
  text,
  v.check(
    (value) => !isNetworkShare(value),
    'names a network share, which is never opened. Mount the share or copy the files, and give the local path.',
  ),
);

const bundleLocation = v.pipe(
  location,
  v.check((value) => !hasScheme(value), 'must be a path or a glob, not a URI. Nothing is downloaded.'),
  // Matching time grows with the length of a name to the power of the wildcards.
  v.check(
    (value) => (value.match(/\*+/g) ?? []).length <= MOST_WILDCARDS && !/[*+]\(|\)\+/.test(value),
    `must have at most ${MOST_WILDCARDS} wildcards and no repeated group. Name the folder, or split the entry.`,
  ),
);

const excludedGlob = v.pipe(
  text,
  v.check((value) => !value.startsWith('!'), 'must not start with "!". List only what is to be left out.'),
);

function limit(name: keyof Limits, description: string): v.GenericSchema<number | undefined> {
  const message = 'must be a whole number above 0.';
  const count = v.pipe(v.number(message), v.integer(message), v.minValue(1, message));
  return v.optional(v.pipe(count, v.description(description)), DEFAULT_LIMITS[name]);
}

function key(schema: v.GenericSchema, description: string): v.GenericSchema {
  return v.optional(v.pipe(schema, v.description(description)));
}

/** The one statement of what a configuration may hold; `emf.config.schema.json` is derived from it. */
export const CONFIGURATION_SCHEMA = v.strictObject({
  $schema: key(text, 'Where an editor finds this schema.'),
  version: key(
    v.literal(
      CONFIGURATION_VERSION,
      `must be ${CONFIGURATION_VERSION}, the only format that this release reads. For a later one, update emf-language-server.`,
    ),
    'The version of this format.',
  ),
  uriMap: key(
    v.record(text, location),
    'Maps a URI to a path or another URI. A key that ends in "/" maps everything below it. Paths start at the root, or at the home folder after "~".',
  ),
  bundles: key(
    v.array(bundleLocation),
    'Where plug-ins outside the workspace lie: a jar, a glob, a bundle folder, a folder of bundles or an Eclipse installation.',
  ),
  exclude: key(
    v.array(excludedGlob),
    'Globs, from the root, of files and folders that are not scanned. An href may still lead there.',
  ),
  severity: key(
    v.record(text, v.picklist(SEVERITIES, 'must be "error", "warning", "info" or "off".')),
    'The severity of a diagnostic, by its code.',
  ),
  limits: key(
    v.strictObject({
      documentBytes: limit('documentBytes', 'The size of one document, in bytes.'),
      depth: limit('depth', 'How deep elements may nest.'),
      entityCharacters: limit('entityCharacters', 'The characters that the entities of one document may expand to.'),
      nodes: limit('nodes', 'The elements, attributes, references and the like of one document.'),
      archiveDepth: limit('archiveDepth', 'How many archives may lie inside each other.'),
      inflatedBytes: limit('inflatedBytes', 'The size of one archive entry once inflated, in bytes.'),
    } satisfies Record<keyof Limits, unknown>),
    'Bounds on what one file may cost. A file past one gets limit-exceeded.',
  ),
  diagnoseClosedFiles: key(
    v.boolean('must be true or false.'),
    'Whether the editor also shows the diagnostics of files that are not open.',
  ),
});
