// The streams of one relay, and who may publish under which name.
import { quote, type Warn } from '../../stream/errors.js';
import type { Size } from '../../stream/size.js';
import type { Micros } from '../../stream/time.js';
import { Channel, type Listing } from '../channel.js';
import { Refusal } from '../protocol/refusal.js';
import { GRACE_MS } from '../protocol/websocket.js';

export interface Limits {
  readonly bufferSize: number;
  readonly maxStreams: number;
  readonly maxConnections: number;
  readonly maxMessageSize: number;
  /** Bytes a second from one publisher. */
  readonly maxRate: number;
  readonly maxSize: Size;
  readonly readTimeout: Micros;
}

/** Who publishes under a name. `key` is a secret of one run of a publisher, or empty. */
export interface Claim {
  readonly owner: string;
  readonly key: string;
}

/** Other relays, when there are any. */
export interface Peers {
  /** False if someone else has the name. */
  claim(channel: Channel, claim: Claim): Promise<boolean>;
  /** A stream here has started, lost its publisher, or gone. */
  changed(channel: Channel, state: 'live' | 'lost' | 'gone'): void;
  mirror(name: string): Promise<Channel | undefined>;
  /** Adds their streams and watchers to ours. */
  list(own: readonly Listing[]): Promise<Listing[]>;
  close(): Promise<void>;
}

/** How long a link gets to answer when the same login asks for its name. */
export const PROBE_MS = 3000;

/** A publisher's connection. */
export interface Link {
  drop(): void;
  /** Whether the publisher is still there. Without this, it is taken to be. */
  answers?(): Promise<boolean>;
}

interface Entry {
  readonly channel: Channel;
  readonly claim: Claim;
  link: Link | undefined;
  timer?: NodeJS.Timeout;
}

/** A publisher's hold on a stream. */
export interface Publication {
  readonly channel: Channel;
  /** Unless it `ended`, the stream waits for the publisher to come back. */
  release(ended: boolean): void;
}

export class Hub {
  peers: Peers | undefined;
  private readonly entries = new Map<string, Entry>();

  constructor(
    readonly limits: Limits,
    readonly log: Warn,
  ) {}

  /** An older link under this name is dropped if it is of the same run, or of the same login and dead. */
  async publish(name: string, user: string, claim: Claim, link: Link): Promise<Publication> {
    const taken = new Refusal(409, `the name ${quote(name)} is taken; choose another with --name`);
    const isRival = (old: Entry): boolean =>
      old.link !== undefined && (claim.key === '' || claim.key !== old.claim.key);
    const holder = this.entries.get(name);
    if (holder?.claim.owner === claim.owner && isRival(holder)) await this.checkLink(name);
    const check = (): Entry | undefined => {
      const old = this.entries.get(name);
      if (old && (old.claim.owner !== claim.owner || isRival(old))) throw taken;
      if (!old && this.entries.size >= this.limits.maxStreams)
        throw new Refusal(503, 'the relay has as many streams as it takes; try later');
      return old;
    };
    const channel = check()?.channel ?? new Channel(name, user);
    if (this.peers && !(await this.peers.claim(channel, claim))) throw taken;
    const old = check();
    clearTimeout(old?.timer);
    const entry: Entry = { channel: old?.channel ?? channel, claim, link };
    this.entries.set(name, entry);
    old?.link?.drop();
    this.peers?.changed(entry.channel, 'live');
    this.log(`${user} ${old ? 'resumes' : 'starts'} ${name}`);
    return { channel: entry.channel, release: (ended) => this.release(entry, ended) };
  }

  /** Whether a publisher here has the name and answers. One that does not loses its link. */
  async checkLink(name: string): Promise<boolean> {
    const entry = this.entries.get(name);
    const link = entry?.link;
    if (!entry || !link) return false;
    if (!link.answers || (await link.answers())) return true;
    this.release(entry, false);
    link.drop();
    return false;
  }

  remove(name: string, why: 'ended' | 'moved'): void {
    const entry = this.entries.get(name);
    if (!entry) return;
    this.entries.delete(name);
    clearTimeout(entry.timer);
    entry.channel.close(why);
    entry.link?.drop();
    if (why === 'ended') this.peers?.changed(entry.channel, 'gone');
    this.log(`${name} ${why === 'ended' ? 'ends' : 'leaves this relay'}`);
  }

  async find(name: string): Promise<Channel> {
    const channel = this.entries.get(name)?.channel ?? (await this.peers?.mirror(name));
    if (channel) return channel;
    throw new Refusal(404, `there is no stream ${quote(name)}; twatch --list shows what there is`);
  }

  own(): Listing[] {
    return [...this.entries.values()]
      .filter(({ link, channel }) => link && channel.started)
      .map(({ channel }) => channel.listing());
  }

  /** By user and name, so that a menu's letters stay where they are. */
  async list(): Promise<Listing[]> {
    const all = (await this.peers?.list(this.own())) ?? this.own();
    return all.sort((a, b) => a.user.localeCompare(b.user) || a.name.localeCompare(b.name));
  }

  /** Everyone is told to connect again, here or elsewhere. */
  async close(): Promise<void> {
    for (const name of this.entries.keys()) this.remove(name, 'moved');
    await this.peers?.close();
  }

  private release(entry: Entry, ended: boolean): void {
    const { name } = entry.channel;
    if (this.entries.get(name) !== entry || !entry.link) return;
    entry.link = undefined;
    if (ended || !entry.channel.started) return this.remove(name, 'ended');
    this.peers?.changed(entry.channel, 'lost');
    entry.timer = setTimeout(() => this.remove(name, 'ended'), GRACE_MS);
  }
}
