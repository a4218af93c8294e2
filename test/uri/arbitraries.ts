// Generated URIs and calls, made from few pieces so that two of them often share a beginning.
import fc from 'fast-check';

const joined = (piece: fc.Arbitrary<string>, separator: string, maxLength: number) =>
  fc.array(piece, { maxLength }).map((pieces) => pieces.join(separator));
const concatenated = (...pieces: fc.Arbitrary<string>[]) => fc.tuple(...pieces).map((texts) => texts.join(''));

/** Anything at all, rich in separators and escapes. */
export const noise = joined(
  fc.constantFrom(
    ...'ab.://?#%!@ \\[]\'"<|^~+é名\u0085\u00a0',
    '..',
    '!/',
    '%20',
    '%C3%A9',
    '%E9',
    '%2f',
    '😀',
    'jar:',
    'file:',
    'C:',
  ),
  '',
  7,
);

const path = joined(fc.constantFrom('a', 'a', 'a', 'b', 'b', 'm.ecore', 'x%20y', '..', '.', '', 'd:', 'p:q'), '/', 4);
const absoluteRoot = fc.constantFrom(
  ...['file:/', 'file:/', 'file:/', 'file:///', 'file:/C:/', 'file:/C:', 'file://h/C:/', 'FILE:/'],
  ...['http://h/', 'http://h', 'http://u@h:80/', 'platform:/resource/', 'platform:/plugin/'],
  ...['jar:file:/a.jar!/', 'archive:jar:file:/a.zip!/b.jar!/'],
);
const root = fc.oneof(absoluteRoot, fc.constantFrom('', '', '', '/', '//h/', '/C:/', 'urn:'));
const ending = fc.constantFrom('', '', '', '', '', '?q', '?', '#//A', '#', '?q#f');

export const absoluteText = concatenated(absoluteRoot, path, ending);
export const uriText = fc.oneof({ arbitrary: concatenated(root, path, ending), weight: 3 }, noise);

const prefix = concatenated(root, fc.constantFrom('', '', 'a/', 'a/b/', 'a//', 'a'));
const flag = fc.constantFrom('true', 'false');
const count = fc.integer({ min: -1, max: 4 }).map(String);
const none = fc.constant('');
const oneOf = (names: string) => fc.constantFrom(...names.split(/\s+/));
const sameRoot = (...tails: fc.Arbitrary<string>[]) =>
  fc.tuple(absoluteRoot, ...tails).map(([start, ...rest]) => rest.map((tail) => start + tail));
const rest = concatenated(path, ending);

const ACCESSORS =
  oneOf(`toString scheme opaquePart authority userInfo host port device segments segmentCount lastSegment
  path devicePath query fragment fileExtension isRelative isHierarchical hasAuthority hasOpaquePart hasDevice hasPath
  hasAbsolutePath hasRelativePath hasEmptyPath hasQuery hasFragment isCurrentDocumentReference isEmpty isFile isPlatform
  isPlatformResource isPlatformPlugin isArchive hasTrailingPathSeparator isPrefix toFileString trimFragment trimQuery
  trimFileExtension`);
const VALIDATORS = oneOf(`validScheme validOpaquePart validAuthority validArchiveAuthority validDevice validSegment
  validSegments validQuery validFragment isArchiveScheme`);
const word = fc.oneof(noise, oneOf('a http jar C: file:/a.jar! a/b'));
const plain = (text: string) => fc.oneof({ arbitrary: oneOf(text), weight: 6 }, word);

/** A receiver, a method and its arguments, as `answer` takes them. */
export const call: fc.Arbitrary<string[]> = fc.oneof(
  { arbitrary: fc.tuple(uriText, ACCESSORS), weight: 8 },
  { arbitrary: fc.tuple(uriText, fc.constant('resolve'), fc.oneof(absoluteText, uriText), flag), weight: 3 },
  fc.tuple(uriText, fc.constant('deresolve'), uriText),
  {
    arbitrary: fc
      .tuple(sameRoot(rest, rest), flag, flag, flag)
      .map(([[self, base], ...flags]) => [self, 'deresolve', base, ...flags]),
    weight: 3,
  },
  fc.tuple(uriText, fc.constant('replacePrefix'), prefix, prefix),
  fc
    .tuple(sameRoot(rest, fc.constantFrom('', 'a/')), prefix)
    .map(([[self, from], to]) => [self, 'replacePrefix', from, to]),
  {
    arbitrary: fc.tuple(
      uriText,
      oneOf('appendSegment appendSegments appendFileExtension appendQuery appendFragment'),
      word,
    ),
    weight: 2,
  },
  fc.tuple(uriText, oneOf('segment trimSegments'), count),
  fc.tuple(uriText, fc.constant('toPlatformString'), flag),
  fc.tuple(none, VALIDATORS, word),
  fc.tuple(none, oneOf('decode createFileURI'), uriText),
  fc.tuple(none, oneOf('encodeSegment encodeAuthority encodeOpaquePart encodeQuery encodeFragment'), noise, flag),
  fc.tuple(none, oneOf('createPlatformResourceURI createPlatformPluginURI'), fc.oneof(noise, path), flag),
  fc.tuple(none, fc.constant('createURI'), uriText, flag, oneOf('0 1 2')),
  fc.tuple(none, fc.constant('createGenericURI'), word, word, word),
  fc.tuple(none, fc.constant('createHierarchicalURI'), plain('http FILE'), plain('h'), plain('C:'), path, word, word),
  fc.tuple(none, fc.constant('createHierarchicalURI'), plain('http FILE'), plain('h'), plain('C:'), word, word),
  fc.tuple(none, fc.constant('createHierarchicalURI'), path, word, word),
);
