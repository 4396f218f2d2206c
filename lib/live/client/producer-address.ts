// A whole address to publish on, such as the one that an asciinema server gives out for a stream.
import { TermpipeError } from '../../stream/errors.js';

export interface Server {
  /** With http or https. */
  readonly url: URL;
  readonly producer: URL | undefined;
}

/** A ws:// or wss:// address is whole if it has a path. No message repeats it, since that path is a secret. */
export function parseServer(text: string): Server {
  const given = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (!given || !/^(http|ws)s?:$/.test(given.protocol))
    throw new TermpipeError('this is not an http://, https://, ws:// or wss:// address');
  if (given.protocol.startsWith('http')) return { url: given, producer: undefined };
  given.hash = '';
  const overHttp = (address: string): URL => new URL(address.replace(/^ws/, 'http'));
  if (given.pathname === '/') return { url: overHttp(given.href), producer: undefined };
  return { url: overHttp(given.origin), producer: given };
}
