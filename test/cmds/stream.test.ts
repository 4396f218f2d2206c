import { once } from 'node:events';
import { describe, expect } from 'vitest';
import { WebSocketServer } from 'ws';
import { eventually } from '../support/eventually.js';
import { openSocket, publish, startRelay, watch } from '../support/live.js';
import { cast, outputOf, parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

/** Stands for an asciinema server. */
async function startServer(sh, onConnection = () => {}, options = {}) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, ...options });
  const requests = [];
  server.on('connection', (socket, { url, headers }) => {
    requests.push({ url, authorization: headers.authorization });
    onConnection(socket, requests.length);
  });
  sh.cleanups.push(() => server.close());
  await once(server, 'listening');
  return { requests, address: `ws://127.0.0.1:${server.address().port}/ws/S/hush-hush` };
}

const unused = (stderr) => [...stderr.matchAll(/(\S+) has no effect/g)].map(([, name]) => name).sort();

describe.concurrent('a whole producer address', () => {
  test('is used as it stands, and is in no message', async ({ sh }) => {
    const messages = [];
    const server = await startServer(sh, (socket) => socket.on('message', (message) => messages.push(message)));
    const line = `TERMPIPE_TOKEN=ours tstream --server ${server.address}`;
    const { status, stderr } = await sh.run(line, cast([[1, 'o', 'hello']], { title: 'x' }));
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringContaining('hush') });
    expect(server.requests).toEqual([{ url: '/ws/S/hush-hush', authorization: undefined }]);
    expect(messages.join()).toContain('hello');
  });

  test('can be that of our own relay, as can a bare ws:// address', async ({ sh }) => {
    const relay = await startRelay(sh);
    (await publish(sh, `--server ws://127.0.0.1:${relay.port}/ws/S/whole`)).send('whole');
    await (await watch(sh, `${relay.url}/s/whole`)).sees('whole');
    expect((await publish(sh, `--server ws://127.0.0.1:${relay.port} --name bare`)).link).toBe(`${relay.url}/s/bare`);
  });

  test('stays out of a refusal that quotes it', async ({ sh }) => {
    const verifyClient = ({ req }, done) => done(false, 404, `no ${req.url}`, { 'Content-Type': 'text/plain' });
    const { address } = await startServer(sh, undefined, { verifyClient });
    expect(await sh.run(`tstream --server '${address}?token=hush%2Bmore'`, cast([]))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/: no \/ws\/S\/\.\.\.\?token=\.\.\.\n$/),
    });
  });

  test.for([4000, 4040, 4099])('is not tried again after close code %i', async (code, { sh }) => {
    const server = await startServer(sh, (socket, count) => socket.close(count === 1 ? 4101 : code, 'no hush-hush'));
    const stream = await publish(sh, `--server ${server.address}`);
    await eventually(() => stream.stderr).toContain(`code ${code}: no ...\n`);
    stream.send('kept');
    stream.stdin.end();
    expect(await stream.done).toMatchObject({ status: 2, stdout: expect.stringContaining('kept') });
    expect(server.requests).toHaveLength(2);
  });
});

describe.concurrent('tstream -o, when it records', () => {
  test('refuses an old file or a missing folder before it starts anything', async ({ sh }) => {
    const server = await startServer(sh);
    sh.write('old.cast', 'old');
    const line = `tstream --server ${server.address} -c 'touch ran' -o`;
    expect(await sh.run(`${line} old.cast`)).toMatchObject({
      status: 2,
      stderr: 'tstream: old.cast: the file exists; choose another name, or use --overwrite\n',
    });
    expect((await sh.run(`${line} none/new.cast`)).stderr).toMatch(/^tstream: none\/new.cast: no such.*\n$/);
    expect(server.requests).toEqual([]);
    expect(sh.list()).toEqual(['old.cast']);
    expect(sh.read('old.cast')).toBe('old');
  });

  test('replaces it with --overwrite, but not if the relay refuses', async ({ sh }) => {
    sh.write('tokens', 'ada one-token\n');
    const relay = await startRelay(sh, '--token-file tokens');
    sh.write('old.cast', 'old');
    const line = `tstream --server ${relay.url} -c 'printf new' -o old.cast --overwrite`;
    expect((await sh.run(line)).status).toBe(2);
    expect(sh.read('old.cast')).toBe('old');
    await sh.out(`TERMPIPE_TOKEN=one-token ${line}`);
    expect(outputOf(parseCast(sh.read('old.cast')).events)).toBe('new');
  });

  test('keeps what was received when it is killed', async ({ sh }) => {
    const job = sh.start(`exec tstream --local -o a.cast -- sh -c 'echo $((6 * 7)); exec cat'`);
    await eventually(() => sh.read('a.cast')).toContain('"42');
    job.child.kill('SIGKILL');
    await job.done;
    expect(outputOf(await sh.events('tcat a.cast'))).toBe('42\r\n');
  });

  test('finishes the file when the terminal closes', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`tstream --local -o a.cast -c 'echo $((6 * 7)); exec cat'`);
    await terminal.sees(/^42$/m);
    terminal.hangUp();
    await eventually(() => sh.read('a.cast')).toMatch(/"42[^]*"x"/);
  });
});

describe.concurrent('tstream and twatch', () => {
  test('give viewers theme colours in lower case', async ({ sh }) => {
    const theme = (colour) => ({ fg: colour, bg: colour, palette: Array(8).fill(colour).join(':') });
    const stream = await publish(sh, '--local --name s', { theme: theme('#ABCDEF') });
    const viewer = await openSocket(sh, stream.link.replace('/s/', '/ws/s/'), 'v2.asciicast');
    await eventually(() => JSON.parse(viewer.messages[0]).theme).toEqual(theme('#abcdef'));
    await eventually(() => parseCast(stream.stdout).header.theme).toEqual(theme('#abcdef'));
  });

  test.for([
    ['tstream --local --name n --user u --title t --cols 9 -o a', []],
    [
      'tstream --local --server RELAY --auth token --token-file f --ca f --config f',
      ['--auth', '--ca', '--config', '--server', '--token-file'],
    ],
    [
      'tstream --server WHOLE --name n --user u --auth token --token-file f --ca f',
      ['--auth', '--ca', '--name', '--token-file', '--user'],
    ],
    ['tstream --server RELAY --auth plain --token-file f --overwrite', ['--overwrite', '--token-file']],
    ['tstream --local --overwrite -o a', ['--overwrite']],
    ['tstream --local -c true --lenient --from v2 --cols 9 f', ['--from', '--lenient', 'FILE']],
    ['twatch --server RELAY --list --json --user u', []],
    ['twatch --server RELAY --list --ca f RELAY/s/n', ['--ca', '--server', 'name']],
  ])('warn once of each option that cannot act: %s', async ([line, names], { sh }) => {
    sh.write('f', 'text');
    const { url = '', port } = /RELAY|WHOLE/.test(line) ? await startRelay(sh) : {};
    const filled = line.replaceAll('RELAY', url).replace('WHOLE', `ws://127.0.0.1:${port}/ws/S/whole`);
    const { status, stderr } = await sh.run(filled, cast([]));
    expect({ status, unused: unused(stderr) }).toEqual({ status: 0, unused: names });
  });
});
