import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findTurns } from '../../../lib/shell/find-turns.js';
import { Event } from '../../../lib/stream/event.js';
import { anySizes, chop } from '../../support/recordings.js';
import { outputOf } from '../../support/shell.js';
import { commandsOf, turnsOf } from '../../support/found-turns.js';

const ON = '\x1b[?2004h';
const OFF = '\x1b[?2004l';
const FRESH_ROW = `\x1b[1m\x1b[7m%\x1b[27m\x1b[1m\x1b[0m${' '.repeat(59)}\r \r`;
const ZSH = '\r\x1b[0m\x1b[27m\x1b[24m\x1b[J';
const osc = (content) => `\x1b]${content}\x07`;

/** Events a second apart. Text is output, and `{ c: text }` is an event of another code. */
const session = (...items) =>
  items.flat().map((item, at) => [at + 1, ...(typeof item === 'string' ? ['o', item] : Object.entries(item)[0])]);
const turns = (...items) => turnsOf(session(...items));
const commands = (...items) => commandsOf(turns(...items));

const bash = (line, output = '', prompt = '$ ') => [`${ON}${prompt}`, ...line, `\r\n${OFF}\r${output}`];
const zsh = (line, output = '') => [`${FRESH_ROW}${ZSH}% \x1b[K${ON}`, ...line, `${OFF}\r\r\n${output}`];
const typed = (line, output = '', prompt = '$ ') => [prompt, ...line, `\r\n${output}`];
const marked = (line, run, done) => [`${osc('133;A')}$ ${osc('133;B')}`, ...line, `\r\n${run}out\r\n${done}`];

describe('our own events', () => {
  const told = (line, status) => [{ c: 'prompt /a' }, ...bash(line), { c: `run ${line}` }, { c: `done ${status}` }];

  test('give the line, status and directory', () => {
    expect(turns({ c: 'prompt /a b' }, '? ', '!!', '\r\n', { c: 'run ls -l' }, 'x\r\n', { c: 'done 2' })).toMatchObject(
      [{ command: 'ls -l', status: 2, cwd: '/a b', evidence: 'events', parts: { typing: '!!\r\n', output: 'x\r\n' } }],
    );
  });

  test('a line that is not run is empty or abandoned, unless it is a comment', () => {
    const found = turns(...['', 'ls', '# hi'].flatMap((line) => [{ c: 'prompt /' }, zsh(line)]), { c: 'prompt /' });
    expect(found.map(({ kind }) => kind)).toEqual(['empty', 'abandoned', 'command', 'unfinished']);
  });

  test('a nested shell has commands of its own, which do not take the outer status', () => {
    const found = turns(
      told('ssh far', 0).slice(0, -1),
      bash('exit', '', 'me@far:~$ '),
      { c: 'done 9' },
      told('ls', 1),
    );
    expect(found).toMatchObject([
      { command: 'ssh far', status: undefined },
      { command: 'exit', status: undefined, cwd: undefined, evidence: 'paste' },
      { command: 'ls', status: 1 },
    ]);
  });

  test('a recording that a command plays is its output', () => {
    const played = [bash('ls'), marked('pwd', osc('133;C'), osc('133;D;5'))].flat();
    expect(turns(told('tplay a', 0).slice(0, -1), played, { c: 'done 0' })).toMatchObject([
      { command: 'tplay a', status: 0 },
    ]);
  });
});

