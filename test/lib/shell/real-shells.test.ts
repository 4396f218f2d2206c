import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { Transcript } from '../../../lib/screen/transcript.js';
import { Event } from '../../../lib/stream/event.js';
import { anySizes, chop } from '../../support/recordings.js';
import { AT_PROMPT, entering, type Keys, recordSession } from '../../support/shell-sessions.js';
import { outputOf, parseCast, test } from '../../support/shell.js';
import { commandsOf, turnsOf } from '../../support/found-turns.js';

const LONG = `echo ${'wrapped-'.repeat(9)}end`;

const STEPS: Keys[] = [
  ...entering('echo first'),
  ['ecj', /ecj$/],
  ['\x7f', /ec$/],
  ...entering('ho fixed'),
  ['\r', AT_PROMPT],
  ['echo "never', /never$/],
  ['\x03', AT_PROMPT],
  ...entering('cd folder'),
  ...entering(LONG),
  ...entering('echo "one', /[> ] $/),
  ...entering('two"'),
  ['echo f', /echo f$/],
  ['\x0c', /echo f$/],
  ...entering('orm'),
  ...entering(`sh -c 'printf "Name: "; read name'`, /Name: $/),
  ...entering('nobody'),
  ['\x1b[200~echo 1\recho 2\x1b[201~', /echo 2$/],
  ['\r', AT_PROMPT],
];

const COMMANDS = [
  'echo first',
  'echo fixed',
  'cd folder',
  LONG,
  'echo "one\ntwo"',
  'echo form',
  `sh -c 'printf "Name: "; read name'`,
  'echo 1\necho 2',
  'exit',
];

function transcriptOf(output) {
  const lines = [];
  const transcript = new Transcript({ cols: 60, rows: 24 }, { styled: false });
  transcript.event(Event.of(0, 'o', output), lines);
  transcript.end(lines);
  return lines.map(({ text }) => text);
}

const SESSIONS = (['bash', 'zsh', 'fish'] as const).flatMap((shell) =>
  (['plain', 'elaborate'] as const).flatMap((prompt) =>
    (['trec', 'trec --commands', 'asciinema'] as const).map((recorder) => ({ shell, prompt, recorder })),
  ),
);

describe.concurrent('a real shell', () => {
  test.for(SESSIONS)('$shell with a $prompt prompt, by $recorder', async (options, { sh, needs }) => {
    needs(options.shell, ...(options.recorder === 'asciinema' ? ['asciinema'] : []));
    sh.write('folder/file', '');
    const { events } = parseCast(await recordSession(sh, options, STEPS));
    const turns = turnsOf(events);
    expect(commandsOf(turns)).toEqual(COMMANDS);
    const told = options.recorder === 'trec --commands';
    expect(turns[5]).toMatchObject(told ? { status: 0, cwd: expect.stringMatching(/folder$/) } : { status: undefined });
    expect(turns.slice(2, 4).map(({ kind }) => kind)).toEqual(['empty', 'abandoned']);
    expect(turns.slice(1).map(({ prompt }) => prompt)).toEqual(turns.slice(0, -1).map(({ end }) => end));

    // Without the three turns after it, the first is followed by `cd` as if they had never been.
    const output = outputOf(events);
    const cut = output.slice(0, turns[1].prompt.offset) + output.slice(turns[4].prompt.offset, turns[4].end.offset);
    const shown = (line) => (options.prompt === 'plain' ? [`$ ${line}`] : ['', 'in ~', `❯ ${line}`]);
    expect(transcriptOf(cut).map((line) => line.replace(/ +\[right\]$/, ''))).toEqual([
      ...shown('echo first'),
      'first',
      ...shown('cd folder'),
    ]);

    // The typing can be replaced.
    const { prompt, output: printed } = turns[1].parts;
    expect(transcriptOf(`${prompt}retyped\r\n${printed}`).map((line) => line.replace(/ +\[right\]$/, ''))).toEqual([
      ...shown('retyped'),
      'fixed',
    ]);

    fc.assert(
      fc.property(anySizes, (sizes) => {
        const chopped = events.flatMap(([time, code, text]) =>
          code === 'o' ? chop([...text], sizes).map((piece) => [time, code, piece.join('')]) : [[time, code, text]],
        );
        expect(turnsOf(chopped)).toEqual(turns);
      }),
      { numRuns: 3 },
    );
  });
});
