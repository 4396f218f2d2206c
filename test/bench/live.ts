// One relay, one stream of 30 events a second, and 1,000 viewers in this process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { row } from './measure.js';

const VIEWERS = 1000;
const RATE = 30;
const EVENTS = 300;

const firstLine = async (child) => String((await once(child.stderr, 'data'))[0]);

export async function live() {
  writeFileSync(
    'peak.cjs',
    `process.on('exit', () => require('fs').writeFileSync('relay-peak', String(process.resourceUsage().maxRSS)))`,
  );
  const relay = spawn('tserve', ['--listen', '0', '--config', '/dev/null'], {
    env: { ...process.env, NODE_OPTIONS: '--require ./peak.cjs' },
  });
  const [server] = /http:[^,]+/.exec(await firstLine(relay));
  const stream = spawn('tstream', ['--server', server, '--name', 'bench', '--config', '/dev/null'], {
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  stream.stdin.write('{"version":2,"width":80,"height":24}\n');
  await firstLine(stream);

  const sentAt = [];
  const delays = [];
  const closed = [];
  for (let n = 0; n < VIEWERS; n++) {
    const socket = new WebSocket(`${server}/ws/s/bench`, ['v1.alis']);
    socket.on(
      'message',
      (message) => message[0] === 0x6f && delays.push(performance.now() - sentAt[Number(message.subarray(-6, -2))]),
    );
    closed.push(once(socket, 'close'));
    await once(socket, 'open');
  }
  const started = performance.now();
  for (let n = 0; n < EVENTS; n++) {
    await sleep(started + (n * 1000) / RATE - performance.now());
    sentAt.push(performance.now());
    stream.stdin.write(
      `${JSON.stringify([n / RATE, 'o', `a line of output, about as long as they are ${String(n).padStart(4)}\r\n`])}\n`,
    );
  }
  stream.stdin.end();
  await Promise.all(closed);
  relay.kill();
  await once(relay, 'exit');

  const lost = VIEWERS * EVENTS - delays.length;
  const slow = delays.sort((a, b) => a - b)[Math.floor(delays.length * 0.99)];
  const peak = (Number(readFileSync('relay-peak', 'utf8')) * 1024) / 1e6;
  row(
    'tserve, 1,000 viewers',
    `${lost} lost, 99% within ${slow.toFixed(0)} ms, ${peak.toFixed(0)} MB`,
    '0, 100 ms, 300 MB',
    lost === 0 && slow <= 100 && peak <= 300,
  );
}
