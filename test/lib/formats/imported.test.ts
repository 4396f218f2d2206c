import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { readRecording } from '../../../lib/formats/open.js';
import { TermpipeError } from '../../../lib/stream/errors.js';
import { anySizes, eventsOf, iterate, read } from '../../support/recordings.js';
import { eventually } from '../../support/eventually.js';
import { runs } from '../../support/runs.js';
import { cast, outputOf, parseCast, ROOT, test } from '../../support/shell.js';

const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const base64 = (text) => Buffer.from(text).toString('base64');

const message = (rec, id, pos, timing, rest) => ({
  ...{ ver: '2.3', host: 'box', rec, user: 'ann', term: 'xterm', session: 1, id, pos, time: 1.7e9 + pos / 1000 },
  ...{ timing, ...rest },
});
const A1 = message('a', 1, 0, '=100x30+10>2+5<1]1/1', { out_txt: '😀é\ufffd', out_bin: [255], in_txt: 'q' });
const A2 = message('a', 2, 2000, '=100x30=60x12>7', { out_txt: 'version' });
const B1 = message('b', 1, 0, '=90x20+500>3', { out_txt: 'bee' });
const TLOG_EVENTS = [
  [0.01, 'o', '😀é'],
  [0.015, 'i', 'q'],
  [0.015, 'o', Buffer.of(255)],
  [2, 'r', '60x12'],
  [2, 'o', 'version'],
];
const eachMessage = (wrap) => [A1, A2].map((one) => wrap(JSON.stringify(one))).join('');

function nleFrame(micros, channel, data) {
  const stamp = Buffer.alloc(13, channel);
  stamp.writeUInt32LE(1.7e9);
  stamp.writeUInt32LE(micros, 4);
  stamp.writeUInt32LE(data.length, 8);
  return Buffer.concat([stamp, Buffer.from(data)]);
}

const YAML = `# A comment
config:
  command: null
  cols: 100
  rows: 30
  maxIdleTime: 2000
  env: { TERM: xterm, TOKEN: secret }
records:
  - delay:
    content: "\\e[1m"
  - delay: 250
    content: 007
  - delay: 250
    content: |-
      - a
`;
const TERMINALIZER_EVENTS = [
  [0, 'o', '\x1b[1m'],
  [0.25, 'o', '007'],
  [0.5, 'o', '- a'],
];

/** For each kind of file: its content, its starting width and its events. */
const FILES = {
  tlog: [lines(A1, A2), 100, TLOG_EVENTS],
  'a journal export': [
    `__CURSOR=1\nMESSAGE=other\n\n${eachMessage((json) => `__CURSOR=2\nTLOG_REC=a\nMESSAGE=${json}\n\n`)}`,
    100,
    TLOG_EVENTS,
  ],
  'a JSON journal': [eachMessage((json) => lines({ __CURSOR: '1', TLOG_REC: 'a', MESSAGE: json })), 100, TLOG_EVENTS],
  'a syslog': [
    eachMessage((json) => `Jan  2 03:04:05 box cron[1]: other\nJan  2 03:04:05 box tlog-rec[2]: ${json}\n`),
    100,
    TLOG_EVENTS,
  ],
  'terminalizer YAML': [YAML, 100, TERMINALIZER_EVENTS],
  'terminalizer YAML in flow style': [
    'config: {cols: 100, rows: 30}\nrecords: [{delay: 5, content: no}]\n',
    100,
    [[0.005, 'o', 'no']],
  ],
  'terminalizer JSON': [
    JSON.stringify({ config: { cols: 100, rows: 30 }, records: [{ delay: 5, content: 'version' }] }),
    100,
    [[0.005, 'o', 'version']],
  ],
  NLE: [
    Buffer.concat([
      nleFrame(0, 0, 'map'),
      nleFrame(1e5, 2, '\x07\0\0\0'),
      nleFrame(2e5, 1, 'k'),
      nleFrame(3e5, 0, '@'),
    ]),
    80,
    [
      [0, 'o', 'map'],
      [0.2, 'i', 'k'],
      [0.3, 'o', '@'],
    ],
  ],
  'a stored Warpgate file': [
    lines(
      { time: 0, cols: 100, rows: 30 },
      { time: 1, data: base64('a') },
      { time: 1, snapshot: base64('a') },
      { time: 2, stream: 'Input', data: base64('b') },
      { time: 3, stream: 'Error', data: base64('c') },
      { time: 4, cols: 60, rows: 12 },
    ),
    100,
    [
      [1, 'o', 'a'],
      [2, 'i', 'b'],
      [3, 'o', 'c'],
      [4, 'r', '60x12'],
    ],
  ],
  'a Warpgate cast': [
    cast([[1, 'e', 'a'], { time: 2, version: 2, width: 60, height: 12 }, [3, 'o', 'b']], { time: 0, width: 100 }),
    100,
    [
      [1, 'o', 'a'],
      [2, 'r', '60x12'],
      [3, 'o', 'b'],
    ],
  ],
  JumpServer: [
    '{"0.100":"a,}\\"","0.100":"version","1.500":"é","0.000":""}',
    80,
    [
      [0.1, 'o', 'a,}"'],
      [0.1, 'o', 'version'],
      [1.5, 'o', 'é'],
    ],
  ],
};

