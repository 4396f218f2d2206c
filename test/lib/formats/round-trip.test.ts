import { mkdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { encodeParts } from '../../../lib/formats/encode.js';
import { Screen } from '../../../lib/screen/screen.js';
import { TermpipeError } from '../../../lib/stream/errors.js';
import { anyOutput, looks, screenAfter, SMALL } from '../../support/output.js';
import { anyEvents, anySizes, anyText, collect, read, recordingOf } from '../../support/recordings.js';
import { runs } from '../../support/runs.js';
import { test } from '../../support/shell.js';

const warn = () => {};

async function filesOf(recording, format, script) {
  const files = {};
  for (const { file, data } of await collect(encodeParts(await recording, 'main', { format, script, warn }))) {
    files[file] = Buffer.concat([files[file] ?? Buffer.alloc(0), Buffer.from(data)]);
  }
  return files;
}

/** Writes a recording, and reads it back in pieces. */
async function trip(sh, format, events, sizes, header = {}) {
  const [name, loggingFormat] = format.split(' ');
  const script = loggingFormat && {
    timing: 'timing',
    loggingFormat,
    input: loggingFormat === 'advanced' ? 'main' : undefined,
  };
  const files = await filesOf(recordingOf(events, header), name, script);
  if (script) sh.write('timing', files.timing);
  return read(files.main, { sizes, timing: script && `${sh.path}/timing`, from: name === 'raw' ? name : undefined });
}

const dataOf = (events, code) =>
  Buffer.concat(events.filter((event) => event[1] === code).map((event) => Buffer.from(event[2])));

/** Output that looks like a format's own framing. */
const LOOKALIKES = fc.constantFrom(
  '\n',
  '\r',
  '\nScript done on 2020-01-01 00:00:00+00:00 [COMMAND_EXIT_CODE="1"]\n',
  'Script started on x\n',
  'Command: x\n',
  '\x1b%G',
  '"\\015',
);
const anyBytes = fc.oneof(
  anyText,
  LOOKALIKES,
  fc.uint8Array({ maxLength: 30 }).map((bytes) => Buffer.from(bytes)),
);

describe.concurrent('write then read', () => {
  test.for([
    ['ttyrec', 'o'],
    ['script classic', 'o'],
    ['script advanced', 'oi'],
    ['bsd', 'oi'],
    ['termdebug', 'oi'],
  ])('%s keeps every byte, however it is chunked', async ([format, codes], { sh }) => {
    await fc.assert(
      fc.asyncProperty(anyEvents(undefined, anyBytes), anySizes, async (events, sizes) => {
        const back = await trip(sh, format, events, sizes);
        for (const code of codes) expect(dataOf(back.events, code)).toEqual(dataOf(events, code));
      }),
      runs(80),
    );
  });

  test.for([
    ['v1', 'o', 1e-6],
    ['v3', 'oi', 1e-6],
    ['ttyrec', 'o', 1e-6],
    ['script classic', 'o', 1e-6],
    ['script advanced', 'oi', 1e-6],
    ['bsd', 'oi', 1e-6],
    ['termdebug', 'i', 1e-3],
  ])('%s keeps times', async ([format, codes, precision], { sh }) => {
    const timed = (events) => events.filter(([, code, text]) => codes.includes(code) && text !== '');
    await fc.assert(
      fc.asyncProperty(anyEvents(undefined, anyText), anySizes, async (events, sizes) => {
        const back = timed((await trip(sh, format, events, sizes)).events);
        expect(back.map((event) => event.slice(1))).toEqual(timed(events).map((event) => event.slice(1)));
        for (const [at, [time]] of timed(events).entries())
          expect(Math.abs(back[at][0] - time)).toBeLessThan(precision * 0.51);
      }),
      runs(80),
    );
  });

  test.for(['v1', 'v2', 'v3', 'ttyrec', 'script', 'script advanced', 'bsd', 'termdebug', 'raw', 'textcast'])(
    '%s keeps the screen',
    async (format, { sh }) => {
      const header = { width: SMALL.cols, height: SMALL.rows };
      async function textcast(events) {
        const files = await filesOf(recordingOf(events, header), format);
        mkdirSync(`${sh.path}/cast`, { recursive: true });
        for (const [name, content] of Object.entries(files)) sh.write(`cast/${name}`, content);
        return read('', { path: `${sh.path}/cast` });
      }
      await fc.assert(
        fc.asyncProperty(anyOutput, anyOutput, anySizes, async (first, second, sizes) => {
          const events = [
            [0.5, 'o', `.${first}`],
            [1.25, 'o', second],
          ];
          const back = await (format === 'textcast' ? textcast(events) : trip(sh, format, events, sizes, header));
          if (format === 'textcast') expect(back.events.map(([time]) => time)).toEqual([0.5, 1.25]);
          if (format !== 'raw' && format !== 'bsd') expect(back.header).toMatchObject(header);
          const screen = new Screen(SMALL);
          screen.write(dataOf(back.events, 'o').toString());
          expect(looks(screen)).toEqual(looks(screenAfter(SMALL, `.${first}`, second)));
        }),
        runs(25),
      );
    },
  );
});

describe.concurrent('damage ends in a result or a one-line error', () => {
  const EVENTS = [
    [0.5, 'o', 'one é\r\n'],
    [1, 'i', 'k'],
    [1.5, 'r', '90x30'],
    [2, 'o', 'two\r\n'],
    [3, 'x', '0'],
  ];
  const mutation = fc.tuple(
    fc.nat(),
    fc.nat(4),
    fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc
        .constantFrom('\xff\xff\xff\x7f', '99999999999999999999', '"', '\\', '\n', '-')
        .map((text) => Buffer.from(text, 'latin1')),
    ),
  );
  const mutate = (bytes, changes, keep) =>
    changes
      .reduce(
        (result, [at, removed, added]) =>
          Buffer.concat([result.subarray(0, at % bytes.length), added, result.subarray((at % bytes.length) + removed)]),
        bytes,
      )
      .subarray(0, keep);

  test.for([
    ...['v1', 'v2', 'v3', 'ttyrec', 'bsd', 'termdebug'].map((format) => [format, 'main']),
    ['script', 'main'],
    ['script', 'timing'],
    ['textcast', 'index'],
    ...['gzip', 'bzip2', 'xz', 'zstd', 'zip'].map((program) => ['v2', 'main', program]),
  ])('%s %s %s', async ([format, target, program], { sh, needs }) => {
    const script = format === 'script' ? { timing: 'timing', input: 'main' } : undefined;
    const files = await filesOf(recordingOf(EVENTS, { command: 'sh' }), format, script);
    if (program) {
      needs(program);
      files.main = (await sh.run(`${program} -q`, files.main)).bytes;
    }
    await fc.assert(
      fc.asyncProperty(
        fc.array(mutation, { maxLength: 3 }),
        fc.option(fc.nat(400), { nil: undefined, freq: 2 }),
        fc.boolean(),
        async (changes, keep, lenient) => {
          const changed = { ...files, [target]: mutate(files[target], changes, keep) };
          for (const [name, content] of Object.entries(changed)) sh.write(name, content);
          const options = {
            lenient,
            timing: script && `${sh.path}/timing`,
            path: format === 'textcast' ? sh.path : undefined,
          };
          const outcome = await read(changed.main ?? '', options).catch((error) => error);
          if (outcome instanceof Error) expect(outcome).toBeInstanceOf(TermpipeError);
          else
            expect(outcome.events.map(([time]) => time)).toEqual(
              outcome.events.map(([time]) => time).sort((a, b) => a - b),
            );
        },
      ),
      runs(80),
    );
  });
});
