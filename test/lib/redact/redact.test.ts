import { describe, expect, test } from 'vitest';
import { compilePattern } from '../../../lib/match/pattern.js';
import { redact } from '../../../lib/redact/redact.js';
import { chop, eventsOf, recordingOf } from '../../support/recordings.js';
import { redactPiped } from '../../support/redaction.js';
import { outputOf } from '../../support/shell.js';

const outputs = (texts) => texts.map((text, at) => [at, 'o', text]);
const patterns = (...sources) => ({ patterns: sources.map((source) => compilePattern(source, { lines: true })) });
const run = (events, options = {}, sizes = [1]) => redactPiped(recordingOf(events, {}, sizes), options);
const stars = (text) => text.replace(/[^\r\n]/g, '*');

const BODY = 'Zm9vYmFyYmF6'.repeat(3);

describe('common credentials', () => {
  test.for([
    ['', `AKIA${'Q7'.repeat(8)}`, ' '],
    ['x ', `ghp_${BODY}`, '\r\n'],
    ['"', `glpat-${BODY}`, '"'],
    ['', `xoxb-12-${BODY}`, ''],
    ['', `eyJ${BODY}.eyJ${BODY}.${BODY}`, ' ok'],
    ['DB_PASSWORD=', 'hunter2', ' make'],
    ['password="', 'two words', '"'],
    ['{"api_key": "', 'k-1', '"}'],
    ['aws_secret_access_key = ', 'a/b+c', '\r\n'],
    ['  password: ', 'hunter2', '\r\n'],
    ['password:    ', 'correct horse battery', ''],
    ['secret_key     = ', 'a/b', ' '],
    ['{\\"password\\":\\"', 'hunter2', '\\"}'],
    ['-H X-Api-Key: ', 'abcdef123456', ' url'],
    ['DB_PASS=', 'x', ''],
    ['%3D', `ghp_${BODY}`, ''],
    ['postgres://me:', 'p@ss', '@db/x'],
    ['Authorization: Bearer ', 'abc.def', '"'],
    ['-----BEGIN RSA PRIVATE KEY-----', `\r\n${BODY}\r\n${BODY}\r\nab==\r\n`, '-----END RSA PRIVATE KEY-----'],
    ['-----BEGIN PRIVATE KEY-----', `\r\n${BODY}`, '\r\n$ ls'],
  ])('%s%j', async ([before, secret, after]) => {
    for (const sizes of [[1], [7], [Infinity]]) {
      expect(outputOf(await run(outputs(chop(before + secret + after, sizes))))).toBe(before + stars(secret) + after);
    }
  });

  test('ordinary text is left alone', async () => {
    const text =
      'Password: \r\nmake task-runner-for-the-whole-world http://host:8080/a@b tokens: 5\r\nunexpected token: near here\r\n';
    expect(outputOf(await run(outputs([text])))).toBe(text);
  });
});

test.for([
  ['through colours', ['se\x1b[1', ';31mcr\x1b[met!'], '**\x1b[1;31m**\x1b[m**!'],
  ['in a title', ['\x1b]0;a sec', 'ret\x07'], '\x1b]0;a ******\x07'],
  ['where readline wraps', ['se', 'c \r', 'ret'], '*** \r***'],
  ['where readline wraps within an event', ['sec \rret'], '*** \r***'],
  ['at its width', ['秘密'], '****'],
  ['not in a sequence', ['\x1b[42m42'], '\x1b[42m**'],
])('a match is masked %s', async ([, texts, expected]) => {
  expect(outputOf(await run(outputs(texts), patterns('secret', '秘密', '42')))).toBe(expected);
});

test('the header, markers, other events and exact bytes hold no secret, and each is counted', async () => {
  let count;
  const header = { command: 'login secret', env: { PASSWORD: 'two words' }, termpipe: { start: ['secret'] } };
  const events = [
    [0, 'm', 'secret'],
    [0, 'z', 'secret'],
    [0, 'o', Buffer.from('secret\xff', 'latin1')],
  ];
  const result = redact({
    ...patterns('secret'),
    secrets: true,
    replacement: '<x>',
    report: (total) => (count = total),
  })(recordingOf(events, header));
  expect(result.header).toMatchObject({
    command: 'login <x>',
    env: { PASSWORD: '<x>' },
    termpipe: { start: undefined },
  });
  expect((await eventsOf(result)).map((event) => event[2])).toEqual(['<x>', '<x>', Buffer.from('<x>\xff', 'latin1')]);
  expect(count).toBe(5);
});

test('input is masked unless it is echoed', async () => {
  const typed = (text, echo) =>
    [...text].flatMap((key) => [['i', key], ...(echo ? [['o', key === '\r' ? '\r\n' : key]] : [])]);
  const session = [
    ...typed('su\r', true),
    ['o', 'Password: '],
    ...typed('Sor\r', false),
    ['o', '\r\nSorry\r\n$ '],
    ['i', '\x1b[A'],
    ['i', 'l'],
    ['i', 's'],
    ['o', 'l'],
    ['o', 's'],
  ];
  const events = session.map((event, at) => [at, ...event]);
  expect(outputOf(await run(events), 'i')).toBe('su\r***\r\x1b[Als');
  expect(await run(events, { dropInput: true })).toEqual(events.filter((event) => event[1] === 'o'));
});

test('matches are found anywhere in a long batch', async () => {
  const text = `${'\x1b[1mfill secret '.repeat(3000)}`;
  expect(outputOf(await run(outputs(chop(text, [1001])), patterns('secret'), [20]))).toBe(
    text.replaceAll('secret', '******'),
  );
});

test('a password is masked at a prompt that redraws itself', async () => {
  const keys = [...'sword'].flatMap((key, at) => [
    [at, 'i', key],
    [at, 'o', `\rsword, please: ${'*'.repeat(at + 1)}`],
  ]);
  expect(outputOf(await run([[0, 'o', 'sword, please: '], ...keys]), 'i')).toBe('*****');
});
