// Shares streams among relays through Redis, which holds nothing that the relays cannot put back within a second:
// a report from each relay, a claim for each name, and a channel of ALiS messages for each stream.
import { randomUUID } from 'node:crypto';
import { Event } from '../../../stream/event.js';
import { Channel, type Listing, Viewer, type Wire } from '../../channel.js';
import { decodeItem, type Item } from '../../protocol/alis.js';
import { ALIS } from '../../protocol/dialects.js';
import { Refusal } from '../../protocol/refusal.js';
import { GRACE_MS } from '../../protocol/websocket.js';
import type { Claim, Hub, Peers } from '../hub.js';
import { ALIVE_MS, RedisClaims } from './claims.js';
import { RedisLink } from './link.js';

const TICK_MS = 1000;

/** A name on this channel asks its relay to send the stream's start. */
const WANTS = 'wants';

const eventsOf = (name: string): string => `events:${name}`;

interface Report {
  readonly streams: readonly Listing[];
  /** How many watch each stream of other relays here. */
  readonly watchers: readonly (readonly [string, number])[];
}

interface Own {
  readonly channel: Channel;
  readonly claim: Claim;
  readonly link: Viewer;
  live: boolean;
}

/** A copy of another relay's stream. */
interface Mirror {
  readonly channel: Channel;
  /** The id of the last event, unless some have been missed. */
  id: number | undefined;
  listedAt: number;
  wantedAt: number;
}

