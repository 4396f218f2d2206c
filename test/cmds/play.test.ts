import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { cast, letters, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const HOUR = 3600;

describe.concurrent('tplay', () => {
  test.for([
    ['tplay --no-delay', {}],
    ['tplay --speed 100000', {}],
    ['tplay --idle-time-limit 10ms', {}],
    ['tplay', { idle_time_limit: 0.01 }],
  ])('%s %j writes an hour to a pipe, and nothing else', async ([line, header], { sh }) => {
    expect(await sh.out(line, cast([...letters(0, HOUR), [HOUR, 'i', 'typed']], header))).toBe('ab');
  });

  test('never writes an event early', async ({ sh }) => {
    const started = performance.now();
    await sh.out('tplay --speed 2', cast(letters(0, 2)));
    expect(performance.now() - started).toBeGreaterThan(1000);
  });

  test('space pauses and goes on, with the stream on standard input', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    sh.write('in', cast(Array.from({ length: 10_000 }, (_, at) => [at / 50, 'o', `\r${at}`])));
    terminal.enter('cat in | tplay');
    await terminal.sees(/^\d+$/);
    terminal.type(' ');
    const isStill = async () => {
      const before = terminal.text();
      await new Promise((resolve) => setTimeout(resolve, 500));
      return terminal.text() === before;
    };
    await eventually(isStill).toBe(true);
    terminal.type(' ');
    await eventually(isStill).toBe(false);
    terminal.type('q');
    await terminal.sees(/^\d+\nstatus=0/);
  });

  test.for(['q', '\x03'])(
    '%j leaves the terminal as it was, with no answer to a query at the prompt',
    async (key, { sh }) => {
      const terminal = await openTerminal(sh);
      sh.write(
        'in',
        cast([
          [0, 'o', '\x1b[?1049h\x1b[?1000h\x1b[31m\x1b[6nplaying'],
          [HOUR, 'o', 'late'],
        ]),
      );
      terminal.enter('stty -g > before; tcat in | tplay');
      await terminal.sees('playing');
      terminal.type(key);
      await terminal.sees(/outer>$/);
      terminal.enter('stty -g > after');
      await eventually(() => sh.read('after')).toBe(sh.read('before'));
      expect(terminal.xterm.buffer.active.type).toBe('normal');
      expect(terminal.xterm.modes.mouseTrackingMode).toBe('none');
      expect(terminal.received).not.toContain('\x1b[6n');
    },
  );
});
