import { expect } from 'vitest';
import { COMMANDS } from '../support/commands.js';
import { eventually } from '../support/eventually.js';
import { cast, letters, outputOf, test } from '../support/shell.js';

const INPUT = cast(letters(1, 2, 3, 4, 5, 6, 7, 8).toSpliced(3, 0, [4, 'm', 'four']));

test.for([
  ['-s 1 -e 2 -s 3 -e 4', 'bdefgh'],
  ['-s 3 -e 4 -s 1 -e 2', 'bdefgh'],
  ['-s 1 -e 2 -s 5', 'bcd'],
  ['-e 2 -s 1', 'bcdefgh'],
  ['-e 2 -s 5 -e 7', 'bcdgh'],
  ['-e 2 -s 1 -e 6 -s 5', 'bcdfgh'],
  ['-e 2 -s 3 -e 6 -s 7', 'bf'],
  ['-s 1 -s 5 -e 2 -e 6', 'bcdfgh'],
  ['-s 2 -s 2 -e 8', 'ah'],
  ['-s end-1 -e end -s marker:four -e 5 -s 25% -e 0:03', 'acefh'],
])('tcut %s', async ([options, left], { sh }) => {
  expect(outputOf(await sh.events(`tcut ${options}`, INPUT))).toBe(left);
});

test.for([
  ['-s 1 -s 5 -e 6', 'which -s goes with which -e'],
  ['-e marker:four -s 1 -e 6 -s marker:four', 'which -s goes with which -e'],
  ['-e 2 -s 5', 'is after the end'],
  ['-s 1 -e 2 -s 5 -e 4', 'is after the end'],
  ['-s 1 -e 2 -s marker:five', "no marker 'five'"],
])('tcut %s is refused', async ([options, message], { sh }) => {
  expect(await sh.run(`tcut ${options}`, INPUT)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('every command with a range takes several', () => {
  const ranged = COMMANDS.filter(([, { args }]) => 'start' in args && 'end' in args);
  expect(new Set(ranged.flatMap(([, { args }]) => [args.start.again, args.end.again]))).toEqual(new Set(['taken']));
});

test('tshow lists each range', async ({ sh }) => {
  expect((await sh.out('tshow -s 7 -s 7 -e 8 -s 1 -e 2', INPUT)).match(/'.'/g)).toEqual(["'a'", "'g'"]);
});

test('tcopy writes each range as it comes, and ends with the last while its input is open', async ({ sh }) => {
  const job = sh.start('tcopy -s 1 -e 2 -s 3 -e 4');
  job.stdin.write(cast(letters(1, 2)));
  await eventually(() => job.stdout).toContain('"a"');
  job.stdin.write('[3, "o", "c"]\n[4, "o", "d"]\n');
  expect((await job.done).stdout).toMatch(/"a"\]\n\[1.0, "o", "c"\]\n$/);
});

test('of an option given twice the last counts, with a warning if they differ', async ({ sh }) => {
  expect(await sh.run('tshow -l 5 --lines 1', INPUT)).toMatchObject({
    status: 0,
    stdout: "  1.000│ 1.00│ 'a'\n",
    stderr: 'tshow: --lines was given different values; only the last counts\n',
  });
  expect((await sh.run('tshow -l 1 --lines 1 -p -p', INPUT)).stderr).toBe('');
});

test.for(['tcat -i a -i b', 'trender-text --at 1 --at 2'])('%s is refused', async (line, { sh }) => {
  expect(await sh.run(line, INPUT)).toMatchObject({ status: 2, stderr: expect.stringContaining('takes only one') });
});

test('tmark deletes several labels', async ({ sh }) => {
  expect(await sh.out('tmark 1 a | tmark 2 b | tmark --delete a --delete four | tmark --list', INPUT)).toBe('2.0\tb\n');
});

test('a range that starts after the end gets a warning', async ({ sh }) => {
  expect(await sh.run('tspeed 2 -s 1 -e 2 -s 100', INPUT)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/from 100.* ends at 8/),
  });
});
