// The relay's HTTP server.
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIP, type Socket } from 'node:net';
import { hostname } from 'node:os';
import type { Duplex } from 'node:stream';
import type { SecureContextOptions } from 'node:tls';
import { explain, type Warn } from '../../stream/errors.js';
import { MIB } from '../../stream/limits.js';
import { MILLISECOND, SECOND } from '../../stream/time.js';
import { type Address, formatAddress, isLoopback, listen, unbracketed } from '../address.js';
import { Logins, type LoginSettings } from '../auth/logins.js';
import { DEFAULT_BUFFER_SIZE } from '../channel.js';
import { Refusal } from '../protocol/refusal.js';
import { Hub, type Limits } from './hub.js';
import { type Answer, Routes } from './routes.js';
import { Sockets } from './sockets.js';

export interface RelaySettings {
  readonly listen: Address;
  readonly limits: Limits;
  readonly logins: LoginSettings;
  readonly tls?: SecureContextOptions;
  /** The address that users see, if a proxy or a name stands in front. */
  readonly publicUrl?: URL;
  /** Other sites whose pages may show streams. */
  readonly allowedOrigins?: readonly string[];
  /** Serve this one stream, and take no other. */
  readonly only?: string;
}

export const DEFAULT_LIMITS: Limits = {
  bufferSize: DEFAULT_BUFFER_SIZE,
  maxStreams: 200,
  maxConnections: 5000,
  maxMessageSize: MIB,
  maxRate: 4 * MIB,
  maxSize: { cols: 720, rows: 200 },
  readTimeout: 120 * SECOND,
};

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src data: blob:; connect-src 'self' data:; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** How long connections get to close by themselves. */
const CLOSING_MS = 1000;

export class Relay {
  readonly hub: Hub;
  readonly logins: Logins;
  private readonly routes: Routes;
  private readonly sockets: Sockets;
  private readonly server: ReturnType<typeof createServer>;
  private readonly connections = new Set<Socket>();

  constructor(
    private readonly settings: RelaySettings,
    log: Warn,
  ) {
    this.server = settings.tls ? createSecureServer(settings.tls) : createServer();
    this.hub = new Hub(settings.limits, log);
    this.logins = new Logins(settings.logins);
    this.routes = new Routes(this.hub, this.logins);
    this.sockets = new Sockets(this.hub, this.logins, settings.only);
    this.server.maxConnections = settings.limits.maxConnections;
    this.server.setTimeout(settings.limits.readTimeout / MILLISECOND);
    this.server.on('request', (request, response) => void this.respond(request, response));
    this.server.on('upgrade', (request, stream, head) => void this.upgrade(request, stream, head));
    this.server.on('connection', (socket) =>
      this.connections.add(socket.on('close', () => this.connections.delete(socket))),
    );
  }

  /** Returns the relay's address. */
  async listen(): Promise<URL> {
    const { listen: address, tls, publicUrl } = this.settings;
    const bound = await listen(this.server, address);
    this.server.on('error', (error) => this.hub.log(explain(error)));
    return publicUrl ?? new URL(`${tls ? 'https' : 'http'}://${formatAddress(bound)}`);
  }

  async close(): Promise<void> {
    const closed = new Promise((done) => this.server.close(done));
    await this.hub.close();
    this.sockets.close();
    const timer = setTimeout(() => this.connections.forEach((socket) => socket.destroy()), CLOSING_MS);
    await closed;
    clearTimeout(timer);
  }

  /** Refuses what a foreign page has caused: directly, or by pointing a name of its own at this machine. */
  private checkedUrl({ url: path = '', headers: { host = '', origin } }: IncomingMessage): URL {
    const { listen: address, tls, publicUrl, allowedOrigins } = this.settings;
    const base = URL.parse(`${tls ? 'https' : 'http'}://${host}`);
    if (!base || !path.startsWith('/')) throw new Refusal(400, 'the request is not valid');
    const name = base.hostname;
    // Where a login is needed, a foreign name gains nothing, since it gets no cookie.
    const elsewhere =
      isIP(unbracketed(name)) > 0 ||
      [address.host, hostname().toLowerCase()].includes(name) ||
      !this.logins.allows('plain');
    if (!isLoopback(name) && name !== publicUrl?.hostname && (isLoopback(address.host) || !elsewhere)) {
      throw new Refusal(403, 'the relay does not go by this name; set public_url');
    }
    const own = name === publicUrl?.hostname ? publicUrl.origin : base.origin;
    if (origin !== undefined && origin !== own && origin !== base.origin && !allowedOrigins?.includes(origin)) {
      throw new Refusal(403, 'pages of other sites may not use the relay; set allowed_origins');
    }
    return new URL(own + path);
  }

  /** The address is never logged, since it can hold a token. */
  private refusal(error: unknown, request: IncomingMessage): Refusal {
    const refusal =
      error instanceof Refusal
        ? error
        : error instanceof URIError
          ? new Refusal(400, 'the address is not valid')
          : new Refusal(500, 'the relay has failed');
    if (refusal.status !== 404) this.hub.log(`${request.socket.remoteAddress ?? 'a client'}: ${explain(error)}`);
    return refusal;
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    let answer: Answer;
    try {
      answer =
        request.url === '/healthz' ? { body: 'ok\n' } : await this.routes.answer(request, this.checkedUrl(request));
    } catch (error) {
      const { status, message } = this.refusal(error, request);
      answer = { status, body: `${message}\n` };
    }
    response.writeHead(answer.status ?? 200, {
      ...HEADERS,
      'content-type': `${answer.type ?? 'text/plain'}; charset=utf-8`,
      ...answer.headers,
    });
    response.end(answer.body);
  }

  private async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    stream.on('error', () => undefined);
    try {
      await this.sockets.upgrade(request, stream, head, this.checkedUrl(request));
    } catch (error) {
      const { status, message } = this.refusal(error, request);
      const headers = `Connection: close\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Length: ${Buffer.byteLength(message)}`;
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\n${headers}\r\n\r\n${message}`, () =>
        stream.destroy(),
      );
    }
  }
}