const anyEdits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.uint8Array({ maxLength: 2 })), {
  minLength: 1,
  maxLength: 3,
});

function mutated(content, edits) {
  let bytes = Buffer.from(content);
  for (const [place, removed, added] of edits) {
    const at = place % (bytes.length + 1);
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(removed === 6 ? Infinity : at + removed)]);
  }
  return bytes;
}

async function endsWell(events) {
  try {
    const times = (await events).map(([time]) => time);
    return times.every((time, at) => time >= (times[at - 1] ?? 0));
  } catch (error) {
    if (error instanceof TermpipeError) return !error.message.includes('\n');
    throw error;
  }
}

describe.each(Object.entries(FILES))('%s', (_, [content, width, events]) => {
  test('is detected and read, however it is chunked', async () => {
    await fc.assert(
      fc.asyncProperty(anySizes, async (sizes) => {
        const result = await read(content, { sizes });
        expect({ width: result.header.width, events: result.events }).toEqual({ width, events });
      }),
      { numRuns: 10 },
    );
  });

  test('gives a result or a one-line error when mutated', async () => {
    await fc.assert(
      fc.asyncProperty(anyEdits, fc.boolean(), (edits, lenient) =>
        endsWell(read(mutated(content, edits), { lenient }).then((result) => result.events)),
      ),
      runs(100),
    );
  });
});

test.for([
  ['tlog', lines(A1, A2).slice(0, -9), 3],
  ['Warpgate', FILES['a stored Warpgate file'][0].slice(0, -5), 3],
  ['JumpServer', '{"0.100":"a","0.200":"b', 1],
  ['terminalizer YAML', `${YAML}  - delay: 1\n    content: "a`, 3],
  ['terminalizer JSON', '{"config":{},"records":[{"delay":1,"content":"a"},{"del', 1],
])('%s that is cut off keeps what came before', async ([, content, count]) => {
  const { events, warnings } = await read(content);
  expect(events).toHaveLength(count);
  expect(warnings).toContainEqual(expect.stringContaining('cut off'));
});

test.for([
  ['tlog', lines(A1), '😀é'],
  ['Warpgate', lines({ time: 0, cols: 80, rows: 24 }, { time: 1, data: base64('early') }), 'early'],
  ['JumpServer', '{"0.100":"early\\r\\n",', 'early'],
  ['terminalizer', YAML, '007'],
])('%s comes through a pipe that is still open', async ([, content, text], { sh }) => {
  const job = sh.start('tspeed 2');
  job.stdin.write(content);
  await eventually(() => job.stdout).toContain(text);
});

