// Real shells, typed at sloppily, and then cut by command and tidied.
import { describe, expect } from 'vitest';
import { readRecording } from '../../lib/formats/open.js';
import { renderText } from '../../lib/library/renderers.js';
import { iterate } from '../support/recordings.js';
import { AT_PROMPT, entering, recordSession } from '../support/shell-sessions.js';
import { cast, outputOf, parseCast, test } from '../support/shell.js';

const LONG = `echo ${'long '.repeat(13)}line`;

const SLOPPY = [
  ...entering('echo first'),
  ...entering('gti status'),
  ['\r', AT_PROMPT],
  ['ehco QQ', /QQ$/],
  ['\x7f'.repeat(6), /e$/],
  ...entering('cho 日本 two'),
  ['rm -r ZZ', /ZZ$/],
  ['\x03', AT_PROMPT],
  ...entering(LONG),
  ...entering('seq 3'),
  ['\x1b[A', /seq 3$/],
  ['\x1b[A', /line$/],
  ['\x1b[B', /seq 3$/],
  ['\r', AT_PROMPT],
];

const linesOf = async (text) =>
  (await renderText(await readRecording(iterate([Buffer.from(text)])))).split('\n').filter(Boolean);

const commandsOf = async (sh, line) =>
  (await sh.out(`${line} | tcommands --json`))
    .trim()
    .split('\n')
    .map((row) => JSON.parse(row));

/** The lines that are missing from `after`, which must be all that differs. */
function removedFrom(before, after) {
  let at = 0;
  const removed = before.filter((line) => line !== after[at] || ++at < 0);
  expect(after.slice(at)).toEqual([]);
  return removed.filter((line) => !line.startsWith('in ')).map((line) => line.replace(/^[$❯] ?| *\[right\]$/g, ''));
}

describe.concurrent('real shells', () => {
  test.for(
    ['bash', 'zsh', 'fish'].flatMap((shell) => [
      [shell, 'plain', 'asciinema'],
      [shell, 'elaborate', 'asciinema'],
      [shell, 'plain', 'trec --commands'],
      [shell, 'elaborate', 'trec --commands'],
    ]),
  )('%s, %s prompt, by %s', async ([shell, prompt, recorder], { sh, needs }) => {
    needs(shell, 'asciinema');
    await recordSession(sh, { shell, prompt, recorder, rows: 12 }, SLOPPY);
    const before = await linesOf(sh.read('take.cast'));
    const told = recorder !== 'asciinema';

    const { stderr } = await sh.run('ttidy --failed take.cast -o tidy.cast');
    const removed = removedFrom(before, await linesOf(sh.read('tidy.cast')));
    expect(stderr).toMatch(
      told
        ? /1 empty prompt, 1 abandoned line, 1 failed command \('gti status'\), the final exit; retyped 5/
        : /1 empty prompt.*the final exit; retyped/,
    );
    expect(removed.filter((line) => !/^(|exit|rm -r ZZ.*)$|gti/.test(line))).toEqual([]);
    expect(outputOf(parseCast(sh.read('tidy.cast')).events)).not.toMatch(/QQ|suggested|exit/);
    const kept = (await commandsOf(sh, 'cat tidy.cast')).filter(({ command }) => told || !/gti|ZZ/.test(command));
    expect(kept.map(({ command }) => command)).toEqual(['echo first', 'echo 日本 two', LONG, 'seq 3', 'seq 3']);
    expect(kept.map(({ status }) => status)).toEqual(Array(5).fill(told ? 0 : null));

    const cut = removedFrom(before, await linesOf(await sh.out('tcut --command 1 --command 日本 take.cast')));
    expect(cut).toEqual(['echo first', 'first', 'echo 日本 two', '日本 two']);
  });
});

