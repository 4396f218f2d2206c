import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { freePort, publish, startRedis, startRelay, watch } from '../support/live.js';
import { cast, test } from '../support/shell.js';

/** Publishes on one relay and watches on the other. */
async function share(sh, from, to, text, name = 's') {
  const stream = await publish(sh, `--server ${from.url} --name '${name}'`);
  stream.send(text);
  await eventually(to.list).toContainEqual(expect.objectContaining({ name }));
  const viewer = await watch(sh, `--server ${to.url} '${name}'`);
  await viewer.sees(text);
  return { stream, viewer };
}

/** Three masters. */
async function startCluster(sh) {
  const nodes = [];
  for (const slots of ['0 5000', '5001 11000', '11001 16383']) nodes.push(await startNode(sh, nodes[0], slots));
  for (const { cli } of nodes) await eventually(() => cli('cluster info')).toContain('cluster_state:ok');
  return nodes;
}

async function startNode(sh, known, slots) {
  const port = await freePort();
  const bus = await freePort();
  const options = `--cluster-enabled yes --cluster-port ${bus} --cluster-config-file ${port}.conf --dbfilename ${port}.rdb`;
  const job = await startRedis(sh, port, `${options} --cluster-node-timeout 3000 --repl-diskless-sync-delay 0`);
  if (slots) await job.cli(`cluster addslotsrange ${slots}`);
  if (known) await job.cli(`cluster meet 127.0.0.1 ${known.port} ${known.bus}`);
  return Object.assign(job, { bus, id: (await job.cli('cluster myid')).trim() });
}

