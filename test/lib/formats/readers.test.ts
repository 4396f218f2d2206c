import { describe, expect } from 'vitest';
import { read } from '../../support/recordings.js';
import { cast, letters, outputOf, test } from '../../support/shell.js';

const latin1 = (text) => Buffer.from(text, 'latin1');

function ttyrec(...frames) {
  return Buffer.concat(
    frames.flatMap(([seconds, micros, text, length = text.length]) => [
      Buffer.from(Uint32Array.of(seconds, micros, length).buffer),
      latin1(text),
    ]),
  );
}

describe('ttyrec', () => {
  test('hints, a step back between joined files, and seconds beyond 32 bits', async () => {
    const file = ttyrec(
      [2e9, 0, '\x1b%G\x1b[8;5;40t'],
      [2e9, 5e5, 'a'],
      [9, 0, '\x1b[8;6;50t'],
      [10, 0, 'b'],
      [10, 2 ** 20, 'c'],
    );
    const { header, events, warnings } = await read(file);
    expect(header).toEqual({ width: 40, height: 5, timestamp: 2e9 });
    expect(events).toEqual([
      [0.5, 'o', 'a'],
      [0.5, 'r', '50x6'],
      [1.5, 'o', 'b'],
      [1.5 + 2 ** 32, 'o', 'c'],
    ]);
    expect(warnings).toHaveLength(1);
  });

  test.for([0x7b, 0x8b1f, 0x088b1f, 0xfeff, 0x5b])('a clock that starts like another format: %i', async (low) => {
    expect((await read(ttyrec([0x60000000 + low, 1, 'hello']))).events).toEqual([[0, 'o', 'hello']]);
  });

  test('a huge length is refused at once, and a cut-off frame is a warning', async () => {
    await expect(read(ttyrec([1, 0, 'a'], [1, 0, 'b', 2 ** 31]))).rejects.toThrow('byte 13: an event is larger');
    expect(await read(ttyrec([1, 0, 'a'], [1, 0, 'b', 9]))).toMatchObject({
      events: letters(0),
      warnings: [expect.stringContaining('cut off')],
    });
  });

  test('other encodings are decoded across frames, or else kept with one hint', async () => {
    const file = ttyrec([1, 0, 'a\x93'], [2, 0, '\xfa\xc4']);
    expect(outputOf((await read(file, { encoding: 'shift_jis' })).events)).toBe('a日ﾄ');
    expect((await read(file, { encoding: 'cp437' })).events).toEqual([
      [0, 'o', 'aô'],
      [1, 'o', '·─'],
    ]);
    expect((await read(file, { sizes: [14] })).warnings).toEqual([expect.stringContaining('--encoding')]);
    await expect(read(file, { encoding: 'klingon' })).rejects.toThrow('not known');
  });
});

test('script -r in big-endian order, with an appended session', async () => {
  const record = (direction, seconds, text = '') => {
    const stamp = Buffer.alloc(24);
    stamp.writeUInt32BE(text.length, 4);
    stamp.writeUInt32BE(seconds, 12);
    stamp.write(direction, 23);
    return Buffer.concat([stamp, Buffer.from(text)]);
  };
  const file = Buffer.concat([
    record('s', 10),
    record('o', 11, 'a'),
    record('e', 12),
    record('s', 90),
    record('i', 91, 'k'),
    record('e', 93),
  ]);
  expect((await read(file)).events).toEqual([
    [1, 'o', 'a'],
    [3, 'i', 'k'],
    [5, 'o', ''],
  ]);
});

describe('typescripts', () => {
  const DATE = '2023-11-14 22:13:20+00:00';
  test.for([
    [
      `Script started on ${DATE} [COMMAND="echo "x"]" TERM="vt100" TTY="/dev/pts/1" COLUMNS="90" LINES="30"]`,
      `Script done on ${DATE} [COMMAND_EXIT_CODE="3"]`,
      { width: 90, command: 'echo "x"]', timestamp: 17e8 },
      '3',
    ],
    [`${DATE}에 스크립트 시작 [<없음>]`, `${DATE}에 스크립트 끝남 [<끝>]`, { timestamp: 17e8 }, ''],
    [
      `Script spuštěn v ${DATE} [COLUMNS="-1" LINES="-1"]`,
      `Script ukončen v ${DATE} [NÁVRATOVÝ_KÓD=„4“]`,
      { width: 80 },
      '4',
    ],
    ['Skript gestartet auf Di 14 Nov 2023 22:13:20 CET', 'Skript beendet auf Di 14 Nov 2023 22:13:25 CET', {}, ''],
    [
      'Script started on Tue Nov 14 22:13:20 2023\nCommand: make all',
      'Command exit status: 5\nScript done on Tue Nov 14 22:13:25 2023',
      { command: 'make all', timestamp: 17e8 },
      '5',
    ],
  ])('%s', async ([start, done, header, status]) => {
    for (const sizes of [[1], [Infinity]]) {
      const result = await read(`${start}\none\r\n\n${done}\n${start}\ntwo\n${done}\n`, { sizes });
      expect(result.header).toMatchObject(header);
      expect(outputOf(result.events)).toBe('one\r\ntwo');
      expect(outputOf(result.events, 'x')).toEqual(status);
    }
  });

  test('timing for all appended sessions, and for a first line of any wording', async ({ sh }) => {
    sh.write('timing', '1.0 2\n.5 2\n');
    const session = (text) => `Script started on ${DATE}\n${text}\nScript done on ${DATE}\n`;
    for (const log of [session('ab') + session('cd'), 'any words\nabcd', 'abcd']) {
      expect((await read(log, { timing: `${sh.path}/timing` })).events).toEqual([
        [1, 'o', 'ab'],
        [1.5, 'o', 'cd'],
      ]);
    }
  });

  test('a timing file leads to no log outside its directory', async ({ sh }) => {
    sh.write('private', 'secret');
    sh.write('in/timing', 'H 0.000000 OUTPUT_LOG ../private\nO 0.000000 6\n');
    expect(await sh.run('tcat in/timing')).toMatchObject({ status: 2, stdout: '' });
    expect(await sh.run('ln -s ../private in; tcat in/timing')).toMatchObject({ status: 2, stdout: '' });
  });
});

