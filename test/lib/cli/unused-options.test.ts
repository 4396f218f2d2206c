import { describe, expect } from 'vitest';
import { cast, letters, test } from '../../support/shell.js';

const INPUT = cast([...letters(0), [0.01, 'x', '0']], { command: 'printf a' });

describe.concurrent('an option that cannot act', () => {
  test.for([
    ['tcat --geometry 9x9 --cols 5 --rows 5 in', 'geometry'],
    ['tcat --log-in in2 in', 'log-in'],
    ['tcat --from raw --timing in2 in', 'timing'],
    ['tconvert --to ttyrec --strict in -o out', 'strict'],
    ['theader --set title=a --unset title in', 'unset title'],
    ['tgrep -lc a in', 'count'],
    ['tplay --no-delay --speed 2 in', 'speed'],
    ['tplay --status in', 'status'],
    ['tredact --fixed -i in', 'fixed'],
    [`tscript --check --fast <(echo 'actions: [ls]')`, 'fast'],
    ['treplay --record --tap in', 'tap'],
    ['treplay -k 1 --real-time in', 'real-time'],
    ['trender-png --title T in -o out', 'title'],
    ['trender-gif --title T in -o out', 'title'],
    ['trender-svg --at 0 --hold 0 in', 'hold'],
    ['trender-text --theme nord in', 'theme'],
    ['trender-text --screen --alt-screen in', 'alt-screen'],
    ['trender-html --player --screen in', 'screen'],
    ['trender-html --start-at 0 in', 'start-at'],
    ['trender-html --title T in', 'title'],
    ['trec --overwrite -c true', 'overwrite'],
    ['trec -a --title T in -c true', 'title'],
    ['trec -a --to v3 in -c true', 'to'],
    ['trec -B log -I keys -T timing -c true', 'log-in'],
    ['trec --prefix-key ^A -c true', 'prefix-key'],
  ])('%s', async ([line, name], { sh }) => {
    sh.write('in', INPUT);
    expect(await sh.run(line)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        `^${line.split(' ')[0]}: (in: )?--${name} has no effect.*\n(.*(left out|redacted).*\n)?$`,
      ),
    });
  });

  test.for([
    'trender-png --window --title T in -o out',
    'trender-html --page --title T --theme nord in',
    'trender-text -f html --theme nord in',
    'trender-text --quiet --theme nord in',
  ])('%s gets no warning', async (line, { sh }) => {
    sh.write('in', INPUT);
    expect(await sh.run(line)).toMatchObject({ status: 0, stderr: '' });
  });
});