describe('tlog', () => {
  test('the header tells who and when', async () => {
    expect((await read(lines(A1))).header).toMatchObject({
      timestamp: 1.7e9,
      title: 'ann@box',
      env: { TERM: 'xterm' },
    });
  });

  test('interleaved recordings follow each other, with a warning', async () => {
    const { events, warnings } = await read(lines(A1, B1, A2));
    expect(events).toEqual([
      ...TLOG_EVENTS,
      [2, 'o', '\x1b[m\r\n'],
      [2, 'm', 'b ann@box'],
      [2, 'r', '90x20'],
      [2.5, 'o', 'bee'],
    ]);
    expect(warnings).toContainEqual(expect.stringContaining('--tlog-rec'));
  });

  test('--tlog-rec picks one, and an unknown ID is an error', async ({ sh }) => {
    sh.write('log', lines(A1, B1, A2));
    expect(await sh.events('tspeed 1 --tlog-rec b log')).toEqual([[0.5, 'o', 'bee']]);
    expect(await sh.run('tspeed 1 --tlog-rec c log')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^tspeed: log: no recording has the ID 'c'.*\n$/),
    });
  });

  test.for([
    [{ id: 3 }, 'in:2: message 2 is missing'],
    [{ id: 1 }, 'in:2: message 1 comes after message 1'],
    [{ timing: '>99' }, 'does not fit'],
    [{ timing: '>1' }, 'does not fit'],
    [{ timing: '?' }, 'is not like'],
    [{ timing: '=9999x9>7' }, 'beyond the limit'],
  ])('a message with %o is an error', async ([change, problem]) => {
    await expect(read(lines(A1, { ...A2, ...change }))).rejects.toThrow(problem);
  });
});

test('terminalizer keeps its idle limit, and of the environment only TERM', async () => {
  expect((await read(YAML)).header).toEqual({ width: 100, height: 30, idle_time_limit: 2, env: { TERM: 'xterm' } });
});

test('`e` is output only in the casts of Warpgate', async () => {
  expect((await read(cast([[1, 'e', 'a']]))).events).toEqual([[1, 'e', 'a']]);
});

test.for([
  ['Guacamole', '4.size,1.0,3.640,3.480;'],
  ['before asciicast v1', '[[0.1,{"lines":{"0":[["a",{}]]}}]]'],
  ['Cowrie', `\x01${'\0'.repeat(15)}time\0\0\0\0\x03${'\0'.repeat(23)}`],
  ['sudo', '4 0.100000000 2\n'],
])('%s is refused by name', async ([name, content]) => {
  await expect(read(content, { raw: 'shown' })).rejects.toThrow(name);
});

test.for([
  [true, lines({ t: 0.1, data: 'a' }, { t: 0.2, data: 'b' })],
  [true, '[[0.1,"a"],[0.2,"b"]]'],
  [true, '- at: 1\n  say: "a\\r\\n"\n- at: 2\n  say: b\n'],
  [false, lines({ time: 1, level: 'info', data: 'a' }, { time: 2, level: 'info', data: 'b' })],
  [false, lines({ time: 1, message: 'a' }, { time: 2, message: 'b' })],
  [false, lines({ stream: 'stdout', log: 'a' }, { stream: 'stdout', log: 'new version' })],
  [false, 'config:\n  a: 1\nrecords:\n  - name: www\n'],
])('text is read as it is, and warned of: %s, for %j', async ([warned, content]) => {
  const { events, warnings } = await read(content, { raw: 'shown' });
  expect(outputOf(events).replaceAll('\r', '')).toBe(content);
  expect(warnings.some((warning) => warning.includes('timed records'))).toBe(warned);
});

test('the bundle of the filters holds none of these readers', () => {
  expect(readFileSync(join(ROOT, 'dist/filters.cjs'), 'utf8')).not.toContain('runargv');
});

