import { describe, expect } from 'vitest';
import { ReportSieve } from '../../lib/record/hooks/reports.js';
import { eventually } from '../support/eventually.js';
import { cast, outputOf, parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const reports = (events) => events.filter((event) => event[1] === 'c').map((event) => event[2]);
const commands = (events) => reports(events).filter((text) => !text.startsWith('prompt'));

/** Types each line at a prompt of its own, and then ends the shell. */
async function take(sh, shell, lines, options = '') {
  const job = sh.start(`trec --commands ${options} -- ${shell}`);
  const drawn = shell === 'fish' ? /"c", "prompt[^]*?[>#] / : /"c", "prompt[^]*?\[\?2004h/;
  let prompts = 0;
  for (const line of [...lines, 'exit']) {
    prompts++;
    await eventually(() => job.stdout.split(drawn).length).toBeGreaterThan(prompts);
    job.stdin.write(`${line}\r`);
  }
  return parseCast((await job.done).stdout).events;
}

describe.each([
  ['bash', '.bashrc'],
  ['bash -l', '.bash_profile'],
  ['bash --rcfile mine', 'mine'],
  ['bash --norc', undefined],
  ['zsh', '.zshrc'],
  ['zsh -f', undefined],
  ['fish', '.config/fish/config.fish'],
])('%s', (shell, file) => {
  test('reports commands, reads its files and passes nothing on', async ({ sh, needs }) => {
    needs(shell.split(' ')[0]);
    sh.write('sub/file', '');
    sh.write('.local/share/fish/generated_completions/none', '');
    for (const name of file ? [file] : ['.bashrc', '.zshenv', '.zshrc']) sh.write(name, 'export MINE=read\n');
    const status = `echo "é%41 ${shell === 'fish' ? '$status' : '$?'}"`;
    const events = await take(sh, shell, ['env >env', '', 'cd sub', 'sh -c "exit 3"', status]);
    expect(commands(events).slice(0, 9)).toEqual([
      ...['run env >env', 'done 0', 'run cd sub', 'done 0', 'run sh -c "exit 3"', 'done 3'],
      ...[`run ${status}`, 'done 0', 'run exit'],
    ]);
    expect(reports(events)).toContainEqual(expect.stringMatching(/^prompt \/.*\/sub$/));
    const run = events.findIndex((event) => event[2] === `run ${status}`);
    expect(outputOf(events.slice(run))).toContain('é%41 3\r\n');
    expect(outputOf(events)).not.toMatch(/[\x1e\x1f]|__termpipe/);
    expect(sh.read('env')).not.toMatch(/__termpipe|TERMPIPE_HOOKS|^(ZDOTDIR|ENV|PROMPT_COMMAND)=/m);
    expect(sh.read('env').includes('MINE=read')).toBe(file !== undefined);
  });
});

test.for([
  `PROMPT_COMMAND='PS1="[$?] "; PS0='`,
  `PROMPT_COMMAND+=('PS1="[$?] "' true)`,
  `export PROMPT_COMMAND='PS1="[$?] "'"\${PROMPT_COMMAND:+; $PROMPT_COMMAND}"; : >~/.bashrc`,
  `set -ua; PS1='[$?] '`,
])('bash keeps the status for %s', async (rc, { sh }) => {
  sh.write('.bashrc', rc);
  const events = await take(sh, 'bash', ['(exit 4)', '. ~/.bashrc; false']);
  expect(commands(events)).toEqual(['run (exit 4)', 'done 4', 'run . ~/.bashrc; false', 'done 1', 'run exit']);
  expect(outputOf(events)).toContain('[4] ');
});

test.for(['bash --norc', 'zsh -f'])('a trace in %s shows no hook', async (shell, { sh, needs }) => {
  needs(shell.split(' ')[0]);
  const events = await take(sh, shell, ['set -x', 'false']);
  expect(commands(events)).toContain('done 1');
  expect(outputOf(events)).not.toContain('__termpipe');
});

test('bash gives no text that its history does not vouch for', async ({ sh }) => {
  sh.write('.bashrc', 'HISTCONTROL=ignorespace');
  const events = await take(sh, 'bash', [': a', ' : b', 'if :\rthen :; fi', ': "c\rd"', 'set +o history', ': e']);
  const runs = commands(events).filter((text) => text.startsWith('run'));
  expect(runs).toEqual(['run : a', 'run', 'run', 'run : "c\nd"', 'run set +o history', 'run', 'run']);
});

test.for(['-- sh -c "echo hi"', '-- bash -c "echo hi"'])('%s is recorded, with a word', async (rest, { sh }) => {
  const { stdout, stderr } = await sh.run(`trec --commands ${rest}`);
  expect(stderr).toMatch(/^trec: .*--commands has no effect.*\n$/);
  expect(outputOf(parseCast(stdout).events)).toBe('hi\r\n');
});

test('a pause hides commands, and what is typed in it', async ({ sh }) => {
  const terminal = await openTerminal(sh);
  terminal.enter(`PS1='in> ' trec --commands a.cast -- bash --norc`);
  await terminal.sees(/in>$/);
  terminal.type('\x1cpecho hidden\r');
  await terminal.sees(/^hidden\nin>$/m);
  terminal.type(': hidden');
  await terminal.sees(/: hidden$/);
  terminal.type('\x1cp\rexit\r');
  await terminal.sees(/status=0/);
  expect(commands(parseCast(sh.read('a.cast')).events)).toEqual(['run', 'done 0', 'run exit']);
  expect(terminal.received).not.toContain('\x1e');
});

test('reports come out wherever a read ends, and only with the key', () => {
  const bytes = Buffer.from('a\x1eKEYrun é%0A\x1fb\x1eKEZdone 0\x1f\x1eKEYrun cut\r\n\x1eK');
  for (let size = 1; size <= bytes.length; size++) {
    let seen = '';
    const pass = (part) => (seen += part.toString());
    const sieve = new ReportSieve('KEY', (text) => pass(`<${text}>`));
    for (let at = 0; at < bytes.length; at += size) sieve.push(bytes.subarray(at, at + size), pass);
    sieve.end(pass);
    expect(seen).toBe('a<run é\n>b\x1eKEZdone 0\x1f<run>\r\n\x1eK');
  }
});

test.for(['bash', 'zsh', 'fish'])('tscript reports from %s, but not what it filters', async (shell, { sh, needs }) => {
  needs(shell);
  const filters = [{ filter_id: 'RegexReplacementFilter', regex: 'private', replacement: 'x' }];
  sh.write('a.json', JSON.stringify({ shell, actions: ['false', 'echo private'], filters }));
  expect(commands(await sh.events('tscript --fast a.json'))).toEqual(['run false', 'done 1', 'run', 'done 0']);
});

test.for(['bash', 'zsh', 'fish'])('tcommands lists what %s reported', async (shell, { sh, needs }) => {
  needs(shell);
  sh.write('.zshrc', '');
  sh.write('.local/share/fish/generated_completions/none', '');
  const events = await take(sh, shell, ['cd /', '', 'false']);
  const lines = (await sh.out('tcommands --json --failed', cast(events))).trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))[0]).toMatchObject({ number: 2, command: 'false', status: 1, cwd: '/' });
});

