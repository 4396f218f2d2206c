import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect } from 'vitest';
import { openPage } from '../support/browser.js';
import { eventually } from '../support/eventually.js';
import { openSocket, publish, startRelay, watch } from '../support/live.js';
import { cast, test } from '../support/shell.js';

/** An OAuth provider that lets Ada in without asking. */
async function startProvider(sh) {
  let challenge;
  const server = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, 'http://localhost');
    let body = '';
    for await (const chunk of request) body += chunk;
    const form = new URLSearchParams(body);
    const proof = createHash('sha256')
      .update(form.get('code_verifier') ?? '')
      .digest('base64url');
    if (pathname === '/authorize') {
      challenge = query.get('code_challenge');
      response.writeHead(302, { location: `${query.get('redirect_uri')}?code=good&state=${query.get('state')}` }).end();
    } else if (form.get('code') === 'good' && form.get('client_secret') === 'hush' && proof === challenge)
      response.end('{"access_token":"granted"}');
    else if (request.headers.authorization === 'Bearer granted') response.end('{"id":7,"name":"Ada"}');
    else response.writeHead(401).end('{}');
  }).listen(0, '127.0.0.1');
  sh.cleanups.push(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const base = `http://127.0.0.1:${server.address().port}`;
  return `[oauth.recurse_center.web]\nclient_id = "id"\nclient_secret = "hush"\nauth_url = "${base}/authorize"\ntoken_url = "${base}/token"\nprofile_url = "${base}/me"\n`;
}

describe.concurrent('logins and transport', () => {
  test('tokens guard publishing, watching and listing, and are never logged', async ({ sh }) => {
    sh.write('tokens', '# the team\nal s3cret-al\nbo s3cret-bo\n');
    sh.write('mine', 's3cret-al\n');
    const relay = await startRelay(sh, '--token-file tokens');
    const stream = await publish(sh, `--server ${relay.url} --token-file mine --user bo --name s`);
    for (const login of ['', 'TERMPIPE_TOKEN=s3cret-no']) {
      for (const line of ['tstream', 'twatch s', 'twatch --list']) {
        expect(await sh.run(`${login} ${line} --server ${relay.url}`, cast([]))).toMatchObject({
          status: 2,
          stderr: expect.stringMatching(/^t\w+: .*login.*\n$/),
        });
      }
    }
    expect(await sh.out(`TERMPIPE_TOKEN=s3cret-bo twatch --list --server ${relay.url}`)).toMatch(/\ns +al /);
    stream.send('hello');
    await (await watch(sh, `'${stream.link}?token=s3cret-bo'`)).sees('hello');
    expect(relay.stderr + stream.stderr).not.toContain('s3cret');
  });

  test("nobody takes over another's stream, even while its link is down", async ({ sh }) => {
    const relay = await startRelay(sh);
    const stream = await publish(sh, `--server ${relay.url} --user al --name s`);
    const attempt = (user) => sh.run(`tstream --server ${relay.url} --user ${user} --name s`, cast([]));
    const taken = { status: 2, stderr: expect.stringContaining('taken') };
    expect(await attempt('al')).toMatchObject(taken);
    stream.child.kill('SIGKILL');
    await eventually(relay.list).toEqual([]);
    expect(await attempt('bo')).toMatchObject(taken);
    expect((await attempt('al')).status).toBe(0);
  });

  test('a foreign page or name is refused', async ({ sh }) => {
    const relay = await startRelay(sh);
    await publish(sh, `--server ${relay.url} --name s`);
    const open = (headers) => openSocket(sh, `${relay.url}/ws/s/s`, 'v1.alis', { headers });
    await open({ origin: relay.url });
    for (const headers of [
      { origin: 'http://other.test' },
      { origin: 'null' },
      { host: 'other.test', origin: 'http://other.test' },
    ]) {
      await expect(open(headers)).rejects.toThrow('403');
    }
  });

  test.for([
    ['--public-url https://relay.test', '', 'allowed-login-methods plain'],
    ['--allowed-login-methods token', '', 'no token'],
    ['', '[server]\nalowed_login_methods = ["token"]', 'did you mean allowed_login_methods'],
    ['', '[oauth.x]\nclient_secret = "hush', 'config.toml:2'],
    ['--tls-cert .config/termpipe/config.toml', '', 'not a certificate'],
  ])('tserve %s %j does not start', async ([options, config, message], { sh }) => {
    sh.write('.config/termpipe/config.toml', config);
    const { status, stderr } = await sh.run(`tserve --listen 127.0.0.1:0 ${options}`);
    expect(status).toBe(2);
    expect(stderr).toContain(message);
    expect(stderr.includes('hush')).toBe(false);
  });

  test.for(['--tls-cert cert.pem --tls-key key.pem', '--tls-identity-file id.p12'])(
    'TLS with %s',
    async (options, { sh, needs }) => {
      needs('openssl');
      await sh.out(`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem
      openssl pkcs12 -export -passout pass: -inkey key.pem -in cert.pem -out id.p12`);
      const relay = await startRelay(sh, options);
      expect(await sh.run(`tstream --server ${relay.url}`, cast([]))).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('--ca'),
      });
      sh.write(
        '.config/termpipe/config.toml',
        `[client]\nconnect_address = "127.0.0.1:${relay.port}"\ntls = true\nusername = "al"`,
      );
      (await publish(sh, '--ca cert.pem --name s')).send('private');
      await (await watch(sh, '--ca cert.pem s')).sees('private');
    },
  );

  test('uid and gid drop root after binding', async ({ sh, skip }) => {
    if (process.getuid() !== 0) skip('not root');
    const relay = await startRelay(sh, '--uid 65534 --gid 65534');
    expect((await sh.out(`ps -o uid=,gid= -p ${relay.child.pid}`)).trim()).toBe('65534 65534');
    expect(await relay.list()).toEqual([]);
  });

  test('OAuth logs in a command, which keeps its session, and a browser', async ({ sh, needs }) => {
    needs('chromium', 'curl');
    sh.write('relay.toml', await startProvider(sh));
    sh.write('browse', '#!/bin/sh\necho >> visits; curl -sL --noproxy "*" -c jar -b jar "$1"');
    await sh.out('chmod +x browse');
    sh.env.BROWSER = `${sh.path}/browse`;
    const relay = await startRelay(sh, '--config relay.toml');
    const stream = await publish(sh, `--server ${relay.url} --auth recurse_center --name s`);
    stream.send('members only');
    expect(await sh.out(`twatch --list --server ${relay.url} --auth recurse_center`)).toMatch(/\ns +Ada /);
    expect(sh.read('visits')).toBe('\n');
    expect((await fetch(`${relay.url}/oauth/callback?code=good&state=guessed`)).status).toBe(400);
    const { page } = await openPage(sh, stream.link);
    await page.click('text=Log in with recurse center');
    await eventually(() => page.locator('main').innerText()).toContain('members only');
  });

  test('a browser logs in with a token', async ({ sh, needs }) => {
    needs('chromium');
    sh.env.TERMPIPE_TOKEN = 'right';
    const { page } = await openPage(sh, (await startRelay(sh)).url);
    for (const [token, shown] of [
      ['wrong', 'refused'],
      ['right', 'Nobody is streaming'],
    ]) {
      await page.fill('[name=token]', token);
      await page.click('button');
      await eventually(() => page.locator('main').innerText()).toContain(shown);
    }
  });
});
