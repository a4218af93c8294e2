// Answers a call that is written as for EMF's Java API: receiver, method and arguments, all as text.
import { URI } from '../../server/src/uri/uri.js';

const POSIX = { windows: false };
const uri = (text: string) => URI.createURI(text);
const flag = (text: string) => text === 'true';
const list = (text: string) => text.split('/');

const ADAPTERS: Record<string, (self: URI, ...args: string[]) => unknown> = {
  resolve: (self, base, keep = 'true') => self.resolve(uri(base), { preserveRootParents: flag(keep) }),
  deresolve: (self, base, keep, any, shorter) =>
    self.deresolve(
      uri(base),
      keep ? { preserveRootParents: flag(keep), anyRelPath: flag(any), shorterRelPath: flag(shorter) } : {},
    ),
  replacePrefix: (self, from, to) => self.replacePrefix(uri(from), uri(to)),
  appendSegments: (self, segments) => self.appendSegments(list(segments)),
  trimSegments: (self, count) => self.trimSegments(Number(count)),
  segment: (self, index) => self.segment(Number(index)),
  toFileString: (self) => self.toFileString(POSIX),
  createFileURI: (_, path) => URI.createFileURI(path, POSIX),
  validSegments: (_, segments) => URI.validSegments(list(segments)),
  createURI: (_, text, ignoreEscaped, separator) =>
    URI.createURI(text, {
      ignoreEscaped: flag(ignoreEscaped),
      fragmentSeparator: (['none', 'first', 'last'] as const)[Number(separator)],
    }),
  createHierarchicalURI: (_, ...args) => {
    const [query, fragment] = args.splice(-2);
    if (args.length === 1) return URI.createHierarchicalURI({ segments: list(args[0]), query, fragment });
    const [scheme, authority, device, path] = args;
    return URI.createHierarchicalURI({
      scheme,
      authority,
      device,
      segments: path === undefined ? undefined : list(path),
      query,
      fragment,
    });
  },
};

function invoke(self: URI, method: string, args: string[]): unknown {
  if (Object.hasOwn(ADAPTERS, method)) return ADAPTERS[method](self, ...args);
  const owner = method in self ? self : URI;
  if (!(method in owner)) throw new Error(`URI has no member ${method}`);
  const member: unknown = Reflect.get(owner, method);
  const values = args.map((text) => (text === 'true' || text === 'false' ? flag(text) : text));
  return typeof member === 'function' ? member.apply(owner, values) : member;
}

export function evaluate([receiver, method, ...args]: readonly string[]): unknown {
  try {
    return invoke(uri(receiver), method, args);
  } catch (error) {
    if (error instanceof URIError) return '<throws>';
    throw error;
  }
}

/** The result as EMF's oracle prints it. */
export function answer(call: readonly string[]): string {
  const result = evaluate(call);
  return Array.isArray(result) ? `[${result.join(', ')}]` : String(result ?? '<null>');
}

export function componentsOf({
  scheme,
  opaquePart,
  authority,
  device,
  hasAbsolutePath,
  segments,
  query,
  fragment,
}: URI) {
  return { scheme, opaquePart, authority, device, hasAbsolutePath, segments, query, fragment };
}
