import { describe, expect } from 'vitest';
import { openPage } from '../support/browser.js';
import { eventually } from '../support/eventually.js';
import { freePort, openSocket, publish, startRelay, watch } from '../support/live.js';
import { parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const EVIL = '<img src=x onerror=alert(1)>';

describe.concurrent('live sharing', () => {
  test('a late viewer gets a full-screen program, the screen behind it, no input, and the end', async ({ sh }) => {
    const relay = await startRelay(sh);
    const stream = await publish(sh, `--server ${relay.url} --name demo`);
    for (const text of ['gone\r\x1b[K$ vi\r\n', '\x1b[?1049h\x1b[2;3Hediting\x1b]2;notes\x07']) stream.send(text);
    await eventually(relay.list).toMatchObject([{ name: 'demo', cols: 80, rows: 24, title: 'notes', watchers: 0 }]);
    const viewer = await watch(sh, stream.link);
    await viewer.sees(/^\n {2}editing$/);
    stream.send('password', 'i');
    stream.send('\x1b[?1049l$');
    stream.send('3', 'x');
    stream.stdin.end();
    expect(await viewer.done).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.not.stringMatching(/password|gone/),
    });
    expect(viewer.text()).toBe('$ vi\n$');
    expect(parseCast(viewer.stdout).events.at(-1).slice(1)).toEqual(['x', '3']);
    expect(await stream.done).toMatchObject({ status: 0, stdout: expect.stringContaining('password') });
    expect(await relay.list()).toEqual([]);
    expect(await (await fetch(`${relay.url}/healthz`)).text()).toBe('ok\n');
    relay.child.kill('SIGTERM');
    expect((await relay.done).status).toBe(0);
  });

  test('both ends ride out a relay that is killed and restarted', async ({ sh }) => {
    const port = await freePort();
    const relay = await startRelay(sh, `--listen ${port}`);
    const stream = await publish(sh, `--server ${relay.url}`);
    stream.send('one ');
    const viewer = await watch(sh, stream.link);
    await viewer.sees('one');
    relay.child.kill('SIGKILL');
    await relay.done;
    stream.send('two ');
    await eventually(() => stream.stdout).toContain('two');
    await startRelay(sh, `--listen ${port}`);
    await viewer.sees(/^one two$/);
    stream.send('three');
    await viewer.sees(/^one two three$/);
  });

  test('a stalled viewer delays nobody, and is skipped ahead', async ({ sh }) => {
    sh.write('.config/termpipe/config.toml', '[server]\nbuffer_size = 100_000\nmax_rate = 1_000_000_000');
    const relay = await startRelay(sh);
    const stream = await publish(sh, `--server ${relay.url} --name s > /dev/null`);
    const stalled = await openSocket(sh, `${relay.url}/ws/s/s`);
    const other = await openSocket(sh, `${relay.url}/ws/s/s`);
    const has = (socket) => () => socket.messages.slice(-3).join();
    stalled.pause();
    const flood = 30_000_000;
    for (let sent = 0; sent < flood; sent += 5e4) stream.send('y'.repeat(5e4));
    stream.send('\x1b[H\x1b[2Jthe end');
    await eventually(has(other)).toContain('the end');
    stalled.resume();
    await eventually(has(stalled)).toContain('the end');
    expect(Buffer.concat(stalled.messages).length).toBeLessThan(flood / 2);
  });

  test("asciinema's two dialects work in both directions", async ({ sh }) => {
    const relay = await startRelay(sh);
    const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
    const alis = await openSocket(sh, `${relay.url}/ws/S/a`);
    for (const message of ['414c695301', '01 00 00 50 18 00 00']) alis.send(hex(message));
    const json = await openSocket(sh, `${relay.url}/ws/s/a`, 'v2.asciicast');
    await eventually(() => json.messages.length).toBe(2);
    for (const message of ['6f 01 90a10f 02 6869', '69 02 00 01 6b', '72 03 e807 64 1e', '78 04 00 00'])
      alis.send(hex(message));
    alis.close(1000);
    expect(await json.closed).toBe(1000);
    const [header, , ...events] = json.messages.map((message) => JSON.parse(message));
    expect(header).toEqual({ version: 2, width: 80, height: 24 });
    expect(events.map((event) => event.slice(1))).toEqual([
      ['o', 'hi'],
      ['r', '100x30'],
      ['x', '0'],
    ]);

    const text = await openSocket(sh, `${relay.url}/ws/S/b`, 'v2.asciicast');
    for (const line of ['{"version":2,"width":80,"height":24}', '[0.5,"o","from text"]']) text.send(line);
    await (await watch(sh, `--server ${relay.url} b`)).sees('from text');
  });

  test('bad messages end only their own link, and viewers cannot type', async ({ sh }) => {
    const relay = await startRelay(sh);
    const stream = await publish(sh, `--server ${relay.url} --name good`);
    const magic = Buffer.from('ALiS\x01');
    const attempts = [
      ['junk'],
      ['[1,"o","no header"]'],
      [magic, Buffer.of(1, 0xff)],
      ['{"version":2,"width":1999,"height":999}'],
      [magic, Buffer.alloc(2_000_000)],
    ];
    for (const [at, messages] of attempts.entries()) {
      const socket = await openSocket(sh, `${relay.url}/ws/S/bad${at}`);
      for (const message of messages) socket.send(message);
      expect(await socket.closed).toBe(at === 4 ? 1009 : 4005);
    }
    (await openSocket(sh, `${relay.url}/ws/s/good`, 'v2.asciicast')).send('[1,"o","typed"]');
    stream.send('alive');
    await (await watch(sh, stream.link)).sees(/^alive$/);
  });

  test('a publisher hears of a refusal, and viewers of its interruption', async ({ sh }) => {
    const relay = await startRelay(sh);
    const large = await publish(sh, `--server ${relay.url}`, { height: 300 });
    await eventually(() => large.stderr).toContain('at most 720x200');
    large.stdin.end();
    expect((await large.done).status).toBe(2);
    const stream = await publish(sh, `--server ${relay.url}`);
    const viewer = await watch(sh, stream.link);
    stream.child.kill('SIGINT');
    expect((await viewer.done).status).toBe(0);
    expect((await stream.done).status).toBe('SIGINT');
  });

  test('limits on streams, and on silence', async ({ sh }) => {
    sh.write('.config/termpipe/config.toml', '[server]\nmax_streams = 1\nread_timeout = 1');
    const relay = await startRelay(sh);
    const silent = await openSocket(sh, `${relay.url}/ws/S/a`, 'v1.alis', { autoPong: false });
    const timer = setInterval(() => silent.pong(), 50);
    await expect(openSocket(sh, `${relay.url}/ws/S/b`).finally(() => clearInterval(timer))).rejects.toThrow('503');
    expect(await silent.closed).toBe(1006);
  });

  test('the menu refreshes itself, keeps hostile text inert, and crops a large stream', async ({ sh }) => {
    const relay = await startRelay(sh);
    const terminal = await openTerminal(sh, { cols: 78, rows: 10 });
    terminal.enter(`twatch --server ${relay.url}`);
    await terminal.sees('Nobody is streaming');
    const stream = await publish(sh, `--server ${relay.url} --name big --user al`, {
      title: '\x1b[2J\x1b]52;c;eA==\x07',
    });
    stream.send('\x1b[24;1Hbottom\x1b[6n');
    await terminal.sees(/a\) big +al +80x24 +\d+s +0 +\\x1b\[2J/);
    expect(terminal.received).toContain('\x1b[31m80x24');
    terminal.type('a');
    await terminal.sees(/^\n{9}bottom$/);
    terminal.type('q');
    await terminal.sees('a) big');
    terminal.type('q');
    await terminal.sees('status=0');
    expect(terminal.received).not.toMatch(/\x1b\]52|\x1b\[6n/);
    expect(JSON.parse(await sh.out(`twatch --server ${relay.url} --list --json`))).toMatchObject([
      { name: 'big', user: 'al' },
    ]);
  });

  test.for(['tstream --local', 'trec | tredact | tstream --local'])(
    '%s shares a shell undisturbed',
    async (line, { sh }) => {
      const terminal = await openTerminal(sh);
      terminal.enter(`${line} 2> link`);
      await eventually(() => sh.read('link')).toContain('streaming at');
      await terminal.sees(/[$#]$/);
      const viewer = await watch(sh, /http\S+/.exec(sh.read('link'))[0]);
      terminal.type('echo $((6 * 7))\r');
      await viewer.sees(/^42$/m);
      terminal.type('exit\r');
      await terminal.sees('status=0');
      expect((await viewer.done).status).toBe(0);
      expect(terminal.received.includes('"o"')).toBe(false);
    },
  );

  test('Chromium lists and plays a stream, and hostile names stay text', async ({ sh, needs }) => {
    needs('chromium');
    const relay = await startRelay(sh);
    const stream = await publish(sh, `--server ${relay.url} --name '${EVIL}' --user '${EVIL}'`, {
      title: `</td>${EVIL}`,
    });
    stream.send('before ');
    const { page, problems } = await openPage(sh, relay.url);
    await page.click('tbody a');
    const screen = () => page.locator('#player').innerText();
    await eventually(screen).toContain('before');
    stream.send('after');
    await eventually(screen).toContain('before after');
    expect(await page.title()).toEqual(EVIL);
    expect(await page.locator('img').count()).toBe(0);
    expect(problems).toEqual([]);
  });

  test('Chromium keeps the last screen in view when a stream ends', async ({ sh, needs }) => {
    needs('chromium');
    const relay = await startRelay(sh);
    const stream = await publish(sh, `--server ${relay.url} --name short`);
    stream.send('first ');
    const { page } = await openPage(sh, `${relay.url}/s/short`);
    const screen = () => page.locator('#player').innerText();
    await eventually(screen).toContain('first');
    stream.stdin.end('[500, "o", "last"]\n');
    await eventually(screen).toMatch(/stream ended/i);
    await eventually(screen).toContain('first last');
    const cover = await page.evaluate('getComputedStyle(document.querySelector(".ap-overlay-info")).backgroundColor');
    expect(cover).toBe('rgba(0, 0, 0, 0)');
  });
});
