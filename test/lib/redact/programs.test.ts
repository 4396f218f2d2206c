// Redaction of what real shells, editors, pagers and tmux draw. Each session is recorded once, and judged in many ways.
import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { findingsOf, leaks, READINGS, strayChanges } from '../../support/redaction.js';
import { cast, parseCast, test } from '../../support/shell.js';
import { SHELLS, startShell } from '../../support/shells.js';
import { KEYS, startTypist } from '../../support/typist.js';

const HEADER = { width: 50, height: 10 };

// Secrets are capitals and high digits, and all else is not, so that a star in the wrong place can be told.
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ56789';
const SECRET_TEXT = /(?:\bgh?p?_?(?![a-z])|\bh?p?_|\bp\b)|[A-Z5-9]/g;
const random = (seed, length) =>
  [...createHash('sha512').update(seed).digest().subarray(0, length)]
    .map((n) => ALPHABET[n % ALPHABET.length])
    .join('');
const token = (seed) => ['ghp', random(seed, 36)].join('_');
const [TYPED, ERASED, INSERTED, PASTED] = ['typed', 'erased', 'inserted', 'pasted'].map(token);
const times = (count, key) => Array(count).fill(key);

const rulesFor = (values) => ({ 'built-in': {}, REGEX: { patterns: [/ghp_\w{36}/u] }, env: { values } });

/**
 * What is wrong, by the way of redacting that it is wrong with. A session gets each rule once, each with another reading.
 * Three sessions of successive `turn` get every pair.
 */
async function faultsOf(turn, recorded, secrets, rules = rulesFor(secrets), secretText = SECRET_TEXT) {
  const faults = {};
  const inputs = Object.entries({
    'with input': recorded,
    'without input': recorded.filter(([, code]) => code !== 'i'),
  });
  const parts = secrets.map((secret) => secret.replace('ghp_', '')).join('\0');
  const readings = Object.entries(READINGS);
  for (const [at, [rule, options]] of Object.entries(rules).entries()) {
    const [reading, run] = readings[(turn + at) % readings.length];
    const [input, events] = inputs[(turn + at) % inputs.length];
    const findings = at === turn % Object.keys(rules).length ? await findingsOf(recorded, options, HEADER) : undefined;
    if (findings?.every(({ place }) => place !== 'screen')) faults[rule] = 'passes the check';
    const result = await run(events, options, HEADER);
    const wrong = [
      ...leaks(parts, result, HEADER),
      ...strayChanges(events, result, secretText, HEADER),
      ...(await findingsOf(result, options, HEADER)),
    ];
    if (wrong.length > 0) faults[`${rule}, ${input}, ${reading}`] = wrong.slice(0, 3);
  }
  return faults;
}

test.for(Object.entries(SHELLS))('%s', async ([name, program], { sh, needs }) => {
  needs(...program.needs);
  const shell = await startShell(sh, program, HEADER);
  await shell.type(`echo over the edge ${TYPED} ok`);
  await shell.enter();
  await shell.type([KEYS.up]);
  await shell.enter();
  await shell.type([...`true ${ERASED.slice(0, 16)}XX`, ...times(2, KEYS.backspace), ...ERASED.slice(16)]);
  await shell.enter();
  await shell.type([...`echo a ${INSERTED.slice(0, 28)}${INSERTED.slice(29)}`, ...times(11, KEYS.left), INSERTED[28]]);
  await shell.enter();
  await shell.paste(`echo pasted here ${PASTED}`);
  await shell.enter();
  await shell.type('\x12over');
  await shell.sees(new RegExp(`(?:search|►).*${TYPED.slice(4, 12)}|${TYPED.slice(4, 12)}.*search: over`));
  await shell.type('\r');
  expect(
    await faultsOf(Object.keys(SHELLS).indexOf(name), [...shell.events], [TYPED, ERASED, INSERTED, PASTED]),
  ).toEqual({});
});

const NOTES = `first line\nsome words before it ${PASTED} and after\n${'more\n'.repeat(12)}last ${ERASED}\n`;