describe('marks', () => {
  test.each([
    [osc('133;C'), 'shown'],
    [osc('133;C;cmdline_url=echo%20%C3%A9%3B'), 'echo é;'],
    [osc(String.raw`133;C;cmdline=echo\ a\;b`), 'echo a;b'],
    [osc(String.raw`133;C;cmdline=$'a\n\303\251'`), 'a\né'],
    [osc(String.raw`633;E;a\x3b b\\x41;nonce`) + osc('633;C'), String.raw`a; b\x41`],
    [osc('1337;SetUserVar=WEZTERM_PROG=bHM=') + osc('133;C'), 'ls'],
  ])('%j gives the line', (run, line) => {
    expect(commands(marked('shown', run, ''))).toEqual([line]);
  });

  test.each([
    ['133;D;130;aid=1', 130],
    ['633;D;0', 0],
    ['133;D', undefined],
    ['133;D;aid=7', undefined],
  ])('%s gives the status %s', (done, status) => {
    expect(turns(marked('ls', osc('133;C'), osc(done)))).toMatchObject([{ status, evidence: 'marks' }]);
  });

  test.each(['7;file://h/a%20b', '7;kitty-shell-cwd://h/a b', '1337;CurrentDir=/a b', '633;P;Cwd=/a b'])(
    '%s gives the directory',
    (mark) => expect(turns(osc(mark), marked('ls', osc('133;C'), ''))).toMatchObject([{ cwd: '/a b' }]),
  );

  test('a status after an empty line is not the last command’s', () => {
    const found = turns(marked('ls', osc('133;C'), osc('133;D;1')), `${osc('133;A')}$ `, `\r\n${osc('133;D;0')}`);
    expect(found.map(({ status }) => status)).toEqual([1, undefined]);
  });

  test('a prompt that is redrawn, or shown before the shell is ready, is one turn', () => {
    const early = `${osc('133;A')}% `;
    const found = turns(early, `\r${FRESH_ROW}${ZSH}${early}`, 'l', `\r${early}ls`, `\r\n${osc('133;C')}`);
    expect(found).toMatchObject([{ command: 'ls', prompt: { offset: 0 } }]);
  });

  test('a command with no output stands where only prompts are marked', () => {
    expect(commands(osc('133;A'), bash('cd'), osc('133;A'), bash('ls', 'a'))).toEqual(['cd', 'ls']);
  });

  test('continuation prompts are left out', () => {
    const more = `\r\n${osc('133;A;k=s')}> ${osc('133;B')}`;
    expect(commands(marked(['echo "a', more, 'b"'], osc('133;C'), ''))).toEqual(['echo "a\nb"']);
  });
});

