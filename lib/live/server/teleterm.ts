// Serves teleterm's `tt` clients, with plain login.
import { randomUUID } from 'node:crypto';
import { createServer, type Socket } from 'node:net';
import { createServer as createSecureServer, type SecureContextOptions } from 'node:tls';
import { explain, printable, TermpipeError } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import type { Size } from '../../stream/size.js';
import { MILLISECOND } from '../../stream/time.js';
import { EventDecoder } from '../../stream/utf8.js';
import { Wakeup } from '../../stream/wakeup.js';
import { type Address, listen } from '../address.js';
import { digest, type Identity, type Logins } from '../auth/logins.js';
import { Viewer, type Wire } from '../channel.js';
import { frame, Payload, sizeField, str, teletermDialect, TYPE, u32 } from '../protocol/teleterm-frames.js';
import type { Hub } from './hub.js';
import { Intake } from './intake.js';

/** teleterm's own limit on messages other than output. */
const MAX_PER_MINUTE = 300;

class Client {
  private login: { identity: Identity; size: Size; isOld: boolean } | undefined;
  private intake: Intake | undefined;
  private unwatch: (() => void) | undefined;
  private readonly decoder = new EventDecoder('o');
  private outputAt = performance.now();
  private recent: number[] = [];
  /** Resolves when the intake can take more. */
  private room: Promise<void> | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly hub: Hub,
    private readonly logins: Logins,
  ) {}

  async serve(): Promise<void> {
    const { socket } = this;
    socket.setNoDelay().setTimeout(this.hub.limits.readTimeout / MILLISECOND, () => socket.destroy());
    let held: Buffer = Buffer.alloc(0);
    try {
      for await (const chunk of socket.iterator({ destroyOnReturn: false })) {
        held = Buffer.concat([held, chunk as Buffer]);
        while (held.length >= 4) {
          const length = held.readUInt32BE();
          if (length === 0 || length > this.hub.limits.maxMessageSize)
            throw new TermpipeError('a message is too large or empty');
          if (held.length < 4 + length) break;
          const payload = new Payload(held.subarray(5, 4 + length));
          await this.handle(held.readUInt8(4), payload);
          if (payload.rest.length > 0) throw new TermpipeError('a message has surplus bytes');
          held = held.subarray(4 + length);
          await this.room;
        }
      }
      socket.destroySoon();
    } catch (error) {
      this.fail(explain(error));
    }
    void this.intake?.close(true);
    this.unwatch?.();
  }

  private fail(problem: string): void {
    if (!this.socket.writable) return;
    this.hub.log(`${this.socket.remoteAddress ?? 'a client'}: ${problem}`);
    this.socket.write(frame(TYPE.error, str(problem)));
    this.socket.destroySoon();
  }

  private async handle(type: number, payload: Payload): Promise<void> {
    const { socket, login, intake } = this;
    if (type === TYPE.output && intake) return this.output(intake, payload.bytes());
    this.recent = [...this.recent.filter((time) => time > Date.now() - 60_000), Date.now()];
    if (this.recent.length > MAX_PER_MINUTE) throw new TermpipeError('rate limit exceeded');
    const idle = !intake && !this.unwatch;
    if (!login) {
      if (type !== TYPE.login) throw new TermpipeError(`unauthenticated message: ${type}`);
      this.logIn(payload);
    } else if (type === TYPE.heartbeat) socket.write(frame(TYPE.heartbeat));
    else if (type === TYPE.resize) {
      login.size = payload.size();
      const event = Event.resize(0, login.size);
      intake?.take(0, () => ({ kind: 'event', id: 0, event }));
    } else if (type === TYPE.list && idle) await this.list();
    else if (type === TYPE.stream && idle) await this.stream(login.identity, login.size);
    else if (type === TYPE.watch && idle) await this.watch(payload.bytes().toString(), login.isOld);
    else throw new TermpipeError(`unexpected message: ${type}`);
  }

  private logIn(payload: Payload): void {
    const [, kind] = payload.take(2);
    const name = payload.bytes().toString();
    if (kind !== 0 || !this.logins.allows('plain'))
      throw new TermpipeError(`auth type ${kind === 0 ? 'Plain' : 'RecurseCenter'} not allowed`);
    // After release 0.2.0, a byte for the kind of client comes before TERM.
    const isOld = payload.rest.length >= 8 && payload.rest.readUInt32BE() === payload.rest.length - 8;
    payload.take(isOld ? 0 : 1);
    payload.bytes();
    this.login = { identity: this.logins.plain(name), size: payload.size(), isOld };
    this.socket.write(frame(TYPE.loggedIn, str(name)));
  }

  private async list(): Promise<void> {
    const streams = await this.hub.list();
    const fields = streams.flatMap((stream) => [
      str(stream.name),
      str(printable(stream.user)),
      str('xterm-256color'),
      sizeField(stream),
      u32(stream.idle),
      str(printable(stream.title)),
      u32(stream.watchers),
    ]);
    this.socket.write(frame(TYPE.sessions, u32(streams.length), ...fields));
  }

  private async stream({ user, owner }: Identity, size: Size): Promise<void> {
    const publication = await this.hub.publish(
      randomUUID(),
      user,
      { owner: digest(owner), key: '' },
      { drop: () => this.socket.destroySoon() },
    );
    const gate = new Wakeup();
    const pause = (): void => {
      this.room ??= gate.wait().then(() => {
        this.room = undefined;
      });
    };
    this.intake = new Intake(publication, this.hub.limits, {
      pause,
      resume: gate.wake,
      fail: (problem) => this.fail(problem),
    });
    this.intake.take(0, () => ({ kind: 'init', init: { id: 0, time: 0, size, theme: undefined, screen: '' } }));
  }

  /** The protocol has no times, so output is timed as it comes. */
  private output(intake: Intake, bytes: Buffer): void {
    const events: Event[] = [];
    this.decoder.push(Math.round((performance.now() - this.outputAt) * MILLISECOND), bytes, events);
    this.outputAt = performance.now();
    for (const event of events) intake.take(bytes.length, () => ({ kind: 'event', id: 0, event }));
  }

  private async watch(id: string, isOld: boolean): Promise<void> {
    const { socket } = this;
    const channel = await this.hub
      .find(id)
      .catch(() => Promise.reject(new TermpipeError(`invalid watch id ${printable(id.slice(0, 100))}`)));
    const wire: Wire = { send: (message, done) => socket.write(message, done), close: () => socket.destroySoon() };
    const viewer = new Viewer(wire, teletermDialect(!isOld), this.hub.limits.bufferSize);
    this.unwatch = () => channel.remove(viewer);
    channel.add(viewer);
  }
}

/** Returns the address, and the function that stops it. */
export async function serveTeleterm(
  address: Address,
  hub: Hub,
  logins: Logins,
  tls: SecureContextOptions | undefined,
): Promise<[Address, () => void]> {
  const sockets = new Set<Socket>();
  const accept = (socket: Socket): void =>
    void new Client(
      socket.on('error', () => undefined),
      hub,
      logins,
    ).serve();
  const server = tls ? createSecureServer(tls, accept) : createServer(accept);
  server.maxConnections = hub.limits.maxConnections;
  server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  const stop = (): void => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return [await listen(server, address), stop];
}
