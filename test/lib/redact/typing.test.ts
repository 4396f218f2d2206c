// Random secrets, typed with random corrections.
import fc from 'fast-check';
import { expect } from 'vitest';
import { findingsOf, leaks, READINGS, strayChanges } from '../../support/redaction.js';
import { runs } from '../../support/runs.js';
import { test } from '../../support/shell.js';
import { SHELLS, startShell } from '../../support/shells.js';
import { KEYS } from '../../support/typist.js';

const HEADER = { width: 40, height: 6 };
const SECRET_TEXT = /\bgh?p?_?(?![a-z])|\bh?p?_|[A-Z\d]/g;
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWYZ0123456789';
const times = (count, key) => Array(count).fill(key);

/** Secrets that are known by their start. */
const KINDS = {
  token: { lead: 'ghp_', knownFrom: 0, options: () => ({}) },
  password: { lead: 'password=', knownFrom: 0, options: () => ({}) },
  pattern: { lead: 'ghp_', knownFrom: 0, options: () => ({ patterns: [/ghp_\w{36}/u] }) },
  value: { lead: '', knownFrom: 8, options: (secret) => ({ values: [secret] }) },
};

const anyTyping = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  indent: fc.nat(30),
  secret: fc.noBias(fc.string({ unit: fc.constantFrom(...ALPHABET), minLength: 36, maxLength: 36 })),
  edits: fc.uniqueArray(
    fc.record({
      at: fc.integer({ min: 1, max: 30 }),
      slip: fc.constantFrom('wrong', 'missed', 'extra'),
      length: fc.integer({ min: 1, max: 5 }),
    }),
    { maxLength: 4, selector: ({ at }) => at },
  ),
});

/** A wrong letter is erased at once. A missed or extra one is noticed `length` letters later. */
function keysFor({ kind, indent, secret, edits }) {
  const keys = [...`echo ${'.'.repeat(indent)} ${KINDS[kind].lead}`];
  for (let at = 0; at < secret.length; at++) {
    const { slip, length = 0 } = edits.find((edit) => edit.at === at && at >= KINDS[kind].knownFrom) ?? {};
    const later = secret.slice(at + 1, at + 1 + length);
    const back = times(length, KEYS.left);
    const forth = times(length, KEYS.right);
    if (slip === 'missed') keys.push(...later, ...back, secret[at], ...forth);
    else if (slip === 'extra') keys.push(secret[at], 'X', ...later, ...back, KEYS.backspace, ...forth);
    else keys.push(...times(length, 'X'), ...times(length, KEYS.backspace), secret[at]);
    if (slip !== 'wrong') at += length;
  }
  // Without a word after it, a secret that ends at the right edge would seem to go on in the next row.
  return [...keys, ...' ok'];
}

/** A line editor, which draws the whole line after each key, or only from the change on. */
function edited(keys, redraws) {
  const moveTo = (at) => `\x1b[${Math.floor(at / HEADER.width) + 1};${(at % HEADER.width) + 1}H`;
  const traffic = [['o', '$ ']];
  let line = '$ ';
  let cursor = line.length;
  for (const key of keys) {
    const before = line;
    const step = key === KEYS.left || key === KEYS.backspace ? -1 : 1;
    if (key === KEYS.backspace) line = line.slice(0, cursor - 1) + line.slice(cursor);
    else if (key.length === 1) line = line.slice(0, cursor) + key + line.slice(cursor);
    const from = redraws ? 0 : Math.min(cursor, cursor + step);
    cursor += step;
    const drawing = line === before ? '' : `${moveTo(from)}${line.slice(from)} \x1b[J`;
    traffic.push(['i', key], ['o', drawing + moveTo(cursor)]);
  }
  traffic.push(['i', '\r'], ['o', `\r\n${line.slice('$ echo '.length)}\r\n$ `]);
  return traffic.map((event, at) => [at / 1000, ...event]);
}

async function judge(events, { kind, secret }, reading) {
  const options = KINDS[kind].options(secret);
  const result = await READINGS[reading](events, options, HEADER);
  expect({
    reading,
    leaks: leaks(secret, result, HEADER),
    stray: strayChanges(events, result, SECRET_TEXT, HEADER),
    findings: await findingsOf(result, options, HEADER),
  }).toEqual({ reading, leaks: [], stray: [], findings: [] });
}

test('in a model of a line editor', () =>
  fc.assert(
    fc.asyncProperty(anyTyping, fc.boolean(), fc.constantFrom(...Object.keys(READINGS)), (typing, redraws, reading) =>
      judge(edited(keysFor(typing), redraws), typing, reading),
    ),
    { seed: 15, ...runs(24), endOnFailure: true },
  ));

test.for(Object.entries(SHELLS))('in %s', async ([name, program], { sh, needs }) => {
  needs(...program.needs);
  const readings = Object.keys(READINGS);
  for (const [run, typing] of fc.sample(anyTyping, { seed: name.length, numRuns: 2 }).entries()) {
    const shell = await startShell(sh, program, HEADER);
    await shell.type(keysFor(typing));
    await shell.enter();
    const turn = Object.keys(SHELLS).indexOf(name) + run;
    await judge([...shell.events], typing, readings[turn % readings.length]);
    // The next run would be offered this secret, which its rules may not know.
    await sh.run('rm -f .local/share/fish/fish_history');
  }
});
