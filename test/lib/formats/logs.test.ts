// Logs and audit files that look like something else.
import { join } from 'node:path';
import { expect } from 'vitest';
import { readRecording } from '../../../lib/formats/open.js';
import { renderLines, TEXT } from '../../../lib/render/text/lines.js';
import { bytesOf, iterate, read } from '../../support/recordings.js';
import { outputOf, test } from '../../support/shell.js';

const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const open = (content, options) => readRecording(iterate([Buffer.from(content)]), { raw: 'shown', ...options });
const rendered = async (content, options) => String(await bytesOf(renderLines(await open(content, options), TEXT)));

test.for([
  lines({ version: 2, msg: 'a' }, { version: 2, msg: 'b' }),
  lines({ version: 2, id: 1 }, { version: 2, id: 2 }),
  lines({ version: '1.4.2', id: 1 }, { id: 2 }),
  lines({ version: 1, level: 'info' }),
  lines({ level: 'info', width: 800, height: 600 }, { id: 2 }),
  lines({ version: 2, width: 800, height: 600, msg: 'a' }, { id: 2 }),
  `${lines({ timestamp: 'today', command: 'make', duration: 3 })}ok\n`,
])('the JSON log %j is text, however it is chunked', async (log) => {
  for (const sizes of [[Infinity], [5]])
    expect(outputOf((await read(log, { raw: 'shown', sizes })).events)).toBe(log.replaceAll('\n', '\r\n'));
});

test.for([
  lines({ width: 80, height: 24 }, [1, 'o', 'a']),
  lines({ version: 7, msg: 'a' }, [1, 'o', 'a']),
  lines({ version: 1, width: 80, height: 24 }),
  `${lines({ width: 80, height: 24 })}damage\n`,
  '{"version":2,"width":80 "height":24}\n',
  lines([1, 'o', 'a']),
])('the damaged cast %j is refused, and the way to read it as text is named', async (content) => {
  await expect(read(content, { raw: 'shown' })).rejects.toThrow('--from raw');
});

test.for([
  [{ version: 2, msg: 'a' }, 'raw'],
  [{ level: 'info' }, 'raw'],
  [{ version: 2, width: 80, height: 24, other: 1 }, 'v2'],
  [{ version: 2 }, 'v2'],
])('%j alone on a live pipe is %s at once', async ([first, format]) => {
  async function* chunks() {
    yield Buffer.from(lines(first));
    await new Promise(() => undefined);
  }
  expect((await readRecording(chunks(), { raw: 'shown', live: true })).format).toBe(format);
});

const message = (rec, text) => ({ ver: '2.3', rec, id: 1, pos: 0, timing: `>${text.length}`, out_txt: text });

test.for(['$ ', '$\x1b[?1049h\x1b[1;2r\x1b(0editing', '$\x1b]0;tit'])(
  'a tlog recording that ends in %j does not hide the next',
  async (end) => {
    const text = await rendered(lines(message('a', `one\r\n${end}`), message('b', 'two\r\n')));
    expect(text).toBe('one\n$\ntwo\n');
  },
);

const MESSAGE = JSON.stringify(message('a', 'one'));
const syslog = (...texts) => texts.map((text) => `Jan  2 03:04:05 box app[1]: ${text}\n`).join('');
const prettyEntry = `${JSON.stringify({ __CURSOR: 's=1', MESSAGE }, undefined, 2)}\n`;

test.for([
  ['a syslog', '2 lines are no tlog messages', syslog('a', MESSAGE, 'b')],
  ['an export', '1 line is no tlog message', `__CURSOR=1\nMESSAGE=${MESSAGE}\n\n__CURSOR=2\nMESSAGE=a\n`],
  ['a JSON journal', '1 line is no tlog message', lines({ TLOG_REC: 'a', MESSAGE }, { MESSAGE: 'a' })],
  ['a long syslog', 'read as plain text', syslog(...Array(200).fill('a'), MESSAGE)],
  ['an indented journal', 'read as plain text', prettyEntry.repeat(2)],
])('tlog in %s warns: %s', async ([, warning, content]) => {
  expect((await read(content, { raw: 'shown' })).warnings).toEqual([expect.stringContaining(warning)]);
});

const castOf = (text, header) => lines({ version: 2, width: 80, height: 24, ...header }, [0, 'o', text]);
const MAKE = { command: 'make', env: { TERM: 'xterm' } };

test.for([
  ['one CR LF first', castOf('a\r\nb\nc\n')],
  ['a command and a TERM', castOf('a\nb\nc\n', MAKE)],
])('a cast with %s that had no terminal is mended', async ([, content]) => {
  expect(await rendered(content)).toBe('a\nb\nc\n');
});

test("a staircase in a terminal recorder's cast stays, with a warning", async () => {
  expect(await read(castOf('a\nb\nc\n', { ...MAKE, timestamp: 1 }), { raw: 'shown' })).toMatchObject({
    events: [[0, 'o', 'a\nb\nc\n']],
    warnings: [expect.stringContaining('staircase')],
  });
});

const SUDO_LOG = '1700000000:ann:root::/dev/pts/1:30:100\n/home/ann\n/bin/sh\n';

test('tredact reads a recording of any name though something is piped in', async ({ sh }) => {
  sh.write('io/log', SUDO_LOG);
  sh.write('io/timing', '4 0.5 3\n');
  sh.write('io/ttyout', 'one');
  sh.write('audit', `${MESSAGE}\n`);
  sh.write('notes', 'text\n');
  expect({
    directory: outputOf(await sh.events('echo | tredact io 2>/dev/null')),
    file: outputOf(await sh.events('echo | tredact audit 2>/dev/null')),
    other: (await sh.run('echo | tredact notes')).stderr,
  }).toEqual({ directory: 'one', file: 'one', other: expect.stringContaining('taken as a REGEX') });
});

test('a sudo session with no timing is searched, with a warning', async ({ sh }) => {
  sh.write('io/01/log', SUDO_LOG);
  sh.write('io/01/ttyout', 'needle\r\n');
  expect(await sh.run('tgrep -r -l needle io')).toMatchObject({
    stdout: 'io/01\n',
    stderr: expect.stringMatching(/^tgrep: io.01: the file timing is missing.*\n$/),
  });
});

test("a tree of sudo logs and a log.json both point to a session's directory", async ({ sh }) => {
  sh.write('io/seq', '000001\n');
  await expect(open('', { path: join(sh.path, 'io') })).rejects.toThrow("session's directory");
  await expect(open(lines({ timestamp: { seconds: 1 }, submituser: 'ann' }))).rejects.toThrow("session's directory");
});

test('a line with NULs does not make a log binary', async () => {
  expect(await rendered('start\na\0b\0c\nend\n')).toBe('start\nabc\nend\n');
  await expect(open(Buffer.from('no mark\nhere\n', 'utf16le'))).rejects.toThrow('binary');
});

test('--from raw warns of a staircase only where it is shown', async () => {
  const warningsOf = async (raw) => (await read('a\nb\nc\n', { from: 'raw', raw })).warnings;
  expect({ shown: await warningsOf('shown'), exact: await warningsOf('exact') }).toEqual({
    shown: [expect.stringContaining('staircase')],
    exact: [],
  });
});

test('a log that ends on the alternate screen gets a warning', async ({ sh }) => {
  sh.write('ci.log', 'the job starts\n\x1b[?1049h\x1b[Hmenu\nKilled\n');
  expect((await sh.run('trender-html ci.log')).stderr).toContain('ends inside a full-screen program');
});
