import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { startRelay, watch } from '../support/live.js';
import { test } from '../support/shell.js';

describe.concurrent('other clients', () => {
  test("teleterm's clients stream, list and watch, in both forms", async ({ sh }) => {
    const relay = await startRelay(sh, '--teleterm 127.0.0.1:0');
    const hex = (text) => text.replaceAll(' ', '');
    async function client(...frames) {
      const socket = Object.assign(connect(Number(/tt clients on .*:(\d+)/.exec(relay.stderr)[1]), '127.0.0.1'), {
        heard: '',
      });
      socket.on('data', (bytes) => (socket.heard += bytes.toString('latin1'))).write(hex(frames.join('')), 'hex');
      sh.cleanups.push(() => socket.destroy());
      await once(socket, 'data');
      return socket;
    }
    const NEW = '00000014 00 01 00 00000002 616c 00 00000002 7674 0018 0050';
    const OLD = '00000013 00 01 00 00000002 616c 00000002 7674 0018 0050';
    const streamer = await client(NEW, '00000001 01', '00000007 04 00000002 6869');
    expect(streamer.heard).toBe('\0\0\0\x07\n\0\0\0\x02al');
    await eventually(relay.list).toMatchObject([{ user: 'al', cols: 80, rows: 24 }]);
    const [{ name }] = await relay.list();
    await (await watch(sh, `--server ${relay.url} ${name}`)).sees('hi');

    const watching = `00000029 02 00000024 ${Buffer.from(name).toString('hex')}`;
    const newer = await client(NEW, watching);
    const older = await client(OLD, watching);
    const lister = await client(OLD, '00000001 05');
    await eventually(() => lister.heard).toContain(name);
    for (const watcher of [newer, older]) await eventually(() => watcher.heard).toContain('hi');
    expect([newer, older].map(({ heard }) => heard.includes('\0\0\0\x05\t\0\x18\0\x50'))).toEqual([true, false]);
    streamer.end();
    await eventually(() => older.heard).toMatch(/\0\0\0\x01\x07$/);
    expect((await client('00000001 05')).heard).toContain('unauthenticated');
    expect((await client('7fffffff 04')).heard).toContain('too large');
  });
});
