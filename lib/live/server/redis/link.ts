// A relay's link to Redis. It comes back by itself, follows a cluster's keys to another node, and logs its troubles.
import { isDeepStrictEqual } from 'node:util';
import { ErrorReply } from '@redis/client';
import { TermpipeError, type Warn } from '../../../stream/errors.js';
import type { Message } from '../../protocol/dialects.js';
import { ANSWER_MS, type Client, hangUp, inTime, type Node, RedisServer } from './deployment.js';

const MEND_EVERY_MS = 500;

/** Most commands are sent each second, so an error reply to one is logged only this often. */
const REPEAT_MS = 60_000;

type Listener = (message: Buffer) => void;

interface Connections {
  readonly node: Node;
  readonly commands: Client;
  readonly listening: Client;
}

export class RedisLink {
  private readonly server: RedisServer;
  private readonly listeners = new Map<string, Listener>();
  private readonly loggedAt = new Map<string, number>();
  private current: Connections | undefined;
  private mending = false;
  private away = false;
  private closed = false;

  /** `onReturn` is called when the link has been made anew, so that messages may have been missed. */
  constructor(
    url: string,
    private readonly log: Warn,
    private readonly onReturn: () => void,
  ) {
    this.server = new RedisServer(url);
  }

  /** `listeners` are by the names of their channels. */
  async connect(listeners: Record<string, Listener>): Promise<void> {
    for (const [name, listener] of Object.entries(listeners)) this.listeners.set(this.server.channel(name), listener);
    try {
      await this.server.identify();
      await this.open(await this.server.locate());
    } catch (error) {
      if (error instanceof TermpipeError) throw error;
      const advice = error instanceof ErrorReply ? 'its login and rights, and that it is 6.0 or later' : 'its address';
      throw new TermpipeError(`${this.server.describe(error)}; check ${advice}`);
    }
  }

  key(name: string): string {
    return this.server.key(name);
  }

  /** Undefined if Redis does not answer, or answers with an error. */
  ask(command: string, ...words: Message[]): Promise<unknown> {
    return this.attempt(command, ({ commands }) => commands.sendCommand([command, ...words]));
  }

  async publish(name: string, message: Message): Promise<void> {
    await this.ask('PUBLISH', this.server.channel(name), message);
  }

  /** False if that failed. */
  async subscribe(name: string, listener: Listener): Promise<boolean> {
    const channel = this.server.channel(name);
    this.listeners.set(channel, listener);
    const done = await this.attempt('SUBSCRIBE', async ({ listening }) => {
      await listening.subscribe(channel, listener, true);
      return true;
    });
    return done === true;
  }

  unsubscribe(name: string): void {
    const channel = this.server.channel(name);
    const listener = this.listeners.get(channel);
    this.listeners.delete(channel);
    void this.attempt('UNSUBSCRIBE', ({ listening }) => listening.unsubscribe(channel, listener, true));
  }

  close(): void {
    this.closed = true;
    this.drop();
  }

  private async attempt<T>(command: string, work: (connections: Connections) => Promise<T>): Promise<T | undefined> {
    const { current } = this;
    try {
      if (current) {
        const answer = await inTime(work(current));
        this.setAway(false);
        return answer;
      }
    } catch (error) {
      // Of a connection that has ended, the attempt to make another will tell why.
      if (current === this.current) this.report(command, error);
    }
    void this.mend();
    return undefined;
  }

  private async open(node: Node): Promise<void> {
    const commands = this.server.client(node);
    const listening = this.server.client(node);
    const made = { node, commands, listening };
    const subscribeAll = async (): Promise<void> => {
      await Promise.all([commands.connect(), listening.connect()]);
      for (const [channel, listener] of this.listeners) await listening.subscribe(channel, listener, true);
    };
    try {
      await inTime(subscribeAll(), 2 * ANSWER_MS);
      if (this.closed || !commands.isReady) throw new Error('the connection has ended');
    } catch (error) {
      [commands, listening].forEach(hangUp);
      throw error;
    }
    this.drop();
    this.current = made;
    const onEnd = (): void => {
      if (this.current !== made) return;
      this.drop();
      void this.mend();
    };
    for (const client of [commands, listening]) client.on('terminated', onEnd);
  }

  private drop(): void {
    const old = this.current;
    this.current = undefined;
    if (old) [old.commands, old.listening].forEach(hangUp);
  }

  /** Any failure can mean that a cluster has moved our keys. If this fails too, the next command tries again. */
  private async mend(): Promise<void> {
    if (this.mending || this.closed) return;
    this.mending = true;
    try {
      const node = await this.server.locate();
      if (isDeepStrictEqual(node, this.current?.node)) return;
      await this.open(node);
      this.setAway(false);
      this.onReturn();
    } catch (error) {
      if (error instanceof ErrorReply || !this.current) this.report('a new connection', error);
    } finally {
      setTimeout(() => (this.mending = false), MEND_EVERY_MS).unref();
    }
  }

  private report(what: string, error: unknown): void {
    if (this.closed) return;
    if (!(error instanceof ErrorReply)) return this.setAway(true);
    if (performance.now() - (this.loggedAt.get(what) ?? -Infinity) < REPEAT_MS) return;
    this.loggedAt.set(what, performance.now());
    this.log(`Redis refuses ${what}: ${this.server.describe(error)}`);
  }

  private setAway(away: boolean): void {
    if (away !== this.away) this.log(away ? 'Redis is away; streams are not shared until it is back' : 'Redis is back');
    this.away = away;
  }
}
