// A connection to a relay.
import type { IncomingMessage } from 'node:http';
import { unescape as unescapeUrl } from 'node:querystring';
import { WebSocket } from 'ws';
import { errorCode, explain, TermpipeError } from '../../stream/errors.js';
import { isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import { MIB } from '../../stream/limits.js';
import type { Listing } from '../channel.js';
import { Refusal } from '../protocol/refusal.js';

export interface Remote {
  readonly url: URL;
  readonly user: string;
  readonly token: string | undefined;
  /** Certificates to trust instead of the usual ones. */
  readonly ca: Buffer | undefined;
  /** A whole address to publish on, which is used as it stands. All but its origin is a secret. */
  readonly producer?: URL;
}

const HANDSHAKE_MS = 10_000;
const PING_MS = 5000;
const SILENCE_MS = 20_000;
const MAX_ANSWER_BYTES = 16 * MIB;

/** Waits twice as long after each failure, and a random part of that, so that a crowd does not come back at once. */
export const backOff = (failures: number): number => Math.min(200 * 2 ** failures, 5000) * (0.5 + Math.random() / 2);

/** Whether trying again would only get the same answer. */
export const isFinal = (error: unknown): boolean =>
  error instanceof Refusal && error.status < 500 && error.status !== 429;

export const linkTo = (url: URL, name: string): string => `${url.origin}/s/${encodeURIComponent(name)}`;

/** A server's own words, which may quote the address that it was asked for. */
export function withoutSecrets({ producer }: Remote, text: string): string {
  if (!producer) return text;
  // Short parts, such as `ws` or a folder `stream`, are no secret, and would match within the server's sentence.
  const path = producer.pathname.split('/').filter(({ length }, at, all) => length >= 8 || at === all.length - 1);
  const parts = [...path, ...producer.search.split(/[?&][^=&]*=?/), producer.password];
  const secrets = parts.flatMap((part) => [part, unescapeUrl(part)]).filter(({ length }) => length > 3);
  return secrets.sort((a, b) => b.length - a.length).reduce((rest, secret) => rest.replaceAll(secret, '...'), text);
}

function requestFor(
  { url, user, token, ca, producer }: Remote,
  path: string,
  query: Record<string, string> = {},
): [URL, { headers: Record<string, string>; ca: Buffer | undefined }] {
  const target = producer ?? new URL(`${path}?${new URLSearchParams({ user, ...query }).toString()}`, url);
  return [target, { headers: token === undefined ? {} : { authorization: `Bearer ${token}` }, ca }];
}

function problemWith({ url }: Remote, error: unknown): TermpipeError {
  if (error instanceof TermpipeError) return error;
  const code = errorCode(error) ?? '';
  if (/CERT|SIGNATURE/.test(code))
    return new Refusal(495, `${url.origin}: ${explain(error)}; name its authority with --ca`);
  return new TermpipeError(`cannot reach ${url.origin} (${code || explain(error)}); check --server, or start tserve`);
}

async function bodyOf(remote: Remote, response: IncomingMessage): Promise<string> {
  let text = '';
  for await (const chunk of response.setEncoding('utf8')) {
    text += String(chunk);
    if (text.length > MAX_ANSWER_BYTES) break;
  }
  const { statusCode: status = 0, headers } = response;
  if (status === 200) return text;
  const reason = headers['content-type']?.startsWith('text/plain')
    ? withoutSecrets(remote, text).trim().slice(0, 300)
    : `it answers with status ${status}; is it a relay?`;
  throw new Refusal(status, `${remote.url.origin}: ${reason}`);
}

export async function listStreams(remote: Remote): Promise<Listing[]> {
  const { get } = process.getBuiltinModule(remote.url.protocol === 'https:' ? 'node:https' : 'node:http');
  const [url, options] = requestFor(remote, '/api/streams');
  try {
    const response = await new Promise<IncomingMessage>((done, fail) =>
      get(url, { ...options, agent: false, signal: AbortSignal.timeout(HANDSHAKE_MS) }, done).on('error', fail),
    );
    const list = parseJson(await bodyOf(remote, response));
    if (!Array.isArray(list)) throw new Refusal(400, `${url.origin} is not a relay; check --server`);
    return list.filter(isRecord).map(({ name, user, cols, rows, idle, watchers, title }) => ({
      ...{ name: String(name), user: String(user), cols: Number(cols), rows: Number(rows) },
      ...{ idle: Number(idle), watchers: Number(watchers), title: String(title) },
    }));
  } catch (error) {
    throw problemWith(remote, error);
  }
}

/** Opens a WebSocket that ends itself if the relay falls silent. Listen to it at once, and then wait for `opened`. */
export function connect(
  remote: Remote,
  path: string,
  query: Record<string, string> = {},
  headers: Record<string, string> = {},
): { socket: WebSocket; opened: Promise<void> } {
  const [url, options] = requestFor(remote, path, query);
  const socket = new WebSocket(url, ['v1.alis'], {
    ...options,
    headers: { ...options.headers, ...headers },
    handshakeTimeout: HANDSHAKE_MS,
    maxPayload: MAX_ANSWER_BYTES,
    perMessageDeflate: false,
  });
  let heardAt = Date.now();
  const heard = (): void => {
    heardAt = Date.now();
  };
  const timer = setInterval(() => {
    if (socket.isPaused) heard();
    if (Date.now() - heardAt > SILENCE_MS) socket.terminate();
    else if (socket.readyState === WebSocket.OPEN) socket.ping();
  }, PING_MS).unref();
  socket
    .on('message', heard)
    .on('pong', heard)
    .on('ping', heard)
    .on('close', () => clearInterval(timer));
  const opened = new Promise<void>((done, fail) => {
    socket.on('open', done).on('error', (error) => fail(problemWith(remote, error)));
    socket.on('unexpected-response', (_, response) => {
      const refuse = (error: unknown): void => {
        fail(problemWith(remote, error));
        socket.terminate();
      };
      bodyOf(remote, response).then(
        () => refuse(new Refusal(400, `${url.origin} is not a relay; check --server`)),
        refuse,
      );
    });
  });
  return { socket, opened };
}
