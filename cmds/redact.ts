import { existsSync, fstatSync } from 'node:fs';
import { command, flag, operands, option, repeated, text } from '../lib/cli/command.js';
import { fixedFlag } from '../lib/cli/edit-options.js';
import { openInput, readOptions } from '../lib/cli/input.js';
import { warn } from '../lib/cli/messages.js';
import { outputOptions, writeRecording } from '../lib/cli/output.js';
import { STDIN } from '../lib/cli/standard-streams.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { compilePattern, literal } from '../lib/match/pattern.js';
import { redact } from '../lib/redact/redact.js';
import { TermpipeError } from '../lib/stream/errors.js';

/** A message must not repeat a pattern, which may be the secret itself. */
function compile(pattern: string, at: number, fixed: boolean): RegExp {
  // Either would turn the search for credentials off, without a word.
  if (pattern === '') throw new TermpipeError(`pattern ${at + 1} is empty; remove it`);
  if (!fixed && /[^\\]\.(cast|ttyrec)(\.\w+)?$/.test(pattern))
    throw new TermpipeError(`pattern ${at + 1} looks like a recording's name; give one file, with -i`);
  try {
    return compilePattern(pattern, { fixed, lines: true });
  } catch {
    throw new TermpipeError(`pattern ${at + 1} is not a regular expression; for plain text use --fixed`);
  }
}

function valueOf(name: string): RegExp {
  const value = process.env[name] ?? '';
  if (value.trim() === '')
    throw new TermpipeError('a variable given to --env is empty or not exported; give its name, without $');
  // A terminal gets CR LF for each LF.
  return new RegExp(literal(value.trim()).replace(/\r?\n/g, '\\r*\\n'), 'u');
}

/** Whether the last operand is the input, and not a pattern. */
function namesInput(word = ''): boolean {
  const stdin = fstatSync(STDIN);
  const signs = [
    existsSync(word),
    /\.(cast|json|ttyrec|td|gz|bz2|xz|zst)$/.test(word),
    !(stdin.isFIFO() || stdin.isFile() || stdin.isSocket()),
  ];
  return word === '-' || signs.filter(Boolean).length >= 2;
}

export default command({
  summary: 'mask secrets',
  args: {
    words: operands('REGEX', 'what to mask; by default common credentials. The last may be the input FILE'),
    with: option('TEXT', text, 'put TEXT in place of each match, instead of stars'),
    fixed: fixedFlag,
    env: repeated('NAME', text, "mask this environment variable's value; may be repeated"),
    secrets: flag('find common credentials as well as REGEX'),
    'drop-input': flag('remove all recorded input'),
    ...readOptions,
    ...outputOptions,
  },
  examples: [
    ['tredact demo.cast -o public.cast', 'mask tokens, keys and passwords'],
    [
      "tredact --secrets --env HOME '10\\.\\d+\\.\\d+\\.\\d+' -i demo.cast",
      'also mask your home and private addresses',
    ],
  ],
  async run(values) {
    const words = [...values.words];
    const file = values.input === undefined && namesInput(words.at(-1)) ? words.pop() : undefined;
    warnUnused(values, [[words.length === 0, ['fixed'], 'without a REGEX']]);
    const filter = redact({
      patterns: [...words.map((word, at) => compile(word, at, values.fixed)), ...values.env.map(valueOf)],
      secrets: values.secrets || words.length === 0,
      replacement: values.with,
      dropInput: values['drop-input'],
      report: (count) => warn(`${count} ${count === 1 ? 'place' : 'places'} redacted`),
    });
    await writeRecording(await filter(await openInput({ ...values, file })), values);
  },
});
