import { describe, expect } from 'vitest';
import { keySequence } from '../../lib/screen/keys.js';
import { outputOf, parseCast, test } from '../support/shell.js';

const script = (actions, rest = {}) => JSON.stringify({ ...rest, actions }, undefined, 1);
const action = (action_id, fields = {}) => ({ action_id, ...fields });

describe.concurrent('tscript', () => {
  test('runs a file of asciinema-scripted, with its comments and filters', async ({ sh }) => {
    sh.write('.bashrc', 'PS1=dirty');
    sh.write(
      'demo.toml',
      `output_file = "out.cast"\nstart_delay = 0.3\ntyping_delay = [0.05, 0.1]\nwith_comments = true\ncomments_at_top = true\ncols = 30\nrows = 6
actions = ["echo set-up", { action_id = "Marker", label = "GO" }, { action_id = "Comment", comment = "Look" },
  { action_id = "Input", text = "echo $((6 * 7))", pre_nl_delay = 1, post_nl_delay = 50 }, { action_id = "Marker", label = "END" }, "exit"]
filters = [{ filter_id = "StartMarkerFilter", start_label = "GO" }, { filter_id = "EndMarkerFilter", end_label = "END" },
  { filter_id = "RegexReplacementFilter", regex = '4(\\d)', replacement = '<\\1>' }, { filter_id = "CommentFilter" }]`,
    );
    await sh.out('tscript --fast demo.toml');
    expect(await sh.out('trender-text --at 0 out.cast; trender-text --screen out.cast')).toBe(
      '             Look\n$ echo set-up\nset-up\n$\n             Look\n$ echo set-up\nset-up\n$ echo $((6 * 7))\n<2>\n$\n',
    );
    const status = JSON.parse(await sh.out('tstatus --json out.cast'));
    expect(status).toMatchObject({
      width: 30,
      height: 6,
      markers: [],
      duration: expect.toSatisfy((time) => time > 12),
    });
  });

  test.for(['', '--fast'])('waits for each command, and for a program that reads %s', async (fast, { sh }) => {
    const settings = { prompt: '> ', typing_delay: 0.001, pre_nl_delay: 0, post_nl_delay: 0 };
    const actions = ['sleep 0.5; echo one', 'x=$(sleep 0.3; echo two); echo $x', 'head -n 1 | tr a-z A-Z', 'three'];
    expect(await sh.out(`tscript ${fast} - | trender-text`, script(actions, settings))).toBe(
      `> ${actions[0]}\none\n> ${actions[1]}\ntwo\n> ${actions[2]}\nthree\nTHREE\n>\n`,
    );
  });

  test('numbers are typed as written, and a Sleep does not cut a command short', async ({ sh }) => {
    sh.write(
      's.yaml',
      'post_nl_delay: 0\nactions: [sleep 0.5; echo done, {action_id: Sleep, seconds: 0.10}, {action_id: Type, text: 1.10}]',
    );
    expect(await sh.out('tscript --fast s.yaml | trender-text')).toBe('$ sleep 0.5; echo done\ndone\n$ 1.10\n');
  });

  test('bare words are typed as written', async ({ sh }) => {
    const words = ['True', '.5', '-007', '0x1F', '.inf', '-0', '~', 'NULL'];
    const lines = [...words, '{action_id: Input, text: null}'].map((word) => `  - ${word}\n`).join('');
    sh.write('s.yaml', `shell: [sed, -n, '']\ntitle: null\nend_delay: .5\nwith_comments: False\nactions:\n${lines}`);
    expect(await sh.out('tscript --fast s.yaml | trender-text')).toBe(`${words.join('\n')}\nnull\n`);
  });

  test('a replacement that misses typed text says so', async ({ sh }) => {
    const filters = [{ filter_id: 'RegexReplacementFilter', regex: 'hunter', replacement: '' }];
    expect((await sh.run('tscript --fast -', script([': hunter'], { filters }))).stderr).toContain('--across');
  });

  test('types any character, even where the locale is C', async ({ sh }) => {
    expect(await sh.out('LC_ALL=C tscript --fast - | trender-text', script(['echo é']))).toBe('$ echo é\né\n$\n');
  });

  test('the seed decides the typing', async ({ sh }) => {
    sh.write('s.json', script([action('Type', { text: 'abcdef' })], { typing_delay: [100, 9000] }));
    const times = async (seed) =>
      (await sh.events(`tscript --fast --seed ${seed} s.json`))
        .filter((event) => /^[a-f]$/.test(event[2]))
        .map(([time]) => time);
    const first = await times(1);
    const again = await times(1);
    const other = await times(2);
    const distance = (a, b) => Math.max(...a.map((time, at) => Math.abs(time - b[at])));
    expect(first.length).toBe(6);
    expect(distance(first, again) < 10).toBe(true);
    expect(distance(first, other) > 10).toBe(true);
  });

  test.for(['', '--fast'])('keys, waits, hiding, resizing, queries and settings %s', async (fast, { sh }) => {
    sh.write(
      'd/keys',
      String.raw`stty raw -echo; printf '\033[?1h\033[6n'; head -c 6 >/dev/null; printf 'ready '; head -c 9 | cat -v; stty sane; echo; stty size`,
    );
    const actions = [
      ...[
        action('Hide'),
        'secret=$NAME; clear',
        action('Show'),
        'sh keys',
        action('Wait', { regex: 'ready $' }),
        action('Resize', { cols: 50, rows: 9 }),
      ],
      ...[
        action('Key', { keys: ['Up', 'F1', 'Ctrl-c', 'Alt+x'] }),
        action('Wait', { settle: 0.2 }),
        action('Sleep', { seconds: 0.1 }),
        'echo $secret',
      ],
      action('Wait', { regex: '^Ada$' }),
    ];
    const settings = {
      shell: 'sh',
      cwd: 'd',
      env: { NAME: 'Ada' },
      typing_delay: 0.01,
      pre_nl_delay: 0,
      post_nl_delay: 0.3,
    };
    sh.write('s.json', script(actions, settings));
    await sh.out(`tscript ${fast} s.json > out`);
    expect(await sh.out('trender-text --screen out')).toMatch(
      /^\$ sh keys\nready \^\[OA\^\[OP\^C\^\[x\n9 50\n\$ echo \$secret\nAda\n/,
    );
    expect(outputOf(parseCast(sh.read('out')).events)).not.toContain('NAME');
  });

  test.for([
    ['bash', 'sleep 0.5; echo finished', { regex: 'finished' }],
    ['sh', 'sleep 0.5; echo finished', { regex: 'finished' }],
    ['bash', 'sleep 0.5; echo finished', { until: 'command' }],
    ['sh', 'sleep 0.5; echo finished', { until: 'command' }],
    ['bash', 'sleep 0.5; echo finished; exit', { until: 'exit' }],
    ['bash', String.raw`printf busy; sleep 0.5; printf '\r\33[Kfinished\n'`, { gone: '^busy' }],
  ])('in %s, after %j, a Wait for %j lasts', async ([shell, line, wanted], { sh }) => {
    const busy = wanted.gone ? [action('Wait', { regex: 'busy|finished' })] : [];
    const input = script([line, ...busy, action('Wait', wanted)], { shell, post_nl_delay: 0 });
    expect(await sh.out('tscript --fast - | trender-text', input)).toMatch(/^finished$/m);
  });

  test.for([
    [{ regex: '^42$', absent: 'false', status: 1 }, 0, /^$/],
    [{ status: 0 }, 1, /the status is 1, not 0/],
    [{ regex: 'false' }, 1, /'false' is not on the screen/],
    [{ absent: '42' }, 1, /'42' is on the screen/],
  ])('Expect %j', async ([wanted, status, message], { sh }) => {
    const input = script([': false', 'sleep 0.2; echo $((6 * 7)); false', action('Expect', wanted)], {
      post_nl_delay: 0,
    });
    expect(await sh.run('tscript --fast -', input)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test('clicks, scrolls and pastes as the program has asked', async ({ sh }) => {
    sh.write('app', String.raw`stty raw -echo; printf '\33[?1000;1006;2004h界 [OK]\r\n'; head -c 62 | cat -v`);
    const actions = [
      ...['sh app OK', action('Click', { regex: 'OK' }), action('Click', { col: 1, row: 1, button: 'right' })],
      ...[action('Scroll', { direction: 'down', col: 2, row: 3 }), action('Paste', { text: 'a\nbc' })],
      action('Wait', { until: 'command' }),
    ];
    expect(await sh.out('tscript --fast - | trender-text', script(actions))).toContain(
      '^[[<0;5;2M^[[<0;5;2m^[[<2;1;1M^[[<2;1;1m^[[<65;2;3M^[[200~a^Mbc^[[201~',
    );
  });

  test('takes in files, and draws its pictures with its looks and filters', async ({ sh }) => {
    sh.write(
      'd/base.yaml',
      'cols: 20\nrows: 9\nrequire: sh\nlooks: {padding: 0, font_size: 10}\nactions: [{action_id: Include, file: more.yaml}]',
    );
    sh.write('d/more.yaml', '- echo $((6 * 7))');
    const actions = [action('Include', { file: 'd/base.yaml' }), action('Screenshot', { file: 's.svg' })];
    const filters = [{ filter_id: 'RegexReplacementFilter', regex: '42', replacement: 'hidden' }];
    await sh.out('tscript --fast - -o a.svg', script(actions, { rows: 4, looks: { line_height: 2 }, filters }));
    for (const name of ['a.svg', 's.svg']) expect(sh.read(name)).toMatch(/viewBox="0 0 120 80".*>hidden</s);
  });

  test('--stdin makes a test for treplay, with what is hidden on request', async ({ sh }) => {
    sh.write(
      's.json',
      script([action('Hide'), 'x=one; clear', action('Show'), 'echo $x $Y', 'cat data'], { env: { Y: 'two' } }),
    );
    sh.write('data', 'three\n');
    expect((await sh.run('tscript --fast --stdin s.json')).stderr).toContain('--with-hidden');
    await sh.out('tscript --fast --stdin --with-hidden s.json -o t.cast && treplay t.cast');
    sh.write('data', 'four\n');
    expect((await sh.run('treplay --timeout 1 t.cast')).status).toBe(1);
  });

  test('a failed wait shows the screen, exits 1 and leaves the old file', async ({ sh }) => {
    sh.write('s.yaml', 'rows: 3\nactions:\n  - seq 5\n  - action_id: Wait\n    regex: ^1$\n    timeout: 0.2\n');
    sh.write('out', 'old');
    expect(await sh.run('tscript --fast s.yaml -o out')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^tscript: s.yaml:4: .*\n {2}\|4\n {2}\|5\n/),
    });
    expect(sh.read('out')).toBe('old');
  });

  test.for([
    ['s.yaml', 'actions:\n  - touch ran\ntyping_dealy: 1\n', ':3: .*did you mean typing_delay'],
    ['s.yaml', 'actions:\n  - touch ran\n  - action_id: Wiat\n', ':3: .*did you mean Wait'],
    ['s.yaml', 'actions:\n  - touch ran\n  - action_id: Key\n    key: Entr\n', ':4: .*did you mean Enter'],
    ['s.yaml', 'actions:\n  - touch ran\n  - [\n', ':4: '],
    ['s.json', '{\n"actions": ["touch ran",\n{"action_id": "Marker"}]}', ":3: actions.1.: the key 'label' is missing"],
    ['s.yaml', 'actions:\n  - touch ran\n  - echo a: b\n', ':3: .*put it in quotes'],
    ['s.yaml', 'actions:\n  - touch ran\n  - action: Hide\n', ':3: .*unknown key; .*action_id'],
    ['s.yaml', 'actions:\n  - touch ran\n  - ! grep a b\n', ':3: .*in quotes'],
    ['s.yaml', 'actions:\n  - touch ran\n  - {action_id: Include, file: s.yaml}\n', ':3: .*takes itself in'],
    ['s.yaml', 'require: [sh, no-such-program]\nactions: [touch ran]\n', ':1: .*no-such-program'],
    ['s.yaml', 'output_file: a.gif\nlooks: {font: Nothing}\nactions: [touch ran]\n', "'Nothing' is neither"],
    ['s.yaml', 'output_file: ./s.yaml\nactions: [touch ran]\n', 'the script itself'],
    ['s.yaml', 'actions:\n  - touch ran\n  - [ -d . ]\n', ':3: .*put it in quotes'],
    ['s.yaml', 'title:\n', ":1: the key 'actions' is missing"],
    [
      's.toml',
      'actions = ["touch ran # text =",\n{action_id = "Type", text = "a"},\n{action_id = "Marker", text = "b"}]',
      ':3: actions.2..text: unknown key',
    ],
  ])('%s %j is refused before anything runs', async ([name, text, message], { sh }) => {
    sh.write(name, text);
    expect(await sh.run(`tscript ${name}`)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(sh.has('ran')).toBe(false);
  });
});

test('keys send what xterm sends', () => {
  const names = ['Left', 'shift+tab', 'Ctrl-Right', 'F5', 'Shift-PageUp', '^D', 'Ctrl-Alt-a', '-', 'Alt--', 'Super-x'];
  expect(names.map((name) => keySequence(name, false))).toEqual([
    '\x1b[D',
    '\x1b[Z',
    '\x1b[1;5C',
    '\x1b[15~',
    '\x1b[5;2~',
    '\x04',
    '\x1b\x01',
    '-',
    '\x1b-',
    undefined,
  ]);
});
