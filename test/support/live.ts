// Relays, publishers and viewers, as real processes on loopback.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { WebSocket } from 'ws';
import { eventually } from './eventually.js';
import { screenAfter } from './output.js';
import { cast, outputOf, parseCast } from './shell.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startRelay(sh, options = '') {
  const job = sh.start(`exec tserve --listen 127.0.0.1:0 ${options}`);
  await eventually(() => job.stderr).toContain('listening on');
  const url = /listening on ([^,]+)/.exec(job.stderr)[1];
  return Object.assign(job, {
    url,
    port: new URL(url).port,
    list: async () => (await fetch(`${url}/api/streams`)).json(),
  });
}

export async function startRedis(sh, port, options = '') {
  const job = sh.start(`exec redis-server --bind 127.0.0.1 --port ${port} --save '' ${options}`);
  await eventually(() => job.stdout).toContain('Ready to accept');
  const cli = async (words) => (await sh.run(`redis-cli -p ${port} ${words}`)).stdout;
  return Object.assign(job, { port, url: `redis://127.0.0.1:${port}`, cli });
}

export async function publish(sh, options, header = {}) {
  const job = sh.start(`exec tstream ${options}`);
  job.stdin.write(cast([], header));
  await eventually(() => job.stderr).toContain('streaming at');
  let time = 0;
  const send = (text, code = 'o') => {
    time += 0.001;
    return job.stdin.write(`${JSON.stringify([time, code, text])}\n`);
  };
  return Object.assign(job, { send, link: /streaming at (\S+)/.exec(job.stderr)[1] });
}

export async function watch(sh, options) {
  const job = sh.start(`exec twatch ${options}`);
  await eventually(() => job.stdout || job.stderr).toContain('"version"');
  const screen = () => screenAfter({ cols: 80, rows: 24 }, outputOf(parseCast(job.stdout).events));
  const text = () =>
    screen()
      .lines(false)
      .map((line) => line.text)
      .join('\n')
      .trimEnd();
  return Object.assign(job, { text, sees: (pattern) => eventually(text).toMatch(pattern) });
}

/** A bare WebSocket. Rejects with the HTTP status if it is refused. */
export async function openSocket(sh, url, protocol = 'v1.alis', options = {}) {
  const socket = Object.assign(new WebSocket(url, [protocol], options), { messages: [] });
  socket.on('message', (message) => socket.messages.push(message));
  sh.cleanups.push(() => socket.terminate());
  const closed = new Promise((done) => socket.on('close', done));
  await once(socket, 'open');
  return Object.assign(socket, { closed });
}
