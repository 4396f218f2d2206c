import { expect, test } from 'vitest';
import { savedVariables } from '../../../lib/record/saved-variables.js';

const env = { SHELL: 'sh', TERM: 'vt100', LANG: 'C', LANGUAGE: 'de', LC_TIME: 'POSIX', LC_TOKEN: 'secret', MODE: 'a' };
const locale = { LANG: 'C', LANGUAGE: 'de', LC_TIME: 'POSIX' };

test.each([
  [{ forReplay: false }, { SHELL: 'sh', TERM: 'vt100' }],
  [{ forReplay: false, names: ['MODE', 'UNSET'] }, { MODE: 'a' }],
  [{ forReplay: true }, { SHELL: 'sh', TERM: 'vt100', ...locale }],
  [
    { forReplay: true, names: ['MODE'] },
    { MODE: 'a', TERM: 'vt100', ...locale },
  ],
])('%j saves %j', (options, saved) => {
  expect(savedVariables(env, options)).toStrictEqual(saved);
});

test('a replay is told that there was no locale', () => {
  expect(savedVariables({ TERM: 'vt100' }, { forReplay: true })).toStrictEqual({ TERM: 'vt100', LANG: '' });
});