describe('sudo', () => {
  const LOG = {
    log: '1700000000:ann:root::/dev/pts/1:30:100\n/home/ann\n/bin/sh -i\n',
    timing: '4 0.5 2\n3 0.25 1\n5 0.25 12 60\n1 1.0 4\n7 0.5 TSTP\n',
    ttyout: '$ ',
    ttyin: 'q',
    stdout: 'one\n',
  };
  const JSON_LOG = JSON.stringify({
    ...{ columns: 90, lines: 20, submituser: 'bob', command: '/bin/echo', runargv: ['echo', 'a b'], exit_value: 3 },
    runenv: ['TERM=vt100', 'TOKEN=secret'],
  });

  async function readLog(sh, files, options = {}) {
    for (const [name, content] of Object.entries(files)) sh.write(`io/${name}`, content);
    const warnings = [];
    const warn = (warning) => warnings.push(warning);
    const recording = await readRecording(iterate([]), { path: join(sh.path, 'io'), warn, ...options });
    return { header: recording.header, events: await eventsOf(recording), warnings };
  }

  test.for([[[]], [['ttyout']], [['timing', 'ttyout', 'ttyin', 'stdout']]])(
    'with %j compressed',
    async ([names], { sh }) => {
      const compressed = Object.fromEntries(names.map((name) => [name, gzipSync(LOG[name])]));
      expect(await readLog(sh, { ...LOG, ...compressed })).toMatchObject({
        header: { width: 100, height: 30, timestamp: 1.7e9, command: '/bin/sh -i', title: 'ann as root' },
        events: [
          [0.5, 'o', '$ '],
          [0.75, 'i', 'q'],
          [1, 'r', '60x12'],
          [2, 'o', 'one\r\n'],
          [2.5, 'm', 'signal TSTP'],
        ],
        warnings: [],
      });
    },
  );

  test('log.json outranks log, and its environment is left out', async ({ sh }) => {
    const { header, events } = await readLog(sh, { ...LOG, 'log.json': JSON_LOG });
    expect(header).toMatchObject({ width: 90, command: "/bin/echo 'a b'", termpipe: { user: 'bob' } });
    expect(header.env).toEqual({ TERM: 'vt100' });
    expect(events.at(-1)).toEqual([2.5, 'x', '3']);
  });

  test('gzip data that the command was given stays as it is', async ({ sh }) => {
    const stdin = gzipSync('inner');
    const { events } = await readLog(sh, { log: LOG.log, timing: `0 0.1 ${stdin.length}\n`, stdin });
    expect(events).toEqual([[0.1, 'i', stdin]]);
  });

  test.for([
    ['$', 'cut off'],
    ['$ more', 'beyond the timing'],
  ])('output %j that does not fit the timing is kept, with a warning', async ([ttyout, warning], { sh }) => {
    const { events, warnings } = await readLog(sh, { log: LOG.log, timing: '4 0.5 2\n', ttyout });
    expect(outputOf(events)).toBe(ttyout);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('a mutated log gives a result or a one-line error', async ({ sh }) => {
    const files = { ...LOG, 'log.json': JSON_LOG, ttyout: gzipSync(LOG.ttyout) };
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...Object.keys(files)), anyEdits, fc.boolean(), (name, edits, lenient) => {
        const result = readLog(sh, { ...files, [name]: mutated(files[name], edits) }, { lenient });
        return endsWell(result.then(({ events }) => events));
      }),
      runs(100),
    );
  });

  test('logs of the real sudo are each one recording', async ({ sh, needs, skip }) => {
    needs('sudo', 'unshare');
    if (process.getuid() !== 0 || spawnSync('unshare', ['--mount', 'true']).status !== 0)
      skip('only root with a mount namespace can give sudo rules of its own');
    sh.write(
      'sudoers',
      `Defaults log_input, log_output, !fqdn, !syslog, !pam_session, iolog_dir=${sh.path}/io
Defaults!/bin/echo !compress_io
root ALL=(ALL) NOPASSWD:SETENV: ALL\n`,
    );
    sh.write(
      'sessions',
      `set -e
chmod 440 sudoers
mount --bind sudoers /etc/sudoers
trec -q --cols 100 --rows 30 -c "sudo TOKEN=secret sh -c 'echo needle one'" outer.cast
sudo /bin/echo needle two | cat\n`,
    );
    await sh.out('unshare --mount --propagation private sh sessions');
    const text = await sh.out('tcat io/00/00/01');
    const { header, events } = parseCast(text);
    expect(header).toMatchObject({
      width: 100,
      height: 30,
      command: expect.stringContaining("sh -c 'echo needle one'"),
    });
    expect(outputOf(events)).toContain('needle one\r\n');
    expect(text).not.toContain('secret');
    expect(await sh.run('tgrep -r -l needle io')).toMatchObject({ stdout: 'io/00/00/01\nio/00/00/02\n', stderr: '' });
    expect((await sh.run('tcommands -r io')).status).not.toBe(2);
  });
});
