import type { URI } from '../../uri/uri.js';
import { blockingFetch, type FetchRequest, type FetchResponse } from './blocking-fetch.js';
import { checkSize, IOError, messageOf } from '../io-error.js';
import type { Limits } from '../limits.js';
import type { URIAttributes, URIHandler } from '../uri-handler.js';

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const ABSENT = [404, 410];

interface Host {
  readonly name: string;
  readonly port: string | undefined;
}

/** Reads `http:` and `https:` URIs, from the hosts that the user has named and no others. */
export class HttpHandler implements URIHandler {
  private readonly hosts: readonly Host[];

  constructor(
    allowedHosts: readonly string[],
    private readonly timeout: number,
    private readonly limits: () => Limits,
  ) {
    this.hosts = allowedHosts.map(parseHost);
  }

  canHandle(uri: URI): boolean {
    return this.hosts.length > 0 && this.allowedURL(uri.toString()) !== undefined;
  }

  getAttributes(uri: URI): URIAttributes | undefined {
    let response = this.request(uri, 'HEAD', 0);
    // Some servers know no HEAD.
    if (response.status >= 400 && !ABSENT.includes(response.status)) response = this.request(uri, 'GET', 0);
    if (ABSENT.includes(response.status)) return undefined;
    const { headers } = requireSuccess(uri, response);
    const timeStamp = Date.parse(headers['last-modified'] ?? '');
    const length = headers['content-encoding'] ? NaN : Number(headers['content-length']);
    return { readOnly: true, ...(timeStamp >= 0 && { timeStamp }), ...(length >= 0 && { length }) };
  }

  read(uri: URI, headBytes?: number): Uint8Array {
    const { documentBytes } = this.limits();
    const { body } = requireSuccess(uri, this.request(uri, 'GET', headBytes ?? documentBytes));
    if (headBytes === undefined) checkSize(uri, body.length, { bytes: documentBytes, setting: 'documentBytes' });
    return body;
  }

  /** The request is made with the very URL that was checked, so no two parsers can disagree about its host. */
  private allowedURL(text: string, base?: URL): URL | undefined {
    if (!URL.canParse(text, base?.href)) return undefined;
    const url = new URL(text, base);
    const isSecure = url.protocol === 'https:';
    if (!isSecure && (url.protocol !== 'http:' || base?.protocol === 'https:')) return undefined;
    const port = url.port || (isSecure ? '443' : '80');
    return this.hosts.some((host) => host.name === url.hostname && (host.port ?? port) === port) ? url : undefined;
  }

  private request(uri: URI, method: FetchRequest['method'], mostBytes: number): FetchResponse {
    const deadline = performance.now() + this.timeout;
    let location = uri.toString();
    let url: URL | undefined;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      url = this.allowedURL(location, url);
      if (!url) {
        const message = `${uri} leads to ${location}, whose host is not allowed or which drops https. Allow that host if you trust it.`;
        throw new IOError('unmapped-uri', uri, message);
      }
      const response = this.send(uri, { url: url.href, method, mostBytes }, deadline);
      if (!REDIRECTS.includes(response.status) || response.headers.location === undefined) return response;
      location = response.headers.location;
    }
    throw new IOError('unreadable', uri, `${uri} redirects more than ${MOST_REDIRECTS} times.`);
  }

  private send(uri: URI, request: FetchRequest, deadline: number): FetchResponse {
    try {
      const response = blockingFetch(request, Math.max(0, deadline - performance.now()));
      if (!response) throw new Error(`no complete answer came within ${this.timeout} ms`);
      return response;
    } catch (cause) {
      throw new IOError('unreadable', uri, `Cannot fetch ${uri}: ${messageOf(cause)}.`, { cause });
    }
  }
}

function parseHost(text: string): Host {
  const [, name, port] = /^([^\s/\\@?#:*]+|\[[\da-f:.]+\])(?::(\d+))?$/i.exec(text) ?? [];
  if (name === undefined || !URL.canParse(`http://${text}`)) {
    throw new RangeError(`"${text}" is not a host. Write a name, or a name and a port, as in example.com:8080.`);
  }
  return { name: new URL(`http://${name}`).hostname, port };
}

function requireSuccess(uri: URI, response: FetchResponse): FetchResponse {
  if (response.status < 300) return response;
  const code = ABSENT.includes(response.status) ? 'missing-document' : 'unreadable';
  throw new IOError(code, uri, `The server answers ${uri} with status ${response.status}.`);
}
