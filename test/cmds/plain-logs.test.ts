import { describe, expect } from 'vitest';
import { test } from '../support/shell.js';

const LOG = 'one\nsection_start:1:b\r\x1b[0Ktwo\nthree\r\nfour\n';
const NO_TERMINAL = '{"version":2,"width":80,"height":24}\n[1,"o","one\\ntwo\\n"]\n[2,"o","three\\nfour\\n"]\n';

describe.concurrent('plain logs', () => {
  test.for(['trender-text', 'tredact three', 'tshow', 'ttext-delete two', 'ttext-merge o', 'ttext-replace two 2'])(
    '%s gives the same on a log as after tcat',
    async (command, { sh }) => {
      sh.write('job.log', LOG);
      expect(await sh.out(`tcat job.log | ${command}`)).toBe(await sh.out(`${command} job.log`));
    },
  );

  test.for([
    [LOG, 'tredact | trender-text'],
    [LOG, 'tcat | tredact | trender-text'],
    [NO_TERMINAL, 'tspeed 2 | trender-text'],
    [NO_TERMINAL, 'tcut -s 1.2 -e 1.5 | trender-text'],
  ])('%j through %s has no staircase', async ([input, line], { sh }) => {
    expect(await sh.out(line, input)).toBe('one\ntwo\nthree\nfour\n');
  });

  test('a text filter takes a line as a frame', async ({ sh }) => {
    expect(await sh.out('ttext-delete two | trender-text', LOG)).toBe('one\nthree\nfour\n');
  });

  test('tredact --check finds a secret in a log', async ({ sh }) => {
    sh.write('log', 'one\nthe word is hunter2\n');
    expect(await sh.run('tredact --check hunter2 log')).toMatchObject({ status: 1 });
  });

  test('timing of input alone does not wait for standard input', async ({ sh }) => {
    sh.write('keys', 'Script started on 2024-01-01 10:00:00+00:00 [COLUMNS="80" LINES="24"]\nls\r');
    sh.write('timing', 'I 0.500000 3\n');
    expect(await sh.start('tcat --timing timing --log-in keys').done).toMatchObject({
      stdout: expect.stringMatching(/"i", ?"ls\\r"/),
      stderr: '',
    });
  });
});
