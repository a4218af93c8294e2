// The calls on which EMF is at fault, as docs/uri.md lists them. Each is recognised by its input, never by our answer.
import { URI } from '../../server/src/uri/uri.js';

interface Call {
  self: URI;
  method: string;
  args: readonly string[];
}

/** The one escape in the recorded and generated calls that is not UTF-8. */
const hasStrayByte = (text: string) => /%E9/.test(text);

const isRoot = (text: string) => URI.createURI(text).segmentCount === 0;

const FAULTS: Record<string, (call: Call) => boolean> = {
  'absolute path is no file': ({ self, method }) =>
    ['isFile', 'toFileString'].includes(method) && self.isRelative && !self.hasRelativePath && !self.hasQuery,
  'empty authority in a path': ({ self, method }) => method === 'toFileString' && self.isFile && self.authority === '',
  'top folder taken for a drive': ({ self, method }) => method === 'toFileString' && (self.device ?? 'C:').length !== 2,
  'IPv6 host': ({ self, method }) => ['host', 'port'].includes(method) && self.host?.startsWith('[') === true,
  'bytes that are not UTF-8': ({ self, method, args }) =>
    method === 'decode'
      ? hasStrayByte(args[0])
      : /^to(File|Platform)String$/.test(method) && hasStrayByte(String(self)),
  'prefix loses its end': ({ self, method, args }) =>
    method === 'replacePrefix' &&
    self.trimFragment().trimQuery().equals(URI.createURI(args[0])) &&
    (self.hasQuery || (self.segmentCount === 0 && URI.createURI(args[1]).segmentCount > 0)),
  'separator accepted': ({ method, args }) =>
    (method === 'appendFileExtension' && /[/?#]/.test(args[0])) ||
    (method.startsWith('appendSegment') && /[/?#].*:/.test(args[0])),
  'failure above the root': ({ self, method, args }) =>
    method === 'resolve' && /^\.\.(\/\.\.)*$/.test(self.path ?? '') && isRoot(args[0]),
  'unescaped before a colon': ({ method, args }) => method === 'createURI' && /^[^:]*[^\w./:][^:]*:/.test(args[0]),
  'reference that does not lead back': ({ self, method, args }) => {
    if (method !== 'deresolve') return false;
    const base = URI.createURI(args[0]);
    if (base.isRelative || base.hasOpaquePart) return false;
    const oddBase = !base.hasPath || base.lastSegment === '..' || URI.createURI('.').resolve(base).segments[0] === '..';
    const oddTarget =
      self.segments.some((segment) => segment.includes(':')) ||
      (self.segments[0] === '..' && self.lastSegment === '..');
    return self.scheme === base.scheme && (oddBase || oddTarget);
  },
};

/** The name of the fault of EMF's that a call can meet. */
export function faultOf([receiver, method, ...args]: readonly string[]): string | undefined {
  try {
    const self = URI.createURI(receiver);
    return Object.keys(FAULTS).find((name) => FAULTS[name]({ self, method, args }));
  } catch (error) {
    if (error instanceof URIError) return undefined;
    throw error;
  }
}
