import { once } from 'node:events';
import { describe, expect, onTestFinished, test as unit, vi } from 'vitest';
import { Logins } from '../../lib/live/auth/logins.js';
import { eventually } from '../support/eventually.js';
import { openSocket, publish, startRelay } from '../support/live.js';
import { test } from '../support/shell.js';

describe.concurrent("a relay's guards", () => {
  test('30 different wrong tokens lock an address out, and one repeated does not', async ({ sh }) => {
    sh.write('tokens', 'al right');
    const relay = await startRelay(sh, '--token-file tokens');
    const statusWith = async (token) => (await fetch(`${relay.url}/api/streams?token=${token}`)).status;
    for (let tries = 0; tries < 40; tries++) expect(await statusWith('stale')).toBe(401);
    for (let guess = 2; guess < 30; guess++) expect(await statusWith(`guess-${guess}`)).toBe(401);
    expect(await statusWith('right')).toBe(200);
    expect(await statusWith('guess-30')).toBe(401);
    expect(await statusWith('right')).toBe(429);
    expect((await fetch(relay.url, { method: 'POST', body: 'token=right' })).status).toBe(429);
    await expect(openSocket(sh, `${relay.url}/ws/S/s?token=right`)).rejects.toThrow('429');
  });

  test('allowed_origins admits the pages of those sites and no others', async ({ sh }) => {
    sh.write('relay.toml', '[server]\nallowed_origins = ["https://docs.test", "https://Wiki.test:443/"]');
    const relay = await startRelay(sh, '--config relay.toml');
    await publish(sh, `--server ${relay.url} --name s`);
    const open = (origin) => openSocket(sh, `${relay.url}/ws/s/s`, 'v1.alis', { headers: { origin } });
    for (const origin of ['https://docs.test', 'https://wiki.test'])
      expect((await open(origin)).protocol).toBe('v1.alis');
    for (const origin of ['http://docs.test', 'https://docs.test:8443', 'https://docs.test.other.test', 'null'])
      await expect(open(origin), origin).rejects.toThrow('403');
  });

  test('max_connections turns one more away, until another leaves', async ({ sh }) => {
    sh.write('relay.toml', '[server]\nmax_connections = 2');
    const relay = await startRelay(sh, '--config relay.toml');
    const open = (name) => openSocket(sh, `${relay.url}/ws/S/${name}`);
    const leaving = await open('a');
    const staying = await open('b');
    await expect(open('c')).rejects.toMatchObject({ code: expect.stringMatching(/^(ECONNRESET|EPIPE)$/) });
    staying.ping();
    await once(staying, 'pong');
    leaving.close();
    await eventually(async () => (await open('c')).protocol).toBe('v1.alis');
  });
});

unit('a lock-out spares other addresses and sessions, and ends after a minute', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const logins = new Logins({ methods: ['token'], tokens: [{ user: 'al', secret: 'right' }], providers: new Map() });
  const session = logins.session('token', logins.bySecret('right', '', 'here'));
  for (let guess = 0; guess < 30; guess++) expect(() => logins.bySecret(`${guess}`, '', 'here')).toThrow('refused');
  vi.advanceTimersByTime(59_000);
  expect(() => logins.bySecret('right', '', 'here')).toThrow('too many');
  expect(logins.bySecret('right', '', 'there').user).toBe('al');
  expect(logins.bySecret(session, '', 'here').user).toBe('al');
  vi.advanceTimersByTime(2000);
  expect(logins.bySecret('right', '', 'here').user).toBe('al');
});
