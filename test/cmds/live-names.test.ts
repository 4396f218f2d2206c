import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { freePort, openSocket, publish, startRedis, startRelay, watch } from '../support/live.js';
import { test } from '../support/shell.js';

/** As asciinema publishes: with no key of ours. */
async function keyless(sh, relay, text, query = 'user=ada') {
  const socket = await openSocket(sh, `${relay.url}/ws/S/s?${query}`, 'v2.asciicast');
  socket.send('{"version":2,"width":80,"height":24}');
  socket.send(JSON.stringify([0, 'o', text]));
  return socket;
}

async function twoRelays(sh) {
  const { url } = await startRedis(sh, await freePort());
  return Promise.all([startRelay(sh, `--redis ${url}`), startRelay(sh, `--redis ${url}`)]);
}

describe.concurrent("a stream's name", () => {
  test('goes from a dead link to the same login, and never from a live one', async ({ sh }) => {
    sh.write('tokens', 'ada one-token\nbob other-token\n');
    const relay = await startRelay(sh, '--token-file tokens');
    const old = await keyless(sh, relay, 'old', 'token=one-token');
    const viewer = await watch(sh, `'${relay.url}/s/s?token=other-token'`);
    await expect(keyless(sh, relay, 'rival', 'token=one-token')).rejects.toThrow('409');
    old.pause();
    await expect(keyless(sh, relay, 'thief', 'token=other-token')).rejects.toThrow('409');
    const next = await keyless(sh, relay, 'new', 'token=one-token');
    await viewer.sees(/^new$/);
    old.send('[1,"o"," stale"]');
    old.resume();
    await old.closed;
    next.send('[1,"o"," end"]');
    await viewer.sees(/end$/);
    expect(viewer.text()).toBe('new end');
  });

  test('goes from a frozen tstream to a new one, on a relay with no logins', async ({ sh }) => {
    const relay = await startRelay(sh);
    const old = await publish(sh, `--server ${relay.url} --name s --user ada`);
    await expect(keyless(sh, relay, 'rival')).rejects.toThrow('409');
    old.child.kill('SIGSTOP');
    const next = await publish(sh, `--server ${relay.url} --name s --user ada`);
    old.child.kill('SIGCONT');
    await eventually(() => old.stderr).toContain('taken');
    next.send('new');
    await (await watch(sh, next.link)).sees(/^new$/);
  });

  test('follows the same rule across relays', async ({ sh, needs }) => {
    needs('redis-server');
    const [first, second] = await twoRelays(sh);
    const old = await keyless(sh, first, 'old');
    const viewer = await watch(sh, `${first.url}/s/s`);
    await expect(keyless(sh, second, 'rival')).rejects.toThrow('409');
    old.pause();
    await expect(keyless(sh, second, 'thief', 'user=bob')).rejects.toThrow('409');
    await keyless(sh, second, 'new');
    await viewer.sees(/^new$/);
  });

  test('comes back from a relay that is gone', async ({ sh, needs }) => {
    needs('redis-server');
    const [first, second] = await twoRelays(sh);
    await keyless(sh, first, 'old');
    first.child.kill('SIGKILL');
    await keyless(sh, second, 'new');
    await (await watch(sh, `${second.url}/s/s`)).sees(/^new$/);
  });
});
