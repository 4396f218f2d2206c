// What is typed at prompts that echo nothing, and what only looks like it.
import { describe, expect, test } from 'vitest';
import { findingsOf, READINGS } from '../../support/redaction.js';
import { outputOf } from '../../support/shell.js';

const HEADER = { width: 60, height: 6 };
const VALUE = 'Mn4cYt7uEa9sDk2h';
const STARS = '*'.repeat(VALUE.length);

const typed = (text) =>
  [...text].flatMap((key) => [
    ['i', key],
    ['o', key === '\r' ? '\r\n' : key],
  ]);
const silent = (text) => [...text].map((key) => ['i', key]);

describe.for(Object.keys(READINGS))('%s', (reading) => {
  async function redacted(...traffic) {
    const events = traffic.map((event, at) => [at / 5, ...event]);
    const result = await READINGS[reading](events, {}, HEADER);
    expect(await findingsOf(result, {}, HEADER)).toEqual([]);
    return { output: outputOf(result), input: outputOf(result, 'i') };
  }

  test.for(['studio% ', '~/src/shop ❯ ', '\x1b[?2004hshop (main) ', 'ada@studio:~$ '])(
    'the prompt %j after read -s is no password',
    async (prompt) => {
      const rest = `ls\r\n${'\r\n'.repeat(6)}${prompt}`;
      expect(await redacted(['o', 'Password: '], ...silent(`${VALUE}\r`), ['o', prompt], ['o', rest])).toEqual({
        output: `Password: ${prompt}${rest}`,
        input: `${STARS}\r`,
      });
    },
  );

  test('a password that is echoed at once is masked', async () => {
    const { output } = await redacted(['o', 'Password: '], ['o', VALUE], ['o', '\r\n$ ']);
    expect(output).toBe(`Password: ${STARS}\r\n$ `);
  });

  test('a typed line that ends as a prompt does is no password', async () => {
    const line = 'echo "Enter your password:"\rgrep -c password:\r';
    expect((await redacted(['o', '$ '], ...typed(line))).input).toBe(line);
  });

  test('a masked value is not taken for the stars of a prompt', async () => {
    const { output } = await redacted(...typed(`password: ${VALUE}\r`));
    expect(output).not.toContain(VALUE.slice(0, 8));
  });

  test.for([
    ['typed', silent(`${VALUE}\r`)],
    ['pasted', [['i', `${VALUE}\r`]]],
  ])('a line that is %s with no echo is remembered', async ([, keys]) => {
    const { output } = await redacted(...keys, ['o', '$ '], ['i', 'p\r'], ['o', `p\r\n${VALUE}\r\n`]);
    expect(output).toBe(`$ p\r\n${STARS}\r\n`);
  });

  test.for([
    [
      'echoed after its Enter',
      [
        ['i', 'git status\r'],
        ['o', 'git status\r\n'],
      ],
    ],
    [
      'typed ahead',
      [
        ['i', 'ls\rgit status\r'],
        ['o', 'ls\r\n'],
      ],
    ],
    ['given to a full-screen program', [['o', '\x1b[?1049h'], ...silent('git status\r'), ['o', '\x1b[?1049l']]],
  ])('a line that is %s is not remembered', async ([, traffic]) => {
    const { output } = await redacted(...traffic, ['o', '$ '], ...typed('h\r'), ['o', 'was git status\r\n']);
    expect(output).toContain('was git status');
  });
});
