import { describe, expect } from 'vitest';
import { cast, letters, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

/** A page every 100 s, with two markers. */
const PAGES = cast(
  Array.from({ length: 11 }, (_, n) => [
    [n * 100, 'o', `\x1b[H\x1b[2Jpage ${n}.`],
    ...(n === 3 || n === 6 ? [[n * 100, 'm', `mark ${n}`]] : []),
  ]).flat(),
);

describe.concurrent('tplay on a terminal', () => {
  test('every key, with the stream on a pipe', async ({ sh }) => {
    sh.write('in', PAGES);
    const terminal = await openTerminal(sh);
    terminal.enter('cat in | tplay --status --paused');
    await terminal.sees('paused   0:00.0 / 16:40.0  frame 0/13  1x  marker 0/2');
    for (const [keys, expected] of [
      ['..', /^page 1\./],
      [',', /^page 0\./],
      ['5', /^page 5\.[^]*8:20.0/],
      ['\x1b[D', /^page 4\.[^]*8:15.0/],
      ['\x1b[C\x1b[C', /^page 5\.[^]*8:25.0/],
      ['\x1b[1;2C', /^page 6\.[^]*10:05.0/],
      ['\x1b[1;2D[', /^page 3\.[^]*marker 1\/2 mark 3/],
      [']', /^page 6\.[^]*marker 2\/2/],
      ['++-', / 2x /],
      ['/PAGE\r', /not found: PAGE/],
      ['/page 2\r', /^page 2\./],
      ['/page\r', /^page 3\./],
      ['n', /^page 4\./],
      ['?', /this help/],
      ['x ', /^page 4\.[^]*playing/],
      ['q', /^page 4\.\nstatus=0\nouter>$/],
    ]) {
      terminal.type(keys);
      await terminal.sees(expected);
    }
  });

  test('--start-at, --pause-on-markers and --summary', async ({ sh }) => {
    sh.write('in', PAGES);
    const terminal = await openTerminal(sh);
    terminal.enter('tplay in --start-at 40% --idle-time-limit 10ms --pause-on-markers --status --summary');
    await terminal.sees(/^page 6\.[^]*paused/);
    terminal.type(' ');
    await terminal.sees(/^page 10\.\ntplay: played 7 frames in [\d.]+ s\nstatus=0/);
  });

  test('a smaller recording wraps and scrolls at its own size', async ({ sh }) => {
    sh.write(
      'in',
      cast(
        [
          [0, 'o', '1\r\n2\r\n'],
          [0.01, 'o', 'abcdefg\r\n\x1b[Htop'],
        ],
        { width: 5, height: 3 },
      ),
    );
    const terminal = await openTerminal(sh);
    terminal.enter('tplay in');
    await terminal.sees(/^topde\nfg\nstatus=0/);
  });

  test('Ctrl-Z gives the shell a clean terminal, and fg goes on', async ({ sh }) => {
    sh.write(
      'in',
      cast([
        [0, 'o', '\x1b[?1049h\x1b[?1000hplaying'],
        [3600, 'o', ''],
      ]),
    );
    const terminal = await openTerminal(sh);
    terminal.enter('tplay in');
    await terminal.sees('playing');
    terminal.type('\x1a');
    await terminal.sees('Stopped');
    expect(terminal.xterm.buffer.active.type).toBe('normal');
    expect(terminal.xterm.modes.mouseTrackingMode).toBe('none');
    terminal.enter('fg');
    await terminal.sees(/^playing$/);
    terminal.type('q');
    await terminal.sees('status=0');
  });

  test('a larger recording is cropped around the cursor, and follows the window', async ({ sh }) => {
    sh.write(
      'in',
      cast(
        [
          [0, 'o', `top\x1b[50;1H${'-'.repeat(87)}日本 corner`],
          [3600, 'o', ''],
        ],
        { width: 100, height: 50 },
      ),
    );
    const terminal = await openTerminal(sh, { cols: 40, rows: 10 });
    terminal.enter('tplay in');
    await terminal.sees(/^\n{9}-{28}日本 corner$/);
    terminal.resize(100, 50);
    await terminal.sees(/^top\n{49}-{87}日本 corner$/);
  });
});

describe.concurrent('tplay to a pipe', () => {
  test('--loop, --raw and --timestamps', async ({ sh }) => {
    sh.write('in', cast(letters(0, 0.01)));
    expect(await sh.out('tplay --loop 3 in; tplay --loop in | head -c 5')).toBe('abababababa');
    expect(await sh.out('tplay --raw', cast([[0, 'o', '\x1b[6n']]))).toBe('\x1b[6n');
    sh.write('in', cast(letters(0, 0.5, 3600), { timestamp: 1700000000 }));
    expect(await sh.out("TZ=UTC tplay --timestamps '<%T>' in")).toBe('<22:13:20>ab<23:13:20>c');
    expect(await sh.out('TZ=UTC tplay --timestamps in')).toMatch('@ 1700000000 [2023-11-14 22:13:20]');
  });
});
