// The relay's WebSockets: /ws/S/NAME to publish and /ws/s/NAME to watch, as asciinema's server has them.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { MILLISECOND } from '../../stream/time.js';
import { sleep } from '../../stream/wakeup.js';
import { digest, type Identity, type Logins } from '../auth/logins.js';
import { Viewer } from '../channel.js';
import { ALIS, Decoder, DIALECTS } from '../protocol/dialects.js';
import { checkedName, Refusal } from '../protocol/refusal.js';
import { CLOSE, wireOf } from '../protocol/websocket.js';
import { type Hub, type Link, PROBE_MS } from './hub.js';
import { Intake } from './intake.js';

const MAX_PING_MS = 15_000;

/** A viewer has nothing to say. What it sends anyway is dropped, and too much of it ends the link. */
const MAX_VIEWER_BYTES = 4096;
const MAX_VIEWER_MESSAGES = 1000;

const PROBE_STEP_MS = 50;

/** Pings, and takes any byte for an answer, since a pong can be stuck behind a long message. */
async function answersPing(socket: WebSocket, connection: Socket): Promise<boolean> {
  const before = connection.bytesRead;
  socket.ping();
  // Steps are counted, so that time in which this relay was too busy to read is not held against the link.
  for (let step = 0; step < PROBE_MS / PROBE_STEP_MS && socket.readyState === socket.OPEN; step++) {
    if (socket.isPaused || connection.bytesRead > before) return true;
    await sleep(PROBE_STEP_MS);
  }
  return false;
}

export class Sockets {
  private readonly publishers: WebSocketServer;
  private readonly viewers: WebSocketServer;
  private readonly heardAt = new Map<WebSocket, number>();
  private readonly timer: NodeJS.Timeout;

  /** With `only`, the relay shows that one stream, also at /ws, and takes no other. */
  constructor(
    private readonly hub: Hub,
    private readonly logins: Logins,
    private readonly only: string | undefined,
  ) {
    const handleProtocols = (offered: Set<string>): string | false =>
      [...offered].find((name) => DIALECTS.has(name)) ?? false;
    const server = (maxPayload: number): WebSocketServer =>
      new WebSocketServer({ noServer: true, clientTracking: false, maxPayload, handleProtocols });
    this.publishers = server(hub.limits.maxMessageSize);
    this.viewers = server(MAX_VIEWER_BYTES);
    const patience = hub.limits.readTimeout / MILLISECOND;
    this.timer = setInterval(
      () => {
        for (const [socket, time] of this.heardAt) {
          if (performance.now() - time > patience && !socket.isPaused) socket.terminate();
          else socket.ping();
        }
      },
      Math.min(MAX_PING_MS, patience / 4),
    );
  }

  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer, url: URL): Promise<void> {
    const [, role = 's', encoded] = /^\/ws\/([sS])\/([^/]+)$/.exec(url.pathname) ?? [];
    const given =
      encoded === undefined ? (url.pathname === '/ws' ? this.only : undefined) : decodeURIComponent(encoded);
    if (given === undefined || (role === 'S' && this.only !== undefined))
      throw new Refusal(404, 'there is no such route');
    const identity = this.logins.identify(request, url.searchParams);
    const name = checkedName(given, "a stream's name");
    if (role === 'S') return this.publish(request, stream, head, name, identity, url.searchParams.get('title'));
    const channel = await this.hub.find(name);
    this.viewers.handleUpgrade(request, stream, head, (socket) => {
      const viewer = new Viewer(wireOf(socket), DIALECTS.get(socket.protocol) ?? ALIS, this.hub.limits.bufferSize);
      let messages = 0;
      this.watch(socket).on('close', () => channel.remove(viewer));
      socket.on('message', () => ++messages > MAX_VIEWER_MESSAGES && socket.terminate());
      channel.add(viewer);
    });
  }

  close(): void {
    clearInterval(this.timer);
    for (const socket of this.heardAt.keys()) socket.close(CLOSE.restart);
  }

  private watch(socket: WebSocket): WebSocket {
    const heard = (): void => void this.heardAt.set(socket, performance.now());
    heard();
    // An error is followed by `close`.
    return socket
      .on('message', heard)
      .on('pong', heard)
      .on('error', () => undefined)
      .on('close', () => this.heardAt.delete(socket));
  }

  private async publish(
    request: IncomingMessage,
    stream: Duplex,
    head: Buffer,
    name: string,
    { user, owner }: Identity,
    title: string | null,
  ): Promise<void> {
    const link: Link = { drop: () => void stream.destroy() };
    const key = request.headers['termpipe-key'];
    const publication = await this.hub.publish(
      name,
      user,
      { owner: digest(owner), key: typeof key === 'string' ? digest(key) : '' },
      link,
    );
    publication.channel.title = title ?? undefined;
    // The handshake can still fail.
    const abandon = (): void => publication.release(false);
    if (stream.destroyed) return abandon();
    stream.on('close', abandon);
    this.publishers.handleUpgrade(request, stream, head, (socket) => {
      stream.off('close', abandon);
      const decoder = new Decoder();
      const fail = (problem: string): void => {
        this.hub.log(`${name}: ${problem}`);
        socket.close(CLOSE.refused, problem.replace(/[^ -~]/g, '?').slice(0, 120));
      };
      const intake = new Intake(publication, this.hub.limits, {
        pause: () => socket.pause(),
        resume: () => socket.resume(),
        fail,
      });
      let closing: Promise<void> | undefined;
      this.watch(socket).on('close', (code) => {
        closing = intake.close(code === CLOSE.normal || code === 1005);
      });
      link.drop = () => {
        intake.stop();
        socket.close(CLOSE.restart);
      };
      link.answers = async () => {
        if (await answersPing(socket, request.socket)) return true;
        // A publisher that has just finished gets to have all its output shown.
        if (socket.readyState === socket.CLOSING) await sleep(PROBE_MS / 10);
        await closing;
        return false;
      };
      socket.on('message', (message: Buffer) => intake.take(message.length, () => decoder.decode(message)));
    });
  }
}
