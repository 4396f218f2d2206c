import { describe, expect } from 'vitest';
import { startRelay } from '../support/live.js';
import { test } from '../support/shell.js';

const CONFIG = '.config/termpipe/config.toml';
const KEYS = 'client_id = "id"\nclient_secret = "hush"\n';
const PROVIDER = `[oauth.recurse_center]\n${KEYS}`;
const CERTIFICATE = `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key.pem -out cert.pem
  openssl pkcs12 -export -passout pass: -inkey key.pem -in cert.pem -out id.p12`;

/** What a relay says before it listens. */
const warningsOf = (relay) => relay.stderr.split('\n').slice(0, -2);

describe.concurrent('the configuration', () => {
  test.for([
    ['[sever]\ntoken_file = "tokens"', 'sever: unknown section; did you mean server?'],
    ['token_file = "tokens"', "move it into the section 'server' or 'client'"],
    ['[[server]]\ntoken_file = "tokens"', 'server: it must be a section'],
    ['[server]\nmax_streams = "5"', 'server.max_streams: it must be a whole number'],
    ['[server]\nallowed_origins = ["example.org"]', 'is not an origin'],
    ['[server]\nallowed_login_methods = ["plian"]', 'did you mean plain?'],
    ['[server]\nallowed_login_methods = []', 'no login method is allowed'],
    ['[server]\nread_timeout = 1\nread_timeout_secs = 2', 'one setting'],
    ['[server]\ntls_key_file = "key.pem"', 'needs its certificate'],
    ['[client]\ntls = "yes"', 'client.tls: it must be true or false'],
    ['[web]\nlisten_adress = "a:1"', 'did you mean listen_address?'],
    ['[oauth.x]\nclient_secret = ["hush"]', 'oauth.x.client_secret: it must be text'],
    [`[oauth.x.wbe]\n${KEYS}`, 'did you mean web?'],
    ['[oauth.x.web]\n[oauth.x.cli]\nalowed_users = ["al"]', 'oauth.x.cli.alowed_users: unknown key; did you mean'],
    ['[oauth.x.web]\n[oauth.x.cli]\nallowed_users = ["al"]', 'would guard nothing'],
    [`${PROVIDER}[oauth.recurse_center.web]\n${KEYS}`, 'client_id twice'],
    [`${PROVIDER}allowed_users = ["al"]\nname_field = "name"`, 'set identity_field'],
    [`${PROVIDER}identity_field = "preferred_username"`, 'users choose their own'],
  ])('tserve refuses %j', async ([config, message], { sh }) => {
    sh.write(CONFIG, config);
    const { status, stderr } = await sh.run('timeout 20 tserve --listen 127.0.0.1:0');
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
    expect(stderr).toMatch(/^(?!.*hush)tserve: .*\n$/);
  });

  test.for([
    ['[clent]\ntls = true', 'did you mean client?'],
    ['[client]\ntls = "yes"', 'client.tls: it must be true or false'],
    ['[client]\ntls = true\nconnect_address = "http://127.0.0.1:PORT"', 'client.tls is true'],
    ['[client]\ntoken_file = "/dev/null"\nconnect_address = "127.0.0.1:PORT"', 'holds no token'],
  ])('a client refuses %j', async ([config, message], { sh }) => {
    const relay = await startRelay(sh);
    sh.write(CONFIG, config.replace('PORT', relay.port));
    const server = config.includes('PORT') ? '' : `--server ${relay.url}`;
    expect(await sh.run(`twatch --list ${server}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test('a client names what cannot act', async ({ sh }) => {
    const relay = await startRelay(sh);
    sh.write(CONFIG, '[client]\ntls = true');
    sh.write('file', 'word');
    const { status, stderr } = await sh.run(
      `twatch --list --server ${relay.url} --ca file --auth plain --token-file file`,
    );
    expect({ status, idle: stderr.match(/\S+(?= has no effect)/g) }).toEqual({
      status: 0,
      idle: ['client.tls', '--ca', '--token-file'],
    });
  });

  test("teleterm's file loads, and what has no effect is named", async ({ sh }) => {
    sh.write(
      CONFIG,
      `[server]\nlisten_address = "127.0.0.1:4144"\nbuffer_size = 4194304\nread_timeout_secs = 120
      allowed_login_methods = "plain,recurse_center"
      [oauth.recurse_center.cli]\n${KEYS}[oauth.recurse_center.web]\n${KEYS}
      [client]\nauth = "plain"\nusername = "al"\nconnect_address = "127.0.0.1:4144"\ntls = false
      [web]\nlisten_address = "127.0.0.1:4145"\npublic_address = "localhost:4145"\nserver_address = "127.0.0.1:4144"
      [command]\nbuffer_size = 4194304\ncommand = "sh"\nargs = ["-l"]
      [ttyrec]\nfilename = "a.ttyrec"
      [play]\nplay_at_start = true\nplayback_ratio = 1.5\nmax_frame_length = 2`,
    );
    const relay = await startRelay(sh);
    expect(warningsOf(relay)).toEqual(
      ['web: this', 'command: this', 'ttyrec: this', 'play: this', '[oauth.recurse_center.cli]'].map((name) =>
        expect.stringContaining(`${name} has no effect`),
      ),
    );
    expect(relay.stderr).toContain('with logins by plain, recurse_center');
  });
});

describe.concurrent('options of tserve that cannot act', () => {
  test.for([
    ['--token-file tokens --allowed-login-methods plain', '', '--token-file has no effect'],
    ['--allowed-login-methods plain', PROVIDER, '[oauth.recurse_center] has no effect'],
    ['--allowed-login-methods plain,oauth', `${PROVIDER}allowed_users = ["al"]`, 'keeps nobody out'],
    ['', `${PROVIDER}allowed_users = []`, 'nobody can log in'],
    ['--read-timeout 0', '', 'stays at 120 s'],
    ['--read-timeout 1000h', '', 'limit of 24 days'],
    ['--public-url http://localhost/relay', '', 'only http://localhost of --public-url'],
  ])('%s %j gets a warning', async ([options, config, message], { sh }) => {
    sh.write(CONFIG, config);
    sh.write('tokens', 'al hush');
    expect(warningsOf(await startRelay(sh, options))).toEqual([expect.stringContaining(message)]);
  });

  test.for([
    ['--tls-identity-file id.p12 --tls-key key.pem', '--tls-key has no effect'],
    ['--tls-identity-file id.p12 --tls-key key.pem --tls-cert cert.pem', '--tls-identity-file has no effect'],
  ])('%s gets a warning', async ([options, message], { sh, needs }) => {
    needs('openssl');
    await sh.out(CERTIFICATE);
    expect(warningsOf(await startRelay(sh, options))).toEqual([expect.stringContaining(message)]);
  });
});

test('a PKCS #12 file with a legacy cipher is refused, with a recipe that works', async ({ sh, needs, skip }) => {
  needs('openssl');
  if (!/^OpenSSL [3-9]/.test(await sh.out('openssl version'))) skip('-legacy came with OpenSSL 3');
  await sh.out(`${CERTIFICATE} -legacy`);
  const { status, stderr } = await sh.run('timeout 20 tserve --listen 127.0.0.1:0 --tls-identity-file id.p12');
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('legacy cipher') });
  const [, recipe, options] = /'(.*)', and give (.*)/.exec(stderr);
  await sh.out(`${recipe.replace('FILE', 'id.p12')} -passin pass:`);
  expect((await startRelay(sh, options)).url).toMatch(/^https:/);
});
