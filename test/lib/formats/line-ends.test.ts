import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRecording } from '../../../lib/formats/open.js';
import { anySizes, eventsOf, iterate, read } from '../../support/recordings.js';

const outputOf = ({ events }) => Buffer.concat(events.map(([, , data]) => Buffer.from(data))).toString('latin1');
const log = async (text, options = {}) =>
  outputOf(await read(Buffer.from(text, 'latin1'), { raw: 'exact', ...options }));
const castOf = (texts, header = {}) =>
  [{ version: 2, width: 80, height: 24, ...header }, ...texts.map((text) => [0, 'o', text])]
    .map((line) => `${JSON.stringify(line)}\n`)
    .join('');
const shown = async (cast) => outputOf(await read(cast, { raw: 'shown' }));

// `|` is a bare LF that gets a CR.
test.for([
  ['GitLab sections', 'a|section_start:1:b\r\x1b[0Kb|c|'],
  ['a progress bar', 'a|1%\r50%\r100%|b|'],
  ['CR LF lines', 'a\r\nb|c\r\nd|'],
  ['lines that are redrawn', 'a|b|\x1b[2A\x1b[2Kc|d|'],
  ['clear', 'a|\x1b[H\x1b[2Jb|\x1b[1;1Hc|'],
  ['bytes that are not UTF-8', 'caf\xe9|b|'],
  ['the alternate screen', 'a|\x1b[?1049h\x1b[Cb\nc\r\nd\ne\nf\n\x1b[?1049lg|'],
  ['a program killed on the alternate screen', 'a|\x1b[?1049h\x1b[Hmenu|Killed|b|'],
  ['one killed after drawing there', '\x1b[?1049h\x1b[3;4Hmenu\na\nb\nc|d|'],
  ['cursor addresses', 'a|\x1b[5;9Hb\n\n\n\n\bc\n\bd\n\be\n\bf\n'],
  ['a program that has done drawing', '\x1b[24;1H\r\na|b|'],
  ['a status line', 'a|\x1b7\x1b[24;1Hb\x1b8c|'],
  ['one stray address', '\x1b[2;1Ha\nb\nc\nd|e|'],
])('a log with %s', async ([, text]) => {
  expect(await log(text.replaceAll('|', '\n'))).toBe(text.replaceAll('|', '\r\n'));
});

test('a cast is mended only if it had no terminal, and only to be shown', async () => {
  const noTerminal = castOf(['a\nb\r', '\nc\n']);
  expect({
    shown: await shown(noTerminal),
    converted: outputOf(await read(noTerminal, { raw: 'exact' })),
    processingOff: await shown(castOf(['hi\r\n$ stty -opost\r', '\na\nb\n'])),
    offFromTheStart: await shown(castOf(['a\nb\n'], { timestamp: 1, command: 'draw', env: { TERM: 'xterm' } })),
    fullScreen: await shown(castOf(['\x1b[5;', '5Ha\nb\nc\nd\ne\n'])),
  }).toEqual({
    shown: 'a\r\nb\r\nc\r\n',
    converted: 'a\nb\r\nc\n',
    processingOff: 'hi\r\n$ stty -opost\r\na\nb\n',
    offFromTheStart: 'a\nb\n',
    fullScreen: '\x1b[5;5Ha\nb\nc\nd\ne\n',
  });
});

const TOKENS = [
  'a',
  'é',
  '\n',
  '\n',
  '\r',
  '\r\n',
  '\b',
  '\x1b[31m',
  '\x1b[3;4H',
  '\x1b[?1049h',
  '\x1b[?1049l',
  '\x1b7',
  '\x1b8',
];
const anyOutput = fc.array(fc.constantFrom(...TOKENS), { maxLength: 30 }).map((tokens) => `log ${tokens.join('')}`);

test('how a log is chunked changes nothing, and in a file not even its frames', () =>
  fc.assert(
    fc.asyncProperty(anyOutput, anySizes, async (text, sizes) => {
      const whole = await read(text, { raw: 'exact', live: false });
      expect(await read(text, { raw: 'exact', live: false, sizes })).toEqual(whole);
      expect(outputOf(await read(text, { raw: 'exact', live: true, sizes }))).toBe(outputOf(whole));
    }),
  ));

test('what is shown is the same from a file as from its stream', () =>
  fc.assert(
    fc.asyncProperty(anyOutput, fc.constantFrom('log', 'cast', 'raw', 'script'), async (text, kind) => {
      const file = kind === 'cast' ? castOf(text.split('')) : text;
      const from = kind === 'raw' || kind === 'script' ? kind : undefined;
      const { header, events } = await read(file, { raw: 'exact', from });
      const stream = castOf(
        events.map(([, , data]) => data),
        header,
      );
      expect(await shown(stream)).toBe(outputOf(await read(file, { raw: 'shown', from })));
    }),
  ));

test('an unfinished line on a live pipe is not held back', async () => {
  async function* chunks() {
    yield Buffer.from('a log\nName: ');
    await new Promise(() => undefined);
  }
  const { batches } = await readRecording(chunks(), { raw: 'exact', live: true });
  const reader = batches[Symbol.asyncIterator]();
  const first = [(await reader.next()).value, (await reader.next()).value];
  expect((await eventsOf({ batches: iterate(first) })).map(([, , text]) => text)).toEqual(['a log\r\n', 'Name: ']);
});

test.for([[Infinity], [1], [7]])('banners are not output, in reads of %d', async (sizes) => {
  const putty = '=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2024.01.02 03:04:05 =~=~=~=~=~=~=~=~=~=~=~=\r\n';
  expect(await log(`${putty}a\r\n$ ${putty}b\r\n`, { sizes })).toBe('a\r\n$ b\r\n');
  expect(await log('[BEGIN TYPESCRIPT]\na\r\n\n[END TYPESCRIPT]\n', { sizes })).toBe('a\r\n');
});

test.for(['é one\n', '日本語のログ\n'])('the log %j is read in UTF-16', async (text) => {
  const little = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [little, Buffer.from(little).swap16()])
    expect((await read(bytes, { raw: 'exact' })).events).toEqual([[0, 'o', text.replace('\n', '\r\n')]]);
});