describe('bracketed paste', () => {
  test('a prompt takes in what prepares for it, and leaves a command its title', () => {
    const found = turns(zsh('true', osc('2;true')), zsh('ls', 'a\r\n'));
    expect(found.map(({ parts }) => parts.output)).toEqual([osc('2;true'), 'a\r\n']);
    expect(turns(bash('ls', `a\x1b[0m${osc('0;~')}`), bash('ls'))[1].parts.prompt).toBe(`${osc('0;~')}${ON}$ `);
  });

  test('zsh without its move to a fresh row still has both rows of its prompt', () => {
    const prompt = `${ZSH}top\r\n% \x1b[K${ON}`;
    expect(turns('hello\r\n', prompt, 'ls', `${OFF}\r\r\n`)[0].parts.prompt).toBe(prompt);
  });

  test('a prompt that grows before the first key', () => {
    expect(commands(`${FRESH_ROW}➜ a \x1b[K${ON}`, '\r➜ a git:(b) ', 'l', 's', `${OFF}\r\r\n`)).toEqual(['ls']);
  });

  test('a prompt that shrinks after Enter', () => {
    const shrunk = `${OFF}\r\x1b[A\x1b[J❯ ls -l\x1b[K\r\r\na\r\n`;
    const found = turns(`${FRESH_ROW}top\r\n~ here: \x1b[K${ON}`, 'ls', ' -l', shrunk);
    expect(found).toMatchObject([{ command: 'ls -l', parts: { output: 'a\r\n' } }]);
  });

  test('a prompt that is longer than a row', () => {
    expect(commands(bash('ls', '', `me@host:${'/deep'.repeat(14)}$ `))).toEqual(['ls']);
  });

  test('a search of the history is typing', () => {
    const search = ['\r\r\nbck-i-search: _\x1b[A\x1b[13D', 'ls\x1b[1B\r\x1b[K\x1b[A\x1b[4C'];
    expect(turns(zsh(search))).toMatchObject([{ command: 'ls', parts: { typing: expect.stringMatching(/search/) } }]);
    expect(commands(bash(["\r(reverse-i-search)`': ", "\b\b\bl': ls", '\r\x1b[K$ ls']))).toEqual(['ls']);
  });

  test('a list of completions', () => {
    expect(commands(bash(['ls a', '\r\nab  ac\r\n$ ls a', 'b']))).toEqual(['ls ab']);
  });

  test('a here-document', () => {
    expect(commands(bash('cat <<E'), bash('  a', '', '> '), bash('E', 'a\r\n', '> '))).toEqual(['cat <<E\n  a\nE']);
  });

  test('a line that was typed ahead', () => {
    const found = turns(bash('sleep 1'), `${ON}$ ls\r\n${OFF}\r`);
    expect(found[1]).toMatchObject({ command: 'ls', parts: { prompt: `${ON}$ `, typing: 'ls\r\n' } });
  });

  test('interpreters, questions and full-screen programs have no commands', () => {
    const editor = [`\x1b[?1049h${ON}`, ...typed('ls'), `${OFF}\x1b[?1049l`];
    const inner = [bash('1 + 1', '2\r\n', '>>> '), bash('yes', '', 'Sure? '), editor].flat();
    expect(commands(bash('python3', 'Python\r\n'), inner, bash('ls'))).toEqual(['python3', 'ls']);
  });

  test('a program that leaves it on does not hide the next prompt', () => {
    expect(turns(bash('app'), `${ON}ask: `, 'a\r\n', bash('ls'))[1].parts.prompt).toBe(`${ON}$ `);
  });

  test('Ctrl-C in zsh shows in the input, or by a missing title', () => {
    expect(commands(zsh(['ls', { i: '\x03' }]), zsh('pwd'))).toEqual(['pwd']);
    expect(commands(zsh('cd', osc('2;cd')), zsh('ls'), zsh('pwd'))).toEqual(['cd', 'pwd']);
  });

  test('a shift or a quoted << opens no here-document', () => {
    expect(commands(zsh('a=$((1<<b))'), zsh('a="<<b"'), zsh('ls'))).toHaveLength(3);
  });

  test('the end of input is no empty line', () => {
    expect(turns(`${ON}$ `, `${OFF}\r\r\nexit\r\n`)).toMatchObject([{ kind: 'unfinished' }]);
  });

  test('a turn is given as soon as the next prompt waits', () => {
    const step = findTurns({ width: 60, height: 24 });
    const out = [];
    for (const [time, code, text] of session(bash('ls'), `${ON}$ `, 'p'))
      step.event(Event.of(time * 1e6, code, text), out);
    expect(commandsOf(out)).toEqual(['ls']);
  });
});

describe('the screen', () => {
  test('imitated typing, whose first key comes with the prompt', () => {
    expect(turns('\x1b[2J', '\x1b[32m$\x1b[0m l', 's', '\r\na\r\n')).toMatchObject([
      { evidence: 'screen', parts: { prompt: '\x1b[32m$\x1b[0m ', typing: 'ls\r\n', output: 'a\r\n' } },
    ]);
  });

  test('a prompt that is typed too', () => {
    expect(turns(...'$ ls', '\r\n')).toMatchObject([{ parts: { prompt: '$ ', typing: 'ls\r\n' } }]);
  });

  test.each(['➜ ', '> ', 'my own demo $ '])('%j with the first key', (prompt) => {
    const line = [`${prompt}l`, ...'s -l', '\r\na\r\n'];
    expect(commands(line, line)).toEqual(['ls -l', 'ls -l']);
  });

  test('a line that goes on after a backslash', () => {
    expect(commands(typed('ls \\'), typed('-l', 'a\r\n', '  '), typed('pwd'))).toEqual(['ls \\\n  -l', 'pwd']);
  });

  test('a path of Windows does not go on', () => {
    expect(commands(typed('cd a\\', '', 'C:\\>'), typed('dir', '', 'C:\\a>'))).toEqual(['cd a\\', 'dir']);
  });

  test('an interpreter that shows a directory is no shell', () => {
    expect(commands(bash('ftp'), typed('get', 'a\r\n', 'far:/pub> '), bash('ls'))).toEqual(['ftp', 'ls']);
  });

  test('commands that are printed whole, but not those that output quotes', () => {
    expect(commands('$ ls\r\na\r\n$ pwd\r\n/\r\n')).toEqual(['ls', 'pwd']);
    expect(commands('  $ ls\r\n', 'a\r\n')).toEqual(['ls']);
    expect(commands('Usage:\r\n  $ tool run\r\nmore\r\n')).toEqual([]);
    expect(commands(`${'text\r\n'.repeat(9)}❯ said earlier\r\nmore\r\n`)).toEqual([]);
    expect(commands(typed('cat README', '$ make\r\n$ '), 'l', 's', '\r\n')).toEqual(['cat README', 'ls']);
  });

  test('an unusual prompt counts once it recurs, and a question never does', () => {
    expect(commands(typed('ls', 'a\r\n', '(x) '))).toEqual([]);
    expect(commands(typed('ls', 'a\r\n', '(x) '), '(x) ')).toEqual(['ls']);
    expect(commands(typed('12', 'Right\r\n', 'Answer: '), typed('13', 'No\r\n', 'Answer: '))).toEqual([]);
  });

  test('a list of completions does not enter the line', () => {
    expect(commands('$ ', ...'ls a', '\r\nab  ac\r\n$ ls a', 'b', '\r\n')).toEqual(['ls ab']);
  });

  test('a prompt takes in its upper row, and not a spinner that it replaces', () => {
    expect(turns('hi\r\n', typed('ls', '', 'me@host ~/a\r\n$ '))[0].parts.prompt).toBe('me@host ~/a\r\n$ ');
    expect(turns('wait ', '\r\x1b[K', typed('ls'))[0].parts.prompt).toBe('$ ');
  });

  test('a pattern replaces the guessing', () => {
    const events = session(typed('ls', '', 'say: '), typed('pwd'), 'say: whole\r\n');
    expect(commandsOf(turnsOf(events, { prompt: /^say: /g }))).toEqual(['ls', 'whole']);
  });
});

