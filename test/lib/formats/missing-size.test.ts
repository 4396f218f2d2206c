import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { Survey } from '../../../lib/formats/size/survey.js';
import { formatSize } from '../../../lib/stream/size.js';
import { eventually } from '../../support/eventually.js';
import { anySizes, chop, read } from '../../support/recordings.js';
import { cast, parseCast, test } from '../../support/shell.js';

const x = (count) => 'x'.repeat(count);
const pad = (count) => ' '.repeat(count);

function sizeOf(...pieces) {
  const survey = new Survey();
  for (const piece of pieces) survey.output(piece);
  survey.end();
  return formatSize(survey.size);
}

const right = (count) => '\x1b[C'.repeat(count);
const vim = (rows, drawing) => `\x1b[?1049h\x1b[1;${rows}r\x1b[${rows};1H"notes" 3L, 95B\x1b[1;1H${drawing}`;
const less = (page) => `\x1b[?1049h\x1b[?1h\x1b=\r${page}\x1b[K\r\x1b[K`;
const bash = (edit) => `\x1b[?2004hme@host:~$ ${edit}\r\n\x1b[?2004l\r`;

const CASES = [
  ["vim's wrap", vim(43, `one\r\n${x(131)}11\x1b[3;1H2`), '132x43'],
  ["vim's wrap after a letter that is not ASCII", vim(15, `${x(59)}é \x1b[2;1Hx`), '60x15'],
  ["vim's wrap after a wider bar", `${x(150)}\r${x(150)}\r\n${vim(30, `${x(99)}88\x1b[2;1Hx`)}`, '100x30'],
  ["vim's ruler", vim(30, '\x1b[30;83H1,1\x1b[11CTop\x1b[1;1H'), '100x30'],
  ["vim's status line", vim(15, `\x1b[14;1Hnotes${pad(37)}1,1${pad(12)}All\x1b[1;1H`), '60x15'],
  ["vim's empty rows", vim(15, `~${pad(59)}\x1b[2;1H~${pad(59)}\x1b[3;1H`), '60x15'],
  ['a short row in vim with a double letter', vim(24, `${x(50)}\r\n${x(30)} all\x1b[3;1Hx`), '80x24'],
  ['vim inside tmux', `\x1b[1;24r\x1b[K\r\n\x1b[24;1H"notes"\x1b[1;1H${x(125)}\r\nx`, '80x24'],
  ['a long line after vim', `\x1b[1;24r\x1b[24;1H"notes"\r\n${bash('clear')}\x1b[H${x(125)}\r\nx`, '80x24'],
  ['a double letter in another program', `\x1b[1;24r\x1b[1;1H${x(96)} all\x1b[2;1Hx`, '100x24'],
  ['an edge that is later drawn beyond', `%${pad(59)}\r \r$ \x1b[2;100Hx`, '100x24'],
  ['the wrap of less', less(`${x(100)} \bx\r\n${'x\r\n'.repeat(15)}notes`), '100x18'],
  ['a short file in less', less(`${x(60)} \bx\r\n${'x\r\n'.repeat(8)}(END)`), '60x24'],
  ['less with no keypad mode', `\r${x(60)} \b${x(60)} \bx\r\n(END)\x1b[K\r\x1b[K`, '60x24'],
  ['a spinner after a space', `${x(40)} \b|\b/\r\ndone\x1b[K\r\x1b[K`, '80x24'],
  ['the last cell of curses', `\x1b[1;24r\x1b[?1h\x1b[24;1H${x(58)} \bx`, '80x24'],
  ['a narrow wrap of readline', bash(`${x(49)} \ry`), '60x24'],
  ['a wrap of readline with no bracketed paste', `$ ${x(98)} \ry`, '100x24'],
  ['a command that ends in a space', bash(`${x(30)} `), '80x24'],
  ['a prompt that is written again', bash(`${x(30)} \rme@host:~$ ${x(30)} \r(reverse-i-search)`), '80x24'],
  ['a wrapped command that is wiped', bash(`${x(95)}\x1bM${right(5)}\x1b[K\r\n\r\x1b[K\x1bM${right(11)}ls`), '100x24'],
  [
    'a wipe that half the width fits too',
    bash(`${x(152)}\x1b[A\x1b[15Dhi\x1b[K\r\n\r\x1b[K\x1b[A${right(18)}`),
    '132x24',
  ],
  ['an insertion in a wrapped command', bash(`${x(96)}\x1bM\r${right(16)}${'y'.repeat(45)}${right(22)}z`), '60x24'],
  ['a paste that wraps', bash(`get \x1b[7m${x(100)}\x1b[m\x1b[A${right(12)}${x(100)}`), '112x24'],
  ['a step left over a wrap', bash(`${x(91)}\b\b\x1b[A${right(99)}`), '100x24'],
  ['a scroll region', '\x1b[1;43r', '80x43'],
  ['an address that is drawn at', '\x1b[43;100H1,1   Top', '108x43'],
  ['a row and a column', '\x1b[30d\x1b[90Gx', '90x30'],
  ['rows that follow each other', `\x1b[1;1H${x(120)}\x1b[2;1Hx`, '120x24'],
  ['a status line', `\x1b7\x1b[40;1H${x(110)}\x1b8`, '110x40'],
  ['erased characters', 'name\x1b[96X', '100x24'],
  ['a request for a size', '\x1b[8;50;132t', '132x50'],
  ['a progress bar', `${x(120)}\r${x(121)}\r\n`, '121x24'],
  ['a bar of wide characters', `${'語'.repeat(50)}\rx`, '100x24'],
  ['an edited command', `$ ${x(100)}\r\x1b[C\x1b[C\x1b[6@true; \r\n`, '108x24'],
  ['the padding of zsh', `unfinished\x1b[7m%\x1b[m${pad(131)}\r \r$ `, '132x24'],
  ['padding one wider than the default', `%${pad(80)}\r \r$ `, '81x24'],
  ['narrow padding', `%${pad(59)}\r \r$ `, '60x24'],
  ['the wrap of a line editor', `\x1b[?2004h$ ${x(98)} \r${x(100)} \rx`, '100x24'],
  ['lines that are drawn again', `${`${x(90)}\r\n`.repeat(30)}\x1b[30Ax`, '90x31'],
  ['frames drawn from the top', `\x1b[H${'x\r\n'.repeat(39)}x`.repeat(3), '80x40'],
  ['a pager', `\x1b[?1049h${'x\r\n'.repeat(49)}:\r\x1b[K${'x\r\n'.repeat(49)}:\r\x1b[K`, '80x50'],
  ['a pager that starts on the last row', `\x1b[?1049h\x1b[50;1H${'x\r\n'.repeat(49)}:\r\x1b[K`, '80x50'],
  ['the same output after each clear', `\x1b[H\x1b[2J${'x\r\n'.repeat(50)}`.repeat(3), '80x24'],
  ['long lines', `\x1b[31m${x(200)}\x1b[m\r\r\n`.repeat(50), '80x24'],
  ['long lines after a clear', `\x1b[H\x1b[2J${`${x(200)}\r\n`.repeat(50)}\x1b[H\x1b[2J`, '80x24'],
  ['a probe', '\x1b7\x1b[999;999H\x1b[6n\x1b8x\x1b[150;300H\x1b[6n\x1b[Hx', '80x24'],
  ['a jump to the bottom', '\x1b[999;1Hx\x1b[999Bx\x1b[1;999r', '80x24'],
  ['alignment with the margin', 'start\x1b[300C\x1b[6D[ ok ]', '80x24'],
  ['a wrap at 80 columns', `$ ${x(78)} \r${x(80)} \rx`, '80x24'],
  ['a wrapped line that is left upwards', `$ ${x(100)}\r\x1b[Ax`, '80x24'],
  ['a long title', `\x1b]0;${x(200)}\x07x\rx`, '80x24'],
];

describe('the survey', () => {
  test.for(CASES)('judges %s', ([, output, size]) => {
    expect(sizeOf(output)).toBe(size);
  });

  test('does not depend on where the output is cut', () => {
    const law = fc.property(fc.constantFrom(...CASES), anySizes, ([, output, size], sizes) => {
      expect(sizeOf(...chop(output, sizes))).toBe(size);
    });
    fc.assert(law, { seed: 1, numRuns: 1000 });
  });

  test('measures the last line of a long plain stretch', () => {
    expect(sizeOf('line\r\n'.repeat(10_000) + x(120), '\rx')).toBe('120x24');
  });
});

const LARGE = '\x1b[40;100Hx';
const NONE = { width: 0, height: 0 };

describe('a file with no size', () => {
  const sizeRead = async (content, options = {}) => {
    const { header, warnings } = await read(content, { live: false, ...options });
    return { size: `${header.width}x${header.height}`, warnings: warnings.length };
  };

  test.for([
    ['0x0', NONE, {}, '100x40', 1],
    ['only a width', { width: 90, height: 0 }, {}, '90x40', 1],
    ['a size of its own', { width: 80, height: 24 }, {}, '80x24', 0],
    ["the user's width", NONE, { size: { cols: 70 } }, '70x40', 1],
    ["the user's size", NONE, { size: { cols: 70, rows: 20 } }, '70x20', 0],
    ["the user's default", NONE, { defaultSize: { cols: 70, rows: 20 } }, '70x20', 0],
  ])('with %s', async ([, header, options, size, warnings]) => {
    expect(await sizeRead(cast([[0, 'o', LARGE]], header), options)).toEqual({ size, warnings });
  });

  test('names even the default size if an edit fits other widths too', async () => {
    const content = cast([[0, 'o', bash(`${x(96)}\x1b[A\r${right(16)}y`)]], NONE);
    expect(await sizeRead(content)).toEqual({ size: '80x24', warnings: 1 });
  });

  test('narrows in a pipe when the edge shows', async () => {
    const { events } = await read(cast([[0, 'o', vim(15, `${x(59)}88\x1b[2;1Hx`)]], NONE), { live: true });
    expect(events[0]).toEqual([0, 'r', '60x15']);
  });

  test("takes the terminal's answer", async () => {
    expect((await sizeRead(cast([[0, 'i', '\x1b[50;160R']], NONE))).size).toBe('160x50');
  });

  test('is surveyed only up to its first resize', async () => {
    const content = cast(
      [
        [0, 'r', '100x40'],
        [1, 'o', LARGE],
      ],
      NONE,
    );
    expect(await sizeRead(content)).toEqual({ size: '80x24', warnings: 0 });
  });

  test('grows by a resize for evidence beyond what is held in memory', async () => {
    const content = `${x(99)}\r\n`.repeat(90_000) + LARGE;
    const { events } = await read(content, { live: false, from: 'raw', sizes: [100_000] });
    expect(events.filter(([, code]) => code === 'r')).toEqual([[0, 'r', '100x40']]);
  });

  test('is surveyed when compressed, and the size is named', async ({ sh }) => {
    const { stdout, stderr } = await sh.run('cat > log.gz; tcat log.gz', gzipSync(`one\r\n${LARGE}`));
    expect(parseCast(stdout).header).toMatchObject({ width: 100, height: 40 });
    expect(stderr).toMatch(/^tcat: log.gz: .*100x40.*--geometry\n$/);
  });

  test('gives what comes before its damage', async ({ sh }) => {
    const { status, stdout } = await sh.run(
      'cat > bad; tcat bad',
      `${cast([[0, 'o', LARGE]], NONE)}junk\n[1,"o","x"]\n`,
    );
    expect({ status, events: parseCast(stdout).events }).toEqual({ status: 2, events: [[0, 'o', LARGE]] });
  });
});

describe('tredact with no size', () => {
  const wrapped = vim(15, `${'x '.repeat(20)}ghp_a1B2c3D4e5F6g7H88\x1b[2;1Hi9J0k1L2m3N4o5P6q7R8 tail\x1b[K`);

  test('masks a token that vim wraps', async ({ sh }) => {
    const { stdout } = await sh.run('cat > in; tredact -i in', cast([[0, 'o', wrapped]], NONE));
    expect(stdout).toMatch(/1H\*{20} tail/);
  });

  test.for([
    ['full-screen drawing', 'cat > in; tredact --check in', wrapped, 1],
    ['a pipe', 'tredact', wrapped, 1],
    ['a given width', 'tredact --cols 60', wrapped, 0],
    ['plain lines', 'tredact', '\x1b[H\x1b[2Jone\r\ntwo', 0],
  ])('counts its warnings for %s', async ([, command, output, count], { sh }) => {
    const { stderr } = await sh.run(command, cast([[0, 'o', output]], NONE));
    expect(stderr.match(/guessed width.*--geometry/g) ?? []).toHaveLength(count);
  });
});

test('a pipe with no size is not held up, and grows', async ({ sh }) => {
  const job = sh.start('tcat');
  job.stdin.write(cast([[0, 'o', 'first']], NONE));
  await eventually(() => job.stdout).toContain('first');
  job.stdin.write(`${JSON.stringify([1, 'o', LARGE])}\n`);
  await eventually(() => job.stdout).toContain('100x40');
  job.stdin.end(`${JSON.stringify([2, 'o', '\x1b[1;50r'])}\n`);
  const { stdout, stderr } = await job.done;
  expect(
    parseCast(stdout)
      .events.map(([, code]) => code)
      .join(''),
  ).toBe('ororo');
  expect(stderr.match(/\d+x\d+/g)).toEqual(['100x40', '100x50']);
});