test.for([
  ['plain', '', 0],
  ['with numbers', '-c "set number"', 1],
  ['with a vertical split', '-c "set number" -c vsplit', 2],
])('vim %s', async ([, options, turn], { sh, needs }) => {
  needs('vim');
  sh.write('notes', NOTES);
  const vim = startTypist(sh, `vim -u NONE -i NONE -N -n --cmd "set noshowmode backspace=2" ${options} notes`, HEADER);
  await vim.sees(/first line/);
  await vim.type(['o', ...`now type this one ${TYPED.slice(0, 20)}X`, KEYS.backspace, ...TYPED.slice(20), ...' done']);
  await vim.sees(/d.*o.*n.*e/);
  await vim.type(['\x1bG']);
  await vim.sees(/last/);
  await vim.type(['gg']);
  await vim.sees(/first line/);
  expect(await faultsOf(turn, [...vim.events], [TYPED, PASTED, ERASED])).toEqual({});
});

const PAGERS = ['less', 'less -N'];

test.for(PAGERS)('%s', async (command, { sh, needs }) => {
  needs('less');
  sh.write('notes', NOTES);
  const less = startTypist(sh, `${command} notes`, HEADER);
  await less.sees(/notes/);
  await less.type('jjjG');
  await less.sees(/last/);
  await less.type('kkkkkkk');
  await less.sees(/some words/);
  expect(await faultsOf(PAGERS.indexOf(command), [...less.events], [PASTED, ERASED])).toEqual({});
});

test.for(PAGERS)('%s scrolls a private key', async (command, { sh, needs }) => {
  needs('less');
  const lines = Array.from({ length: 14 }, (_, at) => random(`line ${at}`, 64));
  const edge = (word) => `-----${word} PRIVATE KEY-----`;
  sh.write('notes', [edge('BEGIN'), ...lines, edge('END'), 'the end', ''].join('\n'));
  const less = startTypist(sh, `${command} notes`, HEADER);
  await less.sees(/notes/);
  await less.type('jjj kk  ');
  await less.sees(/the end/);
  await less.type('kkkbg');
  await less.sees(/BEGIN/);
  for (const turn of [PAGERS.indexOf(command), 2])
    expect(await faultsOf(turn, [...less.events], lines, { 'built-in': {} })).toEqual({});
});

test('tmux panes', async ({ sh, needs }) => {
  needs('tmux');
  sh.write('notes', `shown ${PASTED} ok\n`);
  // tmux takes keys that come within a millisecond for a paste, and passes its prefix on.
  sh.write(
    'tmux.conf',
    `set -g assume-paste-time 0\nset -g status off\nset -g default-command "PS1='$ ' bash --norc --noprofile"\n`,
  );
  sh.cleanups.push(() => sh.run('tmux -S socket kill-server'));
  const tmux = startTypist(sh, 'tmux -u -S socket -f tmux.conf new \\; split-window -h', HEADER);
  await tmux.sees(/\$ +│\$ /);
  await tmux.type([...`echo ${TYPED.slice(0, 25)}X`, KEYS.backspace, ...TYPED.slice(25), '\r']);
  await tmux.reaches(/│\$ $/);
  await tmux.type(['\x02o']);
  await tmux.reaches(/^\$ $/);
  await tmux.type('cat notes\r');
  await tmux.sees(/ ok/);
  await tmux.type(['\x02z']);
  await tmux.sees(/^[^│]* ok[^│]*$/);
  expect(await faultsOf(2, [...tmux.events], [TYPED, PASTED])).toEqual({});
});

test('trec --redact in fish', async ({ sh, needs }) => {
  needs('fish');
  const command = 'trec --redact --stdin -o out.cast -c fish';
  const shell = await startShell(sh, { ...SHELLS.fish, command: `sh -c '${command}; echo recorded'` }, HEADER);
  await shell.type([...`echo over the edge ${TYPED.slice(0, 20)}X`, KEYS.backspace, ...TYPED.slice(20)]);
  await shell.enter();
  await shell.type([KEYS.up]);
  await shell.enter();
  await shell.type('\x04');
  await shell.sees(/recorded/);
  const { header, events } = parseCast(sh.read('out.cast'));
  expect(leaks(TYPED.slice(4), shell.events, HEADER)).not.toEqual([]);
  expect(JSON.stringify(events)).toContain(`over the edge ${'*'.repeat(TYPED.length)}`);
  expect(leaks(TYPED.slice(4), events, header)).toEqual([]);
  expect(await sh.run('tredact --check out.cast')).toMatchObject({ status: 0, stdout: '' });
  expect(await sh.run('tredact --check', cast(shell.events, HEADER))).toMatchObject({ status: 1 });
});
