// Redaction by what the screen showed, on output that is written out here.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, redact } from '../../../lib/redact/redact.js';
import { learnAndKeep } from '../../../lib/redact/whole.js';
import { Event } from '../../../lib/stream/event.js';
import { eventually } from '../../support/eventually.js';
import { anySizes, chop, collect, eventsOf, recordingOf } from '../../support/recordings.js';
import { framesOf, leaks, READINGS } from '../../support/redaction.js';
import { runs } from '../../support/runs.js';
import { outputOf } from '../../support/shell.js';

const BODY = 'Q7wE9rT2yU4iO6pA8sD1fG3hJ5kL0zXcVbNm';
const TOKEN = ['ghp', BODY].join('_');
const VALUE = 'Tr0ub4dorHorse';

const outputs = (...texts) => texts.flat().map((text, at) => [at, 'o', text]);
const stars = (text) => '*'.repeat(text.length);
const lastScreen = (events, header) =>
  framesOf(events, header)
    .at(-1)
    .map((row) => row.trimEnd())
    .join('\n')
    .trimEnd();

async function twice(events, options = {}, header = {}) {
  const [recording, reading] = await learnAndKeep(recordingOf(events, header), options, false);
  const result = redact(options, reading)(recording);
  return Object.assign(await eventsOf(result), { header: result.header });
}

const findings = async (events, options = {}, header = {}) =>
  (await collect(check(recordingOf(events, header), options))).flat();

/** Gives each event only once the one before it has come out, as a slow typist's keys do. */
async function live(events, options = {}, header = {}) {
  const seen = [];
  async function* batches() {
    for (const [at, [time, code, text]] of events.entries()) {
      yield [Event.of(time * 1e6, code, text)];
      await eventually(() => seen).toHaveLength(at + 1);
    }
  }
  const result = redact(options)({ header: { width: 80, height: 24, ...header }, batches: batches() });
  for await (const batch of result.batches) seen.push(...batch.map(({ time, code, text }) => [time / 1e6, code, text]));
  return seen;
}