test('every directive of termdebug survives the stream', async ({ sh }) => {
  const file = `require_version 2\nenv "A" "b c"\nwindow_size 90 30\nstart "p" "x y"\nexpect "a\\r"\n\t"\\012"\nsend 500 >200 "\\377"\nwindow_size 50 9 30 >10\nexpect_suspend\ninteract\nexpect_exit 3\n`;
  expect(await sh.out('tcat | tconvert --to termdebug', file)).toBe(file);
  const terse = '# c\nstart"p"expect"\\x414\\400\\e" # "\n"\n"send 1"a"2"b"expect_exit 0';
  expect((await read(terse, { sizes: [1] })).events).toEqual([
    [0, 'o', 'A4 0e\n'],
    [0.001, 'i', 'a'],
    [0.003, 'i', 'b'],
    [0.003, 'x', '0'],
  ]);
  await expect(read('start "p"\nexpect "a"\nsend "b" 1\nexpect "c"')).rejects.toThrow('in:3: send takes');
});

test('a textcast is parsed, never evaluated, and stays in its directory', async ({ sh }) => {
  const entry = (file) =>
    `{file => ${file}, delay => 0.500, cursor_x => 1, cursor_y => 1, size => 9, terminal_rows => 5, terminal_columns => 99, },\n`;
  sh.write('cast/0', '\x1b[1Hhi  \r');
  sh.write('private', 'secret');
  sh.write('cast/index', entry(0));
  expect(JSON.parse(await sh.out('tstatus --json cast'))).toMatchObject({ width: 4, height: 5, duration: 0.5 });
  await sh.out('ln -s ../private cast/1');
  for (const file of ['"../private"', '`touch ran`', 1]) {
    sh.write('cast/index', entry(file) + entry(0));
    expect(await sh.run('tcat cast')).toMatchObject({ status: 2, stdout: '' });
  }
});

describe('raw', () => {
  test('a log gets CR LF only when it was detected', async () => {
    const text = async (content, options) => outputOf((await read(content, { raw: 'exact', ...options })).events);
    expect(await text('[ 10%] a\nb\n')).toBe('[ 10%] a\r\nb\r\n');
    expect(await text('a\nb\n', { from: 'raw' })).toBe('a\nb\n');
    expect(await text('a\nb\r')).toBe('a\r\nb\r');
    expect(await text('a\nb\r', { raw: 'shown' })).toBe('a\r\nb\r');
  });

  test.for([
    ['[1.0, "o", "a"]\n', 'header is missing'],
    ['rsion":2}\n[1.0, "o", "a"]\n', 'header is missing'],
    ['{"version":2,"wid', 'cut off'],
    ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'binary'],
    ['\0'.repeat(5000), 'binary'],
    ['0.100000 5\n', '--timing'],
    ['', 'empty'],
  ])('%j is refused', async ([content, message]) => {
    await expect(read(latin1(content), { raw: 'exact' })).rejects.toThrow(message);
  });
});

test('a cast in UTF-16 reads as the clean one', async () => {
  const clean = cast([[1, 'o', 'é😀']]);
  const little = Buffer.from(`\ufeff${clean.replaceAll('\n', '\r\n')}`, 'utf16le');
  for (const bytes of [little, Buffer.from(little).swap16(), little.subarray(2)])
    expect(await read(bytes, { sizes: [3] })).toEqual(await read(clean));
});

test.for([
  'Script started at 2024-01-01 10:00:00\na\nScript failed at 2024-01-01 10:05:00\nb\n',
  '{"level":"info"}\n{"level":"warn"}\n',
])('the log %j is raw, and whole', async (log) => {
  expect(outputOf((await read(log, { raw: 'exact' })).events)).toBe(log.replaceAll('\n', '\r\n'));
});

test.for(['zstd -q in -o packed.z', 'zip -q0 packed.z in'])(
  '%s: a changed byte is noticed',
  async (line, { sh, needs }) => {
    needs(line.split(' ')[0]);
    sh.write('in', cast([[1, 'o', 'Qz7']]));
    await sh.out(line);
    await expect(read(latin1(sh.bytes('packed.z').toString('latin1').replace('Qz7', 'Qz8')))).rejects.toThrow(
      'damaged',
    );
  },
);
