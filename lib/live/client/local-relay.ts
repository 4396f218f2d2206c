import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { type Address, isLoopback } from '../address.js';
import { DEFAULT_LIMITS, Relay } from '../server/relay.js';
import { linkTo } from './connection.js';
import type { Outlet } from './publisher.js';

/** Serves one stream from this process. Off loopback, the link holds a token that viewers need. */
export async function localOutlet(listen: Address, name: string, user: string): Promise<Outlet> {
  const token = isLoopback(listen.host) ? undefined : randomBytes(16).toString('base64url');
  const logins = {
    methods: [token ? 'token' : 'plain'],
    tokens: token ? [{ secret: token }] : [],
    providers: new Map(),
  };
  const relay = new Relay({ listen, limits: DEFAULT_LIMITS, logins, only: name }, () => undefined);
  const publication = await relay.hub.publish(name, user, { owner: '', key: '' }, { drop: () => undefined });
  return {
    channel: publication.channel,
    async start() {
      const url = await relay.listen();
      if (url.hostname === '0.0.0.0' || url.hostname === '[::]') url.hostname = hostname();
      return linkTo(url, name) + (token ? `?token=${token}` : '');
    },
    finish() {
      publication.release(true);
      return relay.close();
    },
  };
}