describe('rows that a program broke', () => {
  const header = { width: 30, height: 6 };
  const broken = (text, room, draw) => chop(text, [room]).map(draw).join('');
  test.for([
    ['at the edge', broken(`key ${TOKEN}`, 30, (part) => `${part}\r\n`)],
    ['within its prefix', broken(`${'.'.repeat(27)} ${TOKEN}`, 30, (part) => `${part}\r\n`)],
    [
      'behind line numbers',
      broken(`key ${TOKEN}`, 26, (part, row) => `\x1b[${row + 1}H${row ? '    ' : '  1 '}${part}`),
    ],
    ['in the left pane', broken(`key ${TOKEN}`, 14, (part, row) => `\x1b[${row + 1}H${part}\x1b[15G│other`)],
    ['in the right pane', broken(`key ${TOKEN}`, 15, (part, row) => `\x1b[${row + 1}Hother\x1b[15G│${part}`)],
    [
      "in vim's split",
      `\x1b[?1049h${broken(`key ${TOKEN}`, 15, (part, row) => `\x1b[${row + 1}Hother\x1b[15G|${part}`)}`,
    ],
    ['in a padded box', broken(TOKEN, 26, (part) => `│ ${part.padEnd(26)} │\r\n`)],
  ])('%s', async ([, output]) => {
    const shown = lastScreen(await twice(outputs(output), {}, header), header);
    expect(shown.replace(/^ +1|key|other|[^A-Za-z\d]/g, '')).toBe('');
    expect(shown.replace(/[^*]/g, '')).toHaveLength(TOKEN.length);
  });

  test('the next setting after a row that is just full stays', async () => {
    const events = outputs(`DB_PASSWORD=${VALUE}1234\r\nDB_HOST=example\r\n`);
    expect(lastScreen(await twice(events, {}, header), header)).toMatch(/\*{18}\nDB_HOST=example$/);
  });

  test('a value far longer than the screen is masked to its end', async () => {
    // About 9,600 characters, which is more than a match may span.
    const long = Array.from({ length: 1200 }, (_, n) => ((n + 9) * 2654435761).toString(36)).join('');
    const result = await twice(outputs(chop(`SECRET=${long} next`, [1000])), {}, header);
    expect(outputOf(result)).toBe(`SECRET=${stars(long)} next`);
  });
});

describe('a value that was recognised', () => {
  test('is masked wherever it or 8 of its characters show, earlier too', async () => {
    const text = `${VALUE}\r\nPASSWORD=${VALUE}\r\n(${VALUE.slice(3, 11)}) ${VALUE.slice(0, 7)}\r\n`;
    expect(outputOf(await twice(outputs(text.split(/(?<=\n)/))))).toBe(
      `${stars(VALUE)}\r\nPASSWORD=${stars(VALUE)}\r\n(********) Tr0ub4d\r\n`,
    );
  });

  test('is masked only as a word if it is short', async () => {
    expect(outputOf(await twice(outputs('PASSWORD=swim1\r\n', 'swim1 swim12\r\n')))).toBe(
      'PASSWORD=*****\r\n***** swim12\r\n',
    );
  });

  test('from a password prompt is masked when it is printed', async () => {
    const events = [
      [0, 'o', 'Password: '],
      [1, 'i', `${VALUE}\r`],
      [2, 'o', `\r\n${VALUE}\r\n`],
    ];
    expect(leaks(VALUE, await twice(events))).toEqual([]);
  });

  test('does not include what only looked like a secret while it was typed', async () => {
    const text = 'token=get_token_v2()\r\nget_token_v2\r\n';
    expect(outputOf(await twice(outputs([...text])))).toBe(text);
  });

  test('is left if it is allowed', async () => {
    const text = `${TOKEN}EXAMPLE PASSWORD=${VALUE}\r\n`;
    expect(outputOf(await twice(outputs([...text]), { allow: [/EXAMPLE$/] }))).toBe(text.replace(VALUE, stars));
  });
});

describe('copies that never show', () => {
  const base64 = (text) => Buffer.from(text).toString('base64');
  test.for([
    [
      `\x1b]133;C;cmdline_url=a%20PASSWORD%3Dp%C3%A9%26x1%20b\x07`,
      `\x1b]133;C;cmdline_url=a%20PASSWORD%3D*****%20b\x07`,
    ],
    [`\x1b]133;C;cmdline=a\\ PASSWORD=${VALUE}\\ b\x07`, `\x1b]133;C;cmdline=a\\ PASSWORD=${stars(VALUE)}\\ b\x07`],
    [`\x1b]633;E;PASSWORD=${VALUE};nonce\x07`, `\x1b]633;E;PASSWORD=${stars(VALUE)};nonce\x07`],
    [`\x1b]52;c;${base64(`a ${TOKEN}`)}\x1b\\`, `\x1b]52;c;${base64(`a ${stars(TOKEN)}`)}\x1b\\`],
    [
      `\x1b]1337;SetUserVar=P=${base64(`PASSWORD=${VALUE}`)}\x07`,
      `\x1b]1337;SetUserVar=P=${base64(`PASSWORD=${stars(VALUE)}`)}\x07`,
    ],
    [`\x1bk${TOKEN}\x1b\\`, `\x1bk${stars(TOKEN)}\x1b\\`],
    [`${TOKEN}\r\x1b[Kdone`, `${stars(TOKEN)}\r\x1b[Kdone`],
  ])('%j', async ([given, expected]) => {
    for (const size of [1, 9, Infinity]) expect(outputOf(await twice(outputs(chop(given, [size]))))).toBe(expected);
  });

  test('input is followed through corrections', async () => {
    const keys = [...`${TOKEN.slice(0, 6)}x\x7f${TOKEN.slice(6)}\r`].map((key, at) => [at, 'i', key]);
    expect(await findings(keys)).toContainEqual({
      time: expect.any(Number),
      rule: expect.stringContaining('github'),
      place: 'input',
    });
  });
});

describe.concurrent('live', () => {
  test.for([
    ['a token', `x ${TOKEN}`, BODY, {}],
    ['a password', `PASSWORD=${VALUE}`, VALUE, {}],
    ['a value that is known', `echo ${VALUE}`, VALUE, { values: [VALUE] }],
    ['a pattern with a plain start', `corp_${BODY}`, BODY, { patterns: [/corp_\w{36}/] }],
  ])('%s is masked as it is typed, and no key waits for the next', async ([, text, secret, options]) => {
    const result = await live(outputs([...text.slice(0, -3)], 'x', '\b\x1b[K', [...text.slice(-3)], '\r\n'), options);
    expect(leaks(secret, result)).toEqual([]);
    expect(await findings(result, options)).toEqual([]);
  });

  test('what got out before it was recognised is drawn over', async () => {
    const result = await live(outputs(`$ ${VALUE}\r\n`, `PASSWORD=${VALUE}\r\n$ `, 'ls'));
    expect(lastScreen(result)).toBe(`$ ${stars(VALUE)}\nPASSWORD=${stars(VALUE)}\n$ ls`);
  });

  test('a prompt that may start a pattern is let go after a pause', async () => {
    expect(outputOf(await live(outputs('one ', 'sec'), { patterns: [/secret/] }))).toBe('one sec');
  });

  test('a key whose echo never comes holds back only so much output', async () => {
    let given = 0;
    async function* batches() {
      yield [Event.of(0, 'i', 's')];
      for (; given < 1000; given++) yield await Promise.resolve([Event.of(0, 'o', '\x1b[m'.repeat(10_000))]);
    }
    await redact()({ header: { width: 80, height: 24 }, batches: batches() }).batches.next();
    expect(given).toBeLessThan(200);
  });
});

describe('identity', () => {
  test.for([
    ['alice@buildbox10:~$ Alice ALICE', 'guest@server-xxx:~$ Guest GUEST'],
    ['4lice@buildbox9:~$ 4lice', 'guest@server-xx:~$ guest'],
  ])('%s', async ([text, expected]) => {
    const result = await twice(outputs(text), { identity: true });
    expect(outputOf(result)).toBe(expected);
    expect(await findings(result, { identity: true })).toEqual([]);
  });

  test('names are found in prompts, titles, marks and the header, and keep their width', async () => {
    const id = '0123456789abcdef'.repeat(2);
    const events = outputs(
      'owner lovelace, on engine\r\n',
      `\x1b]3008;start=1;user=lovelace;machineid=${id};cwd=/srv/people/al\x1b\\\x1b]7;file://engine.example.org/srv\x07`,
      '\x1b[32mlovelace@engine\x1b[m:~$ ',
      [...'echo engineer'],
      `\r\n${id} /srv/people/al/notes\r\n`,
    );
    const result = await twice(events, { identity: true }, { env: { HOME: '/srv/people/al' } });
    expect(lastScreen(result)).toBe(
      `owner username, on server\nusername@server:~$ echo engineer\n${'0'.repeat(32)} /home/xxxxxxxx/notes`,
    );
    expect(JSON.stringify([result.header, result])).not.toMatch(/lovelace|engine\b|example|people|machineid/);
    expect(await findings(result, { identity: true }, result.header)).toEqual([]);
  });

  test.for([
    '[ada@studio src]$ ',
    'ada@studio ~/src (main)> ',
    '(venv) ada@studio src % ',
    'studio:src ada$ ',
    '┌──(ada㉿studio)-[~]',
  ])('%s', async (prompt) => {
    expect(outputOf(await twice(outputs(prompt), { identity: true }))).toBe(
      prompt.replace('ada', 'you').replace('studio', 'server'),
    );
  });
});

test('passing plain lines around the emulator changes nothing', async () => {
  const line = fc.oneof(
    {
      weight: 60,
      arbitrary: fc.constantFrom('plain\r\n', '\x1b[31mred\x1b[m\x1b[K\r\n', '\r\n', `${'long '.repeat(9)}\r\n`),
    },
    fc.constantFrom(
      `${TOKEN}\r\n`,
      `PASSWORD=${VALUE}\r\n`,
      `${VALUE}\r\n`,
      '\x1b[H',
      '\x1b[1;2r',
      '\x1b[r',
      'a\r',
      `${'.'.repeat(17)} gh\r\np_${BODY}\r\n`,
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(line, { maxLength: 120, size: 'max' }), anySizes, async (lines, sizes) => {
      const events = outputs(
        chop(
          lines.join(''),
          sizes.map((size) => size * 9),
        ),
      );
      const run = (skips) =>
        eventsOf(redact({}, { skips, unwatched: true })(recordingOf(events, { width: 20, height: 3 })));
      expect(await run(true)).toEqual(await run(false));
    }),
    runs(80),
  );
});

describe('typing', () => {
  const header = { width: 20, height: 4 };

  test('a name that zsh breaks at the edge still names its value', async () => {
    const events = outputs(`${'.'.repeat(15)} pass \r\x1b[K`, 'word=', [...VALUE]);
    expect(leaks(VALUE, await READINGS.live(events, {}, header), header)).toEqual([]);
  });

  test('a row with the next line number is not the rest of a secret', async () => {
    const events = outputs(`  1 ${TOKEN.slice(0, 16)}\r\n  2 unrelated`);
    expect(lastScreen(await twice(events, {}, header), header)).toBe(`  1 ${'*'.repeat(16)}\n  2 unrelated`);
  });

  test('a key that was masked does not make the next one count as unechoed', async () => {
    const events = [
      [0, 'i', '*'],
      [0, 'i', 'e'],
      [0, 'o', '\rfound: e'],
    ];
    expect(await findings(events)).toEqual([]);
  });
});
