import { describe, expect } from 'vitest';
import { copy, Player, SECOND } from '../../lib/index.js';
import { eventually } from '../support/eventually.js';
import { eventsOf, recordingOf } from '../support/recordings.js';
import { cast, test } from '../support/shell.js';
import { markedSession } from '../support/turns.js';

const EVENTS = markedSession(['make', 'do\x1b[1mne\r\n'], ['false'], ['ls', 'done\r\n']);
const TAKE = cast(EVENTS);

describe.concurrent('command:N and text:REGEX', () => {
  test.for([
    ['tcut -s command:2 -e command:-1', 'tcut -s 10 -e 20'],
    ["tcopy -s 'text:^done' -e end-5", 'tcopy -s 5 -e 25'],
    ['trender-text --at text:false', 'trender-text --at 11'],
    ['tplay --no-delay --start-at command:-3', 'tplay --no-delay --start-at 0'],
  ])('%s', async ([line, plain], { sh }) => {
    expect((await sh.out(line, TAKE)).replaceAll('9.999999', '10.0')).toBe(await sh.out(plain, TAKE));
  });

  test.for([
    ['command:4', 'no command 4'],
    ['command:-4', 'no command -4'],
    ['command:0', 'names no command'],
    ['text:never', 'never shows'],
    ['text:(', 'not a regular expression'],
  ])('%s is an error', async ([position, message], { sh }) => {
    expect(await sh.run(`tcut -s '${position}'`, TAKE)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('output that came with a prompt stays with its own command', async ({ sh }) => {
    const take = cast([
      [1, 'o', '\x1b[?2004h$ '],
      [2, 'o', 'echo one\r\n\x1b[?2004l\r'],
      [3, 'o', 'on'],
      [3, 'o', 'e\r\n\x1b[?2004h$ '],
      [4, 'o', 'echo two\r\n\x1b[?2004l\r'],
      [5, 'o', 'two\r\n\x1b[?2004h$ '],
      [6, 'o', 'exit\r\n\x1b[?2004l\r'],
    ]);
    expect(await sh.out('tcut -s command:2 -e command:3 | trender-text', take)).toBe('$ echo one\none\n$ exit\n');
  });

  test('a live stream flows once the position is found', async ({ sh }) => {
    const job = sh.start('tcopy -s text:false');
    job.stdin.write(TAKE);
    await eventually(() => job.stdout).toContain('"ls"');
    job.stdin.end('[40,"o","later"]\n');
    expect((await job.done).stdout).toContain('later');
  });

  test('the library takes them', async () => {
    const copied = (start) => eventsOf(copy({ start })(recordingOf(EVENTS, {}, [2])));
    expect(await copied('command:2')).toEqual(
      (await copied(10 * SECOND)).filter(([time, , text]) => time > 0 || !text.includes(';D;')),
    );
    const player = new Player(recordingOf(EVENTS));
    await player.seek('command:-1');
    expect(player.position).toBe(20 * SECOND);
    await player.seek('text:done');
    expect(player.position).toBe(5 * SECOND);
    await expect(player.seek('text:never')).rejects.toThrow('never shows');
    player.stop();
  });
});
