// Every command that reads a recording meets the same mishaps in the same way.
import { describe, expect } from 'vitest';
import { COMMANDS } from '../support/commands.js';
import { cast, test } from '../support/shell.js';
import { markedSession } from '../support/turns.js';

const OPERANDS = { TIME: '1', DURATION: '1', FACTOR: '1', MIN: '1', MAX: '1', REGEX: 'a', OTHER: 'in.cast' };

const readers = COMMANDS.filter(([name, { args }]) => args.input && !/^t(replay|stream)$/.test(name)).map(
  ([name, { args }]) => {
    const needed = Object.values(args).filter(({ kind, optional }) => kind === 'operand' && !optional);
    return [name, ...needed.map(({ words }) => OPERANDS[words[0]] ?? 'text')].join(' ');
  },
);

describe.concurrent('mishaps', () => {
  test.for(readers)('%s', async (line, { sh }) => {
    sh.write('in.cast', cast(markedSession(['a', 'a\r\n'])));
    sh.write('empty', '');
    sh.write('picture', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'));
    const mishaps = {
      missing: 'no such file',
      '.': 'is a directory',
      empty: 'is empty',
      picture: 'not a recording',
      'in.cast --no-such': 'unknown option',
    };
    if (process.platform === 'linux') mishaps['in.cast 2>&1 > /dev/full | tail -n 1 >&2'] = 'no space left';
    for (const [rest, message] of Object.entries(mishaps)) {
      expect(await sh.run(`${line} --input ${rest}`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(`^${line.split(' ')[0]}: .*${message}.*\n$`),
      });
    }
    expect((await sh.run(`${line} --input in.cast | true`)).status).toBe(0);
  });
});
