// Finds out what a Redis address stands for, and which node holds the relays' keys.
import { createClient, ErrorReply, RedisClient } from '@redis/client';
import { errorCode, explain, TermpipeError } from '../../../stream/errors.js';

export const ANSWER_MS = 2000;

/**
 * In a cluster, the braces put every key into one slot, so that scripts may use them together. Spreading them would
 * gain nothing: they are few, and a cluster sends each published message to all of its nodes anyway.
 */
const CLUSTER_KEYS = 'termpipe:{relays}:';

/** How many of a cluster's nodes are asked at a time, since any of them may be down. */
const NODES_ASKED = 3;

const SENTINEL = 'Redis Sentinel is not supported; give the address of the master itself, or of a Redis Cluster';

type Options = ReturnType<typeof RedisClient.parseURL>;

/** Where one server listens. */
export type Node = Options['socket'];

/** An entry of CLUSTER SLOTS: the first and last slot, then the master and its replicas. */
type SlotRange = [number, number, ...[host: string | null, port: number][]];

function parse(url: string): Options {
  if (/^[^:/]*sentinel[^:/]*:\/\//i.test(url)) throw new TermpipeError(SENTINEL);
  // A mistyped database would let relays see each other's streams.
  if ([...(URL.parse(url)?.searchParams.keys() ?? [])].some((key) => key !== 'db'))
    throw new TermpipeError('the address has a parameter that is not known; the only one is db');
  try {
    const options = RedisClient.parseURL(url);
    const database = options.database ?? Number(URL.parse(url)?.searchParams.get('db') ?? 0);
    if (Number.isInteger(database)) return { ...options, database };
  } catch {
    // The address can hold a password, so it is not repeated.
  }
  throw new TermpipeError('the address is not valid; write it like redis://HOST:PORT/DATABASE');
}

const clientOf = (options: Options) =>
  createClient({
    ...options,
    RESP: 3,
    disableOfflineQueue: true,
    maintNotifications: 'disabled',
    socket: { ...options.socket, reconnectStrategy: false },
  }).on('error', () => undefined);

export type Client = ReturnType<typeof clientOf>;

export async function inTime<T>(work: Promise<T>, milliseconds = ANSWER_MS): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, fail) => {
    timer = setTimeout(() => fail(new Error('no answer in time')), milliseconds);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

export function hangUp(client: Client): void {
  if (client.isOpen) client.destroy();
}

export class RedisServer {
  private readonly options: Options;
  /** Those of a cluster; none for a single server. */
  private nodes: Node[] = [];

  constructor(url: string) {
    this.options = parse(url);
  }

  key(name: string): string {
    return (this.nodes.length > 0 ? CLUSTER_KEYS : 'termpipe:') + name;
  }

  /** Redis keeps the keys of its databases apart, but not their channels. */
  channel(name: string): string {
    const { database } = this.options;
    return database ? `termpipe:db${database}:${name}` : `termpipe:${name}`;
  }

  /** A client that is not yet connected, and that never connects again by itself. */
  client(node: Node): Client {
    return clientOf({ ...this.options, socket: node });
  }

  /** Call first. Refuses a kind of server that cannot be used. */
  async identify(): Promise<void> {
    const { socket, database } = this.options;
    const { mode } = await this.visit(socket, (client) => client.hello(3));
    if (mode === 'sentinel') throw new TermpipeError(SENTINEL);
    if (mode !== 'cluster') return;
    if (database) throw new TermpipeError('a Redis Cluster has only database 0; take the number out of the address');
    this.nodes = [socket];
  }

  /** The node that has our keys now. */
  async locate(): Promise<Node> {
    if (this.nodes.length === 0) return this.options.socket;
    const asked = this.nodes.splice(0, NODES_ASKED);
    this.nodes.push(...asked);
    try {
      return await Promise.any(asked.map((node) => this.visit(node, (client) => this.readSlots(client, node))));
    } catch (error) {
      const errors = (error as AggregateError).errors as unknown[];
      throw errors.find((each) => each instanceof ErrorReply) ?? errors[0];
    }
  }

  /** In words. A reply can quote the command that it refuses, password and all. */
  describe(error: unknown): string {
    const { password } = this.options;
    if (!(error instanceof ErrorReply)) return errorCode(error) ?? explain(error);
    return error.message.replace(/(['`])(.*?)\1/g, (quoted, _, word: string) =>
      word !== '' && password?.startsWith(word) ? "'...'" : quoted,
    );
  }

  private async readSlots(client: Client, asked: Node): Promise<Node> {
    const slot = await client.clusterKeySlot(CLUSTER_KEYS);
    const ranges = await client.sendCommand<SlotRange[]>(['CLUSTER', 'SLOTS']);
    // A node with no host of its own is on the one that was asked.
    const nodeAt = ([host, port]: SlotRange[2]): Node => ({ ...asked, ...(host ? { host } : {}), port });
    const master = ranges.find(([first, last]) => first <= slot && slot <= last)?.[2];
    if (!master) throw new Error(`no node of the cluster serves slot ${slot}`);
    const all = [...this.nodes, ...ranges.flatMap(([, , ...nodes]) => nodes.map(nodeAt))];
    this.nodes = [...new Map(all.map((node) => [JSON.stringify(node), node])).values()];
    return nodeAt(master);
  }

  /** With no database chosen, which neither a sentinel nor a cluster would allow. */
  private async visit<T>(node: Node, work: (client: Client) => Promise<T>): Promise<T> {
    const client = clientOf({ ...this.options, database: 0, socket: node });
    try {
      return await inTime(client.connect().then(work), 2 * ANSWER_MS);
    } finally {
      hangUp(client);
    }
  }
}