describe.concurrent('editing by command', () => {
  const mark = (text) => `\x1b]133;${text}\x07`;
  /** A turn as a shell with marks prints it, at whole seconds from `time`. */
  const turn = (time, command, output, status = 0, colour = 32) => [
    [time, 'o', `${mark('A')}\x1b[${colour}m$\x1b[m ${mark('B')}`],
    [time + 1, 'o', command],
    [time + 2, 'o', `\r\n${mark('C')}`],
    [time + 9, 'o', `${output}${mark(`D;${status}`)}`],
  ];
  const TAKE = cast([
    ...turn(0, 'one', '1\r\n'),
    ...turn(10, 'bad', 'no\r\n', 1),
    ...turn(20, 'two', '2\r\n', 0, 31),
    [30, 'x', '0'],
  ]);

  test('a cut takes the time with it, and leaves the statuses and the colour of the prompt right', async ({ sh }) => {
    await sh.out('tcut --command bad -o out.cast', TAKE);
    const { events } = parseCast(sh.read('out.cast'));
    expect((await commandsOf(sh, 'cat out.cast')).map(({ command, status }) => `${command} ${status}`)).toEqual([
      'one 0',
      'two 0',
    ]);
    expect(outputOf(events)).not.toContain('31m');
    expect(events.at(-1)).toEqual([20, 'x', '0']);
  });

  test("zsh's sign of an open line stays with the output that it follows", async ({ sh }) => {
    const prompt = `\x1b[1m\x1b[7m%\x1b[27m\x1b[1m\x1b[0m${' '.repeat(79)}\r \r$ \x1b[?2004h`;
    const turns = [
      ['printf abc', 'abc'],
      ['true', ''],
      ['pwd', '/\r\n'],
    ];
    const take = cast(
      turns.flatMap(([line, output], at) => [
        [3 * at, 'o', prompt],
        [3 * at + 1, 'o', `${line}\x1b[?2004l\r\r\n`],
        [3 * at + 2, 'o', output],
      ]),
    );
    expect(await sh.out('tcut --command 2 | trender-text', take)).toBe('$ printf abc\nabc%\n$ pwd\n/\n');
  });

  test('a prompt that spells out the status of a command that is gone gets a warning', async ({ sh }) => {
    const take = cast([
      [0, 'o', '\x1b]133;A\x07$ \x1b]133;B\x07'],
      [1, 'o', 'gti\r\n\x1b]133;C\x07\x1b]133;D;127\x07'],
      [2, 'o', '\x1b]133;A\x07[127] $ \x1b]133;B\x07'],
      [3, 'o', 'true\r\n\x1b]133;C\x07\x1b]133;D;0\x07'],
    ]);
    expect((await sh.run('tcut --command 1', take)).stderr).toContain('still shows its status of 127');
  });

  test('a copy starts at 0 with its prompt', async ({ sh }) => {
    const events = await sh.events('tcopy --command -2', TAKE);
    expect(events[0][0]).toBe(0);
    expect(await sh.out('trender-text', cast(events))).toBe('$ bad\nno\n');
  });

  test('only the output of a command is hurried', async ({ sh }) => {
    const times = (await sh.events('tspeed 7 --command 2', TAKE)).map(([time]) => time);
    expect(times.slice(0, 8)).toEqual([0, 1, 2, 9, 10, 11, 12, 13]);
    expect(times.at(-1) - times.at(-5)).toBeCloseTo(10);
  });

  test('later output that names a row follows its text', async ({ sh }) => {
    const take = cast([...turn(0, 'one', '1\r\n'), ...turn(10, 'draw', 'wait\r\n\x1b[4;1Hdone\x1b[5;1H')]);
    expect(await sh.out('tcut --command 1 | trender-text', take)).toBe('$ draw\ndone\n');
  });

  test('exact bytes survive in an event that is cut', async ({ sh }) => {
    const bytes = Buffer.from(`\xff\r\n${mark('D;0')}${mark('A')}$ ${mark('B')}`, 'latin1');
    const take = cast([
      ...turn(0, 'one', '').slice(0, 3),
      [3, 'b', bytes.toString('base64')],
      [3, 'o', bytes.toString()],
      ...turn(3, 'two', '2\r\n').slice(1),
    ]);
    const raw = (await sh.run('tcut --command 2 | tconvert --to raw', take)).bytes;
    expect(raw.toString('latin1').replace(/\x1b\].*?\x07/g, '')).toMatch(/one\r\n\xff\r\n$/);
  });

  test('--typing and --pause set the pace, and recorded input is retyped', async ({ sh }) => {
    const [prompt, , ...rest] = turn(0, '', 'a\r\n');
    const take = cast([prompt, [0.5, 'i', 'lx\x7fs'], [0.5, 'o', 'lx\b \bs'], ...rest]);
    const events = await sh.events('ttidy --typing 100ms --pause 1', take);
    expect(events.filter(([, code]) => code === 'i')).toEqual([
      [1, 'i', 'l'],
      [1.1, 'i', 's'],
      [1.2, 'i', '\r'],
    ]);
    expect(events.at(-1)[0]).toBe(8.2);
  });

  test('a line at which something else wrote is left alone, and so is what --keep names', async ({ sh }) => {
    const take = cast([...turn(0, '', '[1]+ Done\r\n'), ...turn(10, 'lx\b \bs', 'a\r\n'), ...turn(20, 'exit', '')]);
    const { stdout, stderr } = await sh.run('ttidy --keep typos,exit', take);
    expect(parseCast(stdout).events).toEqual(parseCast(take).events);
    expect(stderr).toMatch(/removed nothing; left 1 line alone.*\(at \d+\.\ds\)/);
  });

  test.for([
    ['tcut --command 4', 2, 'no command 4'],
    ['tcut --command 0', 2, 'count from 1'],
    ['tcut --command 1 -s 2', 2, 'excludes'],
    ['tcopy --command nothing', 2, 'no command matches'],
    ['tcut --command nothing', 0, 'no command matches'],
    ['ttidy --keep all', 2, 'choose from'],
  ])('%s says what is wrong', async ([line, status, message], { sh }) => {
    expect(await sh.run(line, TAKE)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});
