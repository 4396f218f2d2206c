import { explain, TermpipeError, type Warn } from '../../stream/errors.js';
import { formatAddress } from '../address.js';
import { Relay } from './relay.js';
import type { ServerSettings } from './settings.js';
import { serveTeleterm } from './teleterm.js';

const idOf = (text: string): string | number => (/^\d+$/.test(text) ? Number(text) : text);

/** Without a gid, the group is the one of the user's name or number. */
function dropRoot(uid: string | undefined, gid = uid): void {
  try {
    if (gid !== undefined) {
      if (process.getuid?.() === 0) process.setgroups?.([]);
      process.setgid?.(gid === 'nobody' && process.platform === 'linux' ? 65534 : idOf(gid));
    }
    if (uid !== undefined) process.setuid?.(idOf(uid));
  } catch (error) {
    throw new TermpipeError(
      `cannot change the user and group: ${explain(error)}; start as root, and check uid and gid`,
    );
  }
}

/** Runs a relay until `stop` resolves. */
export async function serve(settings: ServerSettings, log: Warn, stop: Promise<unknown>): Promise<void> {
  const relay = new Relay(settings, log);
  const { hub, logins } = relay;
  let stopTeleterm;
  try {
    if (settings.redis !== undefined) {
      const { RedisPeers } = await import('./redis/peers.js');
      try {
        const peers = new RedisPeers(settings.redis, hub);
        hub.peers = peers;
        await peers.connect();
      } catch (error) {
        throw new TermpipeError(`cannot use Redis: ${explain(error)}`);
      }
    }
    const url = await relay.listen();
    let teleterm;
    if (settings.teleterm) [teleterm, stopTeleterm] = await serveTeleterm(settings.teleterm, hub, logins, settings.tls);
    dropRoot(settings.uid, settings.gid);
    if (teleterm) log(`accepting tt clients on ${formatAddress(teleterm)}`);
    log(`listening on ${url.origin}, with logins by ${settings.logins.methods.join(', ')}`);
    await stop;
    log('stopping');
  } finally {
    stopTeleterm?.();
    await relay.close();
  }
}
