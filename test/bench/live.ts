// One relay, one stream of 30 events a second, and ever more viewers in this process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { row } from './measure.js';

const STEP = 500;
const MOST = 10_000;
const RATE = 30;
const EVENTS = 300;

const firstLine = async (child) => String((await once(child.stderr, 'data'))[0]);

async function serve(viewers) {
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
  for (let n = 0; n < viewers; n++) {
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

  const lost = viewers * EVENTS - delays.length;
  const slow = delays.sort((a, b) => a - b)[Math.floor(delays.length * 0.99)];
  const peak = (Number(readFileSync('relay-peak', 'utf8')) * 1024) / 1e6;
  const measured = `${lost} lost, 99% within ${slow.toFixed(0)} ms, ${peak.toFixed(0)} MB`;
  return { viewers, measured, isServed: lost === 0 && slow <= 100 && peak <= 300 };
}

/** Adds viewers until 99% of the events no longer come within 100 ms. */
export async function live() {
  let last = await serve(1000);
  row('tserve, 1000 viewers', last.measured, '0, 100 ms, 300 MB', last.isServed);
  while (last.isServed && last.viewers < MOST) {
    const next = await serve(last.viewers + STEP);
    if (!next.isServed) break;
    last = next;
  }
  row(`tserve, the most viewers: ${last.viewers}`, last.measured, '1000 or more', last.isServed);
}
