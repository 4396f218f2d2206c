import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { openSocket, publish, startRelay } from '../support/live.js';
import { cast, test } from '../support/shell.js';

const SECRET = 'hush: +é';
const BASIC = `Basic ${btoa('id:hush%3A+%2B%C3%A9')}`;
const GRANTED = [200, '{"access_token":"granted"}'];

/** A relay, and a provider whose answers the test sets. `requests` tells where each token request had the secret. */
async function startBoth(sh, keys = '') {
  const provider = { requests: [], token: () => GRANTED, profile: undefined };
  const server = createServer(async (request, response) => {
    let body = '';
    for await (const chunk of request) body += chunk;
    if (request.url === '/me') return response.writeHead(provider.profile[0]).end(provider.profile[1]);
    const ways = {
      basic: request.headers.authorization === BASIC,
      body: new URLSearchParams(body).get('client_secret') === SECRET,
    };
    const way = Object.keys(ways)
      .filter((name) => ways[name])
      .join();
    provider.requests.push(way);
    const [status, answer] = provider.token(way);
    response.writeHead(status).end(answer);
  }).listen(0, '127.0.0.1');
  sh.cleanups.push(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const base = `http://127.0.0.1:${server.address().port}`;
  const restart = (extra) => {
    sh.write(
      'relay.toml',
      `[oauth.idp]\n${extra}\n[oauth.idp.web]\nclient_id = "id"\nclient_secret = "${SECRET}"
      auth_url = "${base}/auth"\ntoken_url = "${base}/token"\nprofile_url = "${base}/me"`,
    );
    return startRelay(sh, '--config relay.toml');
  };
  const relay = await restart(keys);
  const cookieOf = (response) => response.headers.get('set-cookie')?.split(';')[0];
  /** A profile given as text is sent as it stands. */
  const logIn = async (profile, { query = 'code=c', status = 200 } = {}) => {
    provider.profile = [status, typeof profile === 'string' ? profile : JSON.stringify(profile)];
    const start = await fetch(`${relay.url}/login/idp`, { redirect: 'manual' });
    const state = new URL(start.headers.get('location')).searchParams.get('state');
    const end = await fetch(`${relay.url}/oauth/callback?${query}&state=${state}`, {
      redirect: 'manual',
      headers: { cookie: cookieOf(start) },
    });
    return { status: end.status, session: cookieOf(end)?.split('=')[1] };
  };
  return { provider, relay, logIn, restart };
}

describe.concurrent('allowed_users', () => {
  const ADDRESS = 'ada@example.org';

  test.for([
    {
      keys: `allowed_users = ["ada", "${ADDRESS}", 7, "9007199254740992", "kim, lee"]`,
      admitted: [
        { id: 1, login: 'ada' },
        { id: 1, username: 'ada' },
        { id: 7, login: 'bo' },
        { sub: '7' },
        { sub: 'x', name: 'Ada', email: ADDRESS, email_verified: true },
        { id: 'x', email: ADDRESS, verified_email: true },
      ],
      refused: [
        { sub: 'x', name: 'ada' },
        { sub: 'x', preferred_username: 'ada' },
        { sub: 'x', name: ADDRESS, email: 'eve@example.org', email_verified: true },
        { sub: 'x', email: ADDRESS },
        { sub: 'x', email: ADDRESS, email_verified: false },
        { sub: 'x', email: ADDRESS, email_verified: 'false' },
        { id: 1, login: ADDRESS },
        { id: 1, login: '7' },
        { id: 1, login: 'eve', username: 'ada' },
        { id: 1, login: 'Ada' },
        { id: 1, login: 'ada ' },
        { id: 1, login: 'ａda' },
        { id: 1, login: 'kim' },
        { id: 1, login: ['ada'] },
        '{"id":9007199254740993,"login":"eve"}',
      ],
    },
    {
      keys: `allowed_users = ["${ADDRESS}"]\nname_field = "email"`,
      admitted: [{ email: ADDRESS, email_verified: true }],
      refused: [{ email: ADDRESS }, { email: ADDRESS, email_verified: false }],
    },
    {
      keys: `allowed_users = ["${ADDRESS}"]\nidentity_field = "email"`,
      admitted: [{ email: ADDRESS }],
      refused: [{ email: ADDRESS, email_verified: false }],
    },
    {
      keys: 'allowed_users = ["e-1"]\nname_field = "name"\nidentity_field = "staff"',
      admitted: [{ name: 'Ada', staff: 'e-1' }],
      refused: [{ name: 'e-1', login: 'e-1', staff: 'e-2' }],
    },
  ])('$keys', async ({ keys, admitted, refused }, { sh }) => {
    const { logIn } = await startBoth(sh, keys);
    for (const profile of admitted) expect((await logIn(profile)).status, JSON.stringify(profile)).toBe(303);
    for (const profile of refused)
      expect(await logIn(profile), JSON.stringify(profile)).toEqual({ status: 403, session: undefined });
  });

  test('a session outlives a restart, but not its place on the list', async ({ sh }) => {
    const { logIn, restart } = await startBoth(sh, 'allowed_users = ["ada", "bo"]');
    const { session } = await logIn({ login: 'ada' });
    const statusWith = async (keys) =>
      (await fetch(`${(await restart(keys)).url}/api/streams?token=${session}`)).status;
    expect(await statusWith('allowed_users = ["bo", "ada"]')).toBe(200);
    expect(await statusWith('allowed_users = ["bo"]')).toBe(401);
  });
});

describe.concurrent('OAuth', () => {
  test("a namesake cannot resume another's stream", async ({ sh }) => {
    const { relay, logIn } = await startBoth(sh);
    sh.write('ada', (await logIn({ name: 'Ada' })).session);
    sh.write('eve', (await logIn({ name: 'Ada' })).session);
    const options = (user) => `--server ${relay.url} --token-file ${user} --name s`;
    const stream = await publish(sh, options('ada'));
    const viewer = await openSocket(sh, `${relay.url}/ws/s/s?token=${sh.read('eve')}`);
    await eventually(() => viewer.messages.length).toBeGreaterThan(1);
    stream.child.kill('SIGKILL');
    await eventually(async () => (await fetch(`${relay.url}/api/streams?token=${sh.read('eve')}`)).json()).toEqual([]);
    expect((await sh.run(`tstream ${options('eve')}`, cast([]))).stderr).toContain('taken');
    expect((await sh.run(`tstream ${options('ada')}`, cast([]))).status).toBe(0);
  });

  test('the secret goes by HTTP Basic, and in the body only after a refusal', async ({ sh }) => {
    const { provider, logIn } = await startBoth(sh);
    expect((await logIn({ login: 'ada' })).status).toBe(303);
    expect(provider.requests.splice(0)).toEqual(['basic']);
    for (const refusal of [
      [401, '{"error":"invalid_client"}'],
      [400, '<h1>Bad request</h1>'],
      [200, '{"error":"incorrect_client_credentials"}'],
    ]) {
      provider.token = (way) => (way === 'body' ? GRANTED : refusal);
      expect((await logIn({ login: 'ada' })).status).toBe(303);
      expect(provider.requests.splice(0)).toEqual(['basic', 'body']);
    }
  });

  test("the provider's error code is logged, from each step", async ({ sh }) => {
    const { provider, relay, logIn } = await startBoth(sh);
    expect((await logIn({}, { query: 'error=access_denied%0Aforged' })).status).toBe(401);
    expect((await logIn({ error: 'insufficient_scope' }, { status: 403 })).status).toBe(401);
    provider.token = () => [503, 'down'];
    expect((await logIn({})).status).toBe(502);
    provider.token = () => [401, JSON.stringify({ error: 'invalid_client', error_description: SECRET })];
    expect((await logIn({})).status).toBe(401);
    await eventually(() => relay.stderr.match(/(?<=\().*(?=\))/g)).toEqual([
      "'access_denied\\x0aforged'",
      "'insufficient_scope'",
      'status 503',
      "'invalid_client'",
    ]);
    expect(relay.stderr).not.toContain('hush');
  });
});