const SECRET = `ghp_${'a1B2c3D4e5F6'.repeat(3)}`;

test('trec --redact covers commands', async ({ sh }) => {
  const events = await take(sh, 'bash --norc', [`: ${SECRET}`], '--redact');
  expect(commands(events)[0]).toMatch(/^run : /);
  expect(commands(events)[0]).not.toContain(SECRET);
});

describe('other commands', () => {
  const events = [
    [0, 'c', 'prompt /'],
    [0, 'o', '$ a\r\n'],
    [1, 'c', `run a ${SECRET}`],
    [3, 'c', 'done 0'],
    [4, 'o', 'b'],
    [5, 'x', '0'],
  ];
  const marked = cast(events);
  const plain = cast(events.filter((event) => event[1] !== 'c'));

  test.for(['tminimum 6', 'tmaximum 2', 'tquantize 1 3 9', 'tspeed 2', 'tdelete 0', 'tdelete 1', 'treplace 1 z'])(
    '%s acts as without them, and keeps them in place',
    async (filter, { sh }) => {
      const result = await sh.events(filter, marked);
      expect(result.filter((event) => event[1] !== 'c')).toEqual(await sh.events(filter, plain));
      expect(reports(result)).toEqual(reports(events));
    },
  );

  test.for(['tstatus', 'tshow'])('%s passes them by', async (line, { sh }) => {
    expect(await sh.out(line, marked)).toBe(await sh.out(line, plain));
  });

  test('tredact covers them', async ({ sh }) => {
    expect(await sh.out('tredact', marked)).not.toContain(SECRET);
  });

  test.for(['--strict', '--to ttyrec'])('tconvert %s drops them, with a word', async (option, { sh }) => {
    const { stdout, stderr } = await sh.run(`tconvert ${option}`, marked);
    expect(stdout).not.toContain('prompt');
    expect(stderr).toContain('commands');
  });

  test('tcompare sees no difference', async ({ sh }) => {
    sh.write('a.cast', marked);
    sh.write('b.cast', plain);
    expect((await sh.run('tcompare a.cast b.cast')).status).toBe(0);
  });

  test('treplay is not disturbed', async ({ sh }) => {
    const events = await take(sh, 'bash --norc', ['false'], '--stdin');
    sh.write('a.cast', cast(events, { termpipe: { start: ['bash', '--norc'] } }));
    expect((await sh.run('treplay a.cast')).status).toBe(0);
  });

  test('asciinema plays them', async ({ sh, needs }) => {
    needs('asciinema');
    sh.write('a.cast', marked);
    expect(outputOf(await sh.events('trec -- asciinema play -s 100 a.cast'))).toMatch(/^\$ a\r+\nb$/);
  });
});