export class RedisPeers implements Peers {
  private readonly id = randomUUID();
  private readonly redis: RedisLink;
  private readonly names: RedisClaims;
  private readonly own = new Map<string, Own>();
  private readonly claims = new WeakMap<Channel, Claim>();
  private readonly mirrors = new Map<string, Mirror>();
  private elsewhere = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    url: string,
    private readonly hub: Hub,
  ) {
    this.redis = new RedisLink(url, hub.log, () => this.recover());
    this.names = new RedisClaims(this.redis, this.id, (name) => hub.checkLink(name));
  }

  async connect(): Promise<void> {
    await this.redis.connect({ ...this.names.listeners, [WANTS]: (name) => this.announce(name.toString()) });
    // No stream has this name. If scripts are refused, the log says so before anyone publishes.
    await this.names.release('');
    this.timer = setInterval(() => void this.tick(), TICK_MS);
  }

  /** While Redis is away, each relay goes on by itself, with the names that it has not seen elsewhere. */
  async claim(channel: Channel, claim: Claim): Promise<boolean> {
    const granted = await this.names.take(channel.name, claim);
    if (granted === undefined && (this.mirrors.has(channel.name) || this.elsewhere.has(channel.name))) {
      throw new Refusal(503, 'the relay cannot check who has this name; try later');
    }
    if (granted === false) return false;
    this.claims.set(channel, claim);
    return true;
  }

  changed(channel: Channel, state: 'live' | 'lost' | 'gone'): void {
    const { name } = channel;
    const claim = this.claims.get(channel);
    const old = this.own.get(name);
    if (state === 'gone' || !claim) {
      this.own.delete(name);
      void this.names.release(name);
    } else {
      this.dropMirror(name, 'moved');
      const wire: Wire = {
        send: (message, done) => void this.redis.publish(eventsOf(name), message).then(done),
        close: () => undefined,
      };
      const link = old?.channel === channel ? old.link : new Viewer(wire, ALIS, 4 * this.hub.limits.bufferSize, false);
      if (link !== old?.link) channel.add(link);
      this.own.set(name, { channel, claim, link, live: state === 'live' });
    }
    // The stream's size comes just after it starts.
    for (const delay of [0, 50]) setTimeout(() => void this.tick(), delay).unref();
  }

  async mirror(name: string): Promise<Channel | undefined> {
    const exists = this.mirrors.has(name) || (await this.names.exists(name));
    if (!exists) return undefined;
    let mirror = this.mirrors.get(name);
    if (!mirror) {
      mirror = { channel: new Channel(name, ''), id: undefined, listedAt: Date.now(), wantedAt: 0 };
      this.mirrors.set(name, mirror);
      void this.subscribe(mirror);
    }
    mirror.wantedAt = Date.now();
    return mirror.channel;
  }

  async list(own: readonly Listing[]): Promise<Listing[]> {
    const reports = [...((await this.reports()) ?? []), this.report(own)];
    const streams = new Map(reports.flatMap((report) => report.streams).map((stream) => [stream.name, stream]));
    for (const [name, count] of reports.flatMap((report) => report.watchers)) {
      const stream = streams.get(name);
      if (stream) streams.set(name, { ...stream, watchers: stream.watchers + count });
    }
    return [...streams.values()];
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    for (const name of this.mirrors.keys()) this.dropMirror(name, 'moved');
    await this.redis.ask('DEL', this.reportKey(this.id));
    this.redis.close();
  }

  private async subscribe(mirror: Mirror): Promise<void> {
    const { name } = mirror.channel;
    const subscribed = await this.redis.subscribe(eventsOf(name), (message) => this.follow(mirror, message));
    if (subscribed) await this.redis.publish(WANTS, name);
    else this.dropMirror(name, 'moved');
  }

  private reportKey(relay: string): string {
    return this.redis.key(`relay:${relay}`);
  }

  private report(streams: readonly Listing[]): Report {
    return { streams, watchers: [...this.mirrors].map(([name, { channel }]) => [name, channel.watchers]) };
  }

  /** Those of the other relays. */
  private async reports(): Promise<Report[] | undefined> {
    const members = await this.redis.ask('SMEMBERS', this.redis.key('relays'));
    const ids = [...((members ?? []) as Iterable<string>)].filter((id) => id !== this.id);
    if (ids.length === 0) return members === undefined ? undefined : [];
    const texts = (await this.redis.ask('MGET', ...ids.map((id) => this.reportKey(id)))) as
      (string | null)[] | undefined;
    for (const [at, id] of ids.entries())
      if (texts?.[at] === null) void this.redis.ask('SREM', this.redis.key('relays'), id);
    return texts?.flatMap((text) => (text === null ? [] : [JSON.parse(text) as Report]));
  }

  private async tick(): Promise<void> {
    if (!this.timer) return;
    void this.redis.ask(
      'SET',
      this.reportKey(this.id),
      JSON.stringify(this.report(this.hub.own())),
      'PX',
      String(ALIVE_MS),
    );
    void this.redis.ask('SADD', this.redis.key('relays'), this.id);
    for (const [name, own] of this.own) {
      void this.names.renew(name, own.claim, own.live).then((held) => {
        if (held || this.own.get(name) !== own) return;
        this.own.delete(name);
        this.hub.remove(name, 'moved');
      });
    }
    const reports = await this.reports();
    if (reports) this.elsewhere = new Set(reports.flatMap(({ streams }) => streams.map(({ name }) => name)));
    for (const [name, mirror] of this.mirrors) {
      if (!reports || this.elsewhere.has(name)) mirror.listedAt = Date.now();
      if (Date.now() - mirror.listedAt > GRACE_MS) this.dropMirror(name, 'ended');
      else if (mirror.channel.display === 0 && Date.now() - mirror.wantedAt > ALIVE_MS) this.dropMirror(name, 'moved');
      else if (mirror.id === undefined) void this.redis.publish(WANTS, name);
    }
  }

  /** Messages may have been lost while a connection was down. */
  private recover(): void {
    for (const mirror of this.mirrors.values()) mirror.id = undefined;
    for (const name of this.own.keys()) this.announce(name);
    void this.tick();
  }

  private announce(name: string): void {
    const own = this.own.get(name);
    own?.channel.start(own.link);
  }

  private follow(mirror: Mirror, message: Buffer): void {
    const { channel } = mirror;
    let item: Item;
    try {
      item = decodeItem(message);
    } catch {
      item = { kind: 'event', id: NaN, event: Event.blank(0) };
    }
    if (item.kind === 'end') this.dropMirror(channel.name, 'ended');
    else if (item.kind === 'init') {
      if (item.init.id !== mirror.id) channel.reset(item.init);
      mirror.id = item.init.id;
    } else if (item.kind === 'event' && mirror.id !== undefined) {
      // The events of a repaint repeat the last id.
      mirror.id = item.id === mirror.id || item.id === mirror.id + 1 ? item.id : undefined;
      if (mirror.id === undefined) void this.redis.publish(WANTS, channel.name);
      else channel.push(item.event.time, item.event);
    }
  }

  private dropMirror(name: string, why: 'ended' | 'moved'): void {
    const mirror = this.mirrors.get(name);
    if (!mirror) return;
    this.mirrors.delete(name);
    mirror.channel.close(why);
    this.redis.unsubscribe(eventsOf(name));
  }
}