describe('whatever the output', () => {
  const pieces = [
    ON,
    OFF,
    FRESH_ROW,
    ZSH,
    '$ ',
    '> ',
    'ls',
    '"',
    '\\',
    '^C',
    '\r\n',
    '\r\n',
    '\r',
    '\b',
    '日😀',
    '\x1b[K',
  ];
  const others = [
    '\x1b[A',
    '\x1b[2J',
    '\x1b[?1049h',
    '\x1b[?1049l',
    ...['A', 'B', 'C', 'D;1'].map((mark) => osc(`133;${mark}`)),
  ];
  const anyItem = fc.oneof(
    {
      weight: 9,
      arbitrary: fc.string({ unit: fc.constantFrom(...pieces, ...pieces, ...others), minLength: 1, maxLength: 4 }),
    },
    fc.constantFrom({ c: 'prompt /' }, { c: 'run ls' }, { c: 'done 0' }, { r: '20x5' }),
  );
  const anySession = fc.array(anyItem, { maxLength: 30, size: 'max' }).map(session);

  test('turns tile it to its end, with their points in order', () => {
    fc.assert(
      fc.property(anySession, (events) => {
        const found = turnsOf(events);
        const offsets = found.flatMap((turn) =>
          [turn.prompt, turn.typing, turn.output, turn.end].map(({ offset }) => offset),
        );
        expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
        const output = outputOf(events);
        expect(found.flatMap(({ parts }) => Object.values(parts)).join('')).toBe(output.slice(offsets[0] ?? Infinity));
      }),
      { numRuns: 150 },
    );
  });

  test('chunking never changes the turns', () => {
    fc.assert(
      fc.property(anySession, anySizes, (events, sizes) => {
        const chopped = events.flatMap(([time, code, text]) =>
          code === 'o' ? chop([...text], sizes).map((piece) => [time, code, piece.join('')]) : [[time, code, text]],
        );
        expect(turnsOf(chopped)).toEqual(turnsOf(events));
      }),
      { numRuns: 150 },
    );
  });
});

test('a line feed onto the rest of a long line is no Enter', () => {
  const line = `echo ${'long '.repeat(13)}line`;
  expect(commands(typed('ls'), '$ ', `${line}\x1b[A\r\r\n\x1b[16C`, '\r\nout\r\n', typed('ls'), '$ ')).toEqual([
    'ls',
    line,
    'ls',
  ]);
});