describe.concurrent('relays that share a Redis', () => {
  test('two relays share streams, and survive a restart of Redis and the loss of a relay', async ({ sh, needs }) => {
    needs('redis-server');
    const redisPort = await freePort();
    const port = await freePort();
    const redis = await startRedis(sh, redisPort);
    const shared = `--redis redis://127.0.0.1:${redisPort}`;
    const first = await startRelay(sh, `${shared} --listen ${port}`);
    const second = await startRelay(sh, shared);
    const stream = await publish(sh, `--server ${first.url} --name s`);
    stream.send('one ');
    await eventually(second.list).toMatchObject([{ name: 's' }]);
    const viewer = await watch(sh, `--server ${second.url} s`);
    await viewer.sees(/^one$/);
    await eventually(first.list).toMatchObject([{ watchers: 1 }]);
    expect((await sh.run(`tstream --server ${second.url} --name s`, cast([]))).stderr).toContain('taken');

    redis.child.kill('SIGKILL');
    await redis.done;
    expect((await sh.run(`tstream --server ${second.url} --user other --name s`, cast([]))).stderr).toContain(
      'cannot check',
    );
    stream.send('two ');
    await (await watch(sh, stream.link)).sees('two');
    await startRedis(sh, redisPort);
    await viewer.sees(/^one two$/);
    await eventually(second.list).toMatchObject([{ name: 's' }]);

    first.child.kill('SIGKILL');
    await first.done;
    stream.send('three');
    await startRelay(sh, `${shared} --listen ${port}`);
    await viewer.sees(/^one two three$/);
    stream.stdin.end();
    expect((await viewer.done).status).toBe(0);
  });

  test('a Redis that is not there is an error that keeps its password', async ({ sh }) => {
    const { status, stderr } = await sh.run(`tserve --listen 0 --redis redis://:hush@127.0.0.1:${await freePort()}`);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^tserve: cannot use Redis(?!.*hush).*\n$/);
  });

  test('databases are separate', async ({ sh, needs }) => {
    needs('redis-server');
    const { url } = await startRedis(sh, await freePort());
    const [first, second, other] = await Promise.all([1, 1, 2].map((db) => startRelay(sh, `--redis ${url}/${db}`)));
    const ours = await share(sh, first, second, 'ours');
    const theirs = await share(sh, other, other, 'theirs');
    theirs.stream.stdin.end();
    await theirs.stream.done;
    ours.stream.send('alone');
    await eventually(() => ours.viewer.stdout).toMatch(/alone|theirs/);
    expect(ours.viewer.stdout).not.toContain('theirs');
  });

  test('a cluster works through any node, and through the loss of the one with the keys', async ({ sh, needs }) => {
    needs('redis-server');
    const nodes = await startCluster(sh);
    const [first, second] = await Promise.all(nodes.slice(0, 2).map(({ url }) => startRelay(sh, `--redis ${url}`)));
    const { stream, viewer } = await share(sh, first, second, 'one', '{a}b');
    expect((await sh.run(`tstream --server ${second.url} --name '{a}b'`, cast([]))).stderr).toContain('taken');
    expect(first.stderr + second.stderr).not.toContain('Redis');
    expect((await sh.run(`tserve --listen 0 --redis ${nodes[0].url}/1`)).stderr).toContain('only database 0');

    const sizes = await Promise.all(nodes.map(({ cli }) => cli('dbsize')));
    const master = nodes[sizes.findIndex((size) => Number(size) > 0)];
    const replica = await startNode(sh, master);
    await eventually(() => replica.cli(`cluster replicate ${master.id}`)).toContain('OK');
    for (const { cli } of nodes) await eventually(() => cli('cluster nodes')).toContain(`slave ${master.id}`);
    master.child.kill('SIGKILL');
    await master.done;
    await replica.cli('cluster failover takeover');
    stream.send(' two');
    await viewer.sees(/^one two$/);
    await share(sh, second, first, 'back');
  });

  test('an IPv6 address and a local socket work', async ({ sh, needs }) => {
    needs('redis-server');
    const { port } = await startRedis(sh, await freePort(), `--bind 127.0.0.1 ::1 --unixsocket ${sh.path}/socket`);
    const first = await startRelay(sh, `--redis 'redis://[::1]:${port}/3'`);
    const second = await startRelay(sh, `--redis 'unix://${sh.path}/socket?db=3'`);
    const { viewer } = await share(sh, first, second, 'six');
    expect(viewer.text()).toBe('six');
  });

  test('Sentinel is refused by name', async ({ sh, needs }) => {
    needs('redis-server');
    const port = await freePort();
    sh.write('sentinel.conf', `bind 127.0.0.1\nport ${port}\n`);
    const sentinel = sh.start('exec redis-server sentinel.conf --sentinel');
    await eventually(() => sentinel.stdout).toContain('Sentinel ID');
    for (const url of ['redis://HOST', 'redis://HOST/1', 'redis+sentinel://:hush@HOST/main', 'sentinel://HOST,HOST']) {
      expect(await sh.run(`tserve --listen 0 --redis ${url.replaceAll('HOST', `127.0.0.1:${port}`)}`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^tserve: cannot use Redis: Redis Sentinel is not supported(?!.*hush).*\n$/),
      });
    }
  });

  test('a mistyped parameter in the address is refused', async ({ sh }) => {
    expect(await sh.run(`tserve --listen 0 --redis 'redis://127.0.0.1:${await freePort()}?bd=2'`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the only one is db'),
    });
  });

  test('an error reply is logged once, as what it is', async ({ sh, needs }) => {
    needs('redis-server');
    const redis = await startRedis(sh, await freePort());
    await redis.cli(`acl setuser relay on '>hush' '~termpipe:*' '&termpipe:*' +@all -@scripting`);
    const relay = await startRelay(sh, `--redis redis://relay:hush@127.0.0.1:${redis.port}/1`);
    await share(sh, relay, relay, 'local');
    expect(relay.stderr.match(/Redis.*/g)).toEqual([expect.stringMatching(/^Redis refuses EVAL: NOPERM/)]);
    await redis.cli(`acl setuser relay resetpass '>other'`);
    await redis.cli('client kill user relay');
    await eventually(() => relay.stderr).toContain('WRONGPASS');
    expect(relay.stderr).not.toContain('away');
  });

  test('a Redis without HELLO, as before 6.0, is refused, and its reply keeps the password', async ({ sh, needs }) => {
    needs('redis-server');
    const { port } = await startRedis(sh, await freePort(), `--rename-command HELLO ''`);
    const { stderr } = await sh.run(`tserve --listen 0 --redis redis://:hush@127.0.0.1:${port}`);
    expect(stderr).toMatch(/^tserve: cannot use Redis(?!.*hush).*6\.0 or later\n$/);
  });
});
