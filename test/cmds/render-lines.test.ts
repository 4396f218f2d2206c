import { describe, expect } from 'vitest';
import { cast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const SESSION = cast(
  [
    [1, 'o', 'gone\r\n\r\n\r\n\x1b[H\x1b[2J\x1b[3J'],
    [2, 'o', '$ vi\r\n\x1b[?1049h\x1b[Hedited'],
    [3, 'o', '\x1b[2J\x1b[?1049l'],
    [4, 'o', '123456789 abc\r\n'],
    [5, 'o', '$'],
  ],
  { width: 10, height: 3 },
);

describe.concurrent('trender-text', () => {
  test.for([
    ['', 'gone\n$ vi\n123456789\nabc\n$\n'],
    ['--alt-screen --unwrap', 'gone\n$ vi\nedited\n123456789 abc\n$\n'],
    ['--scrollback', '$ vi\n123456789\nabc\n$\n'],
    ['--screen', '123456789\nabc\n$\n'],
    ['--at 2', 'edited\n'],
    ['--timestamps --unwrap', '[   1.000] gone\n[   2.000] $ vi\n[   4.000] 123456789 abc\n[   5.000] $\n'],
    ['--events --unwrap | tcut -e 3 | tail -n +2', '[0.0, "o", "123456789 abc\\r\\n"]\n[1.0, "o", "$\\r\\n"]\n'],
  ])('%s', async ([options, expected], { sh }) => {
    expect(await sh.out(`trender-text ${options}`, SESSION)).toBe(expected);
  });

  test.for([
    ['erasing with a wrap pending', '0123456789\x1b[K!', '012345678!\n'],
    ['a back-tab with a wrap pending', '0123456789\x1b[Z!', '0123456789\n!\n'],
    ['scrolling up', 'a\r\nb\x1b[S', 'a\nb\n'],
    ['reverse wrap', '\x1b[?45ha\r\n\b!', 'a        !\n'],
    ['erasing history from the alternate screen', 'a\r\nb\r\nc\r\nd\x1b[?1049h\x1b[3J\x1b[?1049l', 'b\nc\nd\n'],
  ])('%s is as in xterm', async ([, output, expected], { sh }) => {
    expect(await sh.out('trender-text --scrollback --from raw -g 10x3', output)).toBe(expected);
  });

  test.for(['--screen', '--at 2'])('%s gives the times of a screen that has scrolled', async (view, { sh }) => {
    const scrolled = cast(
      [
        [1, 'o', 'a\r\nb\r\nc\r\nd\r\n'],
        [2, 'o', 'e'],
      ],
      { height: 3 },
    );
    expect(await sh.out(`trender-text ${view} --timestamps`, scrolled)).toBe(
      '[   1.000] c\n[   1.000] d\n[   2.000] e\n',
    );
    expect(await sh.out(`trender-text ${view} --events | trender-text`, scrolled)).toBe('c\nd\ne\n');
  });

  test('--non-script, -v, -q and --man', async ({ sh }) => {
    sh.write('log', Buffer.from('Script started on today\n\x1b[1;2;3;4$z\xff\r\n', 'latin1'));
    expect(await sh.run('trender-text -q --non-script log')).toMatchObject({
      stdout: 'Script started on today\n\ufffd\n',
      stderr: '',
    });
    expect(await sh.run('trender-text -v log')).toMatchObject({
      stdout: '\ufffd\n',
      stderr: expect.stringContaining('ignored CSI $z'),
    });
    expect(await sh.out('trender-text --man')).toContain('.vt100rc');
  });

  test('~/.vt100rc imports sections, and the name outranks its format', async ({ sh }) => {
    sh.write(
      '.vt100rc',
      '# mine\ncolorscheme = a\nformat = html\ngeometry = 3x2\ninverse_bg = navy\n[a]\ncolorscheme = b\ncolor1 = #123\n[b]\ncolor1 = red\nbackground = ivory\n[loop]\ncolorscheme = loop\n',
    );
    sh.write('log', '\x1b[31mab\x1b[0;7mcd');
    expect(await sh.out('trender-text log; trender-text --no-rc log')).toBe('abc\nd\nabcd\n');
    expect(await sh.out('trender-text -f html log')).toMatch(
      /background-color:ivory.*color:#112233.*color:ivory;background-color:navy/s,
    );
    expect(await sh.out('trender-html --colorscheme b --foreground teal log')).toMatch(
      /color:teal.*color:red.*background-color:teal/s,
    );
    for (const bad of ['--colorscheme loop', '--colorscheme none', '--rc none', `--background '"><x'`]) {
      expect(await sh.run(`trender-html ${bad} log`)).toMatchObject({ status: 2, stdout: '' });
    }
  });

  test("-g detect takes the terminal's size", async ({ sh }) => {
    const terminal = await openTerminal(sh, { cols: 50 });
    terminal.enter("printf '%060d' 0 | trender-text -g detect | wc -L");
    await terminal.sees(/^50\nstatus=0/);
  });

  test.for([
    ['huge counts', `yes $'a\\e[2000000000S\\e[2000000000L\\e[2000000000I\\e[2000000000b' | head -n 100`],
    ['an endless string', `printf '\\e]0;'; head -c 50000000 /dev/zero | tr '\\0' x`],
    ['an endless line', `head -c 50000000 /dev/zero | tr '\\0' x`],
    ['endless accents', `printf e; yes $'\\u0301' | head -n 3000000 | tr -d '\\n'; printf '\\e[9999b'`],
  ])('%s fit in a small heap', async ([, source], { sh }) => {
    expect(
      await sh.out(
        `{ set +o pipefail; ${source}; printf '\\a\\r\\nend'; } | NODE_OPTIONS=--max-old-space-size=100 trender-text --from raw --unwrap | tail -c 4`,
      ),
    ).toBe('end\n');
  });
});

test.for(['trender-text', 'trender-html'])('%s names --alt-screen if it leaves out all', async (command, { sh }) => {
  sh.write('in.cast', cast([[0, 'o', '\x1b[?1049hinbox']]));
  const { stderr } = await sh.run(
    ['', '--alt-screen', '--screen', '-q'].map((flag) => `${command} in.cast ${flag}`).join(' && '),
  );
  expect(stderr).toMatch(new RegExp(`^${command}: .*--alt-screen\n$`));
});
