import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Link } from '../../../lib/cli/chain/link.js';
import { splitChain } from '../../../lib/cli/chain/split.js';
import { asStep } from '../../../lib/cli/chain/step.js';
import { runAlone } from '../../../lib/cli/invocation.js';
import { readRecording } from '../../../lib/formats/open.js';
import { Event } from '../../../lib/stream/event.js';
import { writeStream } from '../../../lib/stream/writer.js';
import { COMMANDS } from '../../support/commands.js';
import { anySizes, anyText, bytesOf, chop, iterate } from '../../support/recordings.js';

const commands = Object.fromEntries(
  COMMANDS.map(([name, command]) => [name.slice(1), async () => ({ default: command })]),
);

describe('where a chain is split', () => {
  test.for([
    'cat a.cast | speed 2 | cut -s 1 -e 5 | render-gif -o a.gif',
    'grep then a.cast',
    'grep then cat',
    'grep then | render-html',
    'text-replace then else',
    'text-replace else then | cat',
    'text-replace then cat | cat',
    'text-replace -- -a -b | cat',
    'redact -- then cat',
    'redact if then else',
    'rec -- sh -c true then cat',
    'rec then',
    'rec --title then | play',
    'rec -qc then | play --loop | cat',
    'cat rec --title then | play',
    'filter --out a then cat',
    'mark 1 then cat',
    'mark --list | render-html',
    'cut --unknown | cat',
    'cat a.cast | sped 2',
    'cat a.cast | ',
  ])('%s', async (line) => {
    const steps = line.split(' | ').map((step) => step.split(' ').filter(Boolean));
    const words = line.replaceAll('|', 'then').trim().split(' ');
    expect(await splitChain(commands, words)).toEqual(steps);
  });
});

function linkFrom(write) {
  const link = new Link(() =>
    write(link).then(
      () => link.end('succeeded'),
      () => link.end('failed'),
    ),
  );
  return link;
}

/** The bytes that the steps give, joined by links, or `failed`. */
async function chained(steps, chunks) {
  const chain = { commits: [] };
  let last = linkFrom(async (link) => {
    for (const chunk of chunks) await link.write(chunk);
  });
  for (const [index, [name, ...words]] of steps.entries()) {
    const step = { chain, index, speaker: name, input: last, isSilent: () => true, isLive: false };
    last = linkFrom(async (output) => {
      const command = (await commands[name]()).default;
      await asStep({ ...step, output }, () => runAlone(name, command, words));
    });
  }
  return bytesOf(last.chunks()).then(
    (bytes) => bytes.toString('latin1'),
    () => 'failed',
  );
}

/** As a pipeline does it: each step is given nothing but bytes, in reads that end anywhere. */
async function piped(steps, input, sizes) {
  let text = input.toString('latin1');
  for (const step of steps) {
    if (text !== 'failed') text = await chained([step], chop(Buffer.from(text, 'latin1'), sizes));
  }
  return text;
}

const anyStep = fc.constantFrom(
  ...[
    'cat',
    'cat --geometry 30x5',
    'cat --encoding latin1',
    'speed 3',
    'speed 0.7 -s 1',
    'speed 1e-9',
    'maximum 333ms',
    'minimum 0.1',
    'quantize 0 1 0.2',
    'cut -s 1 -e 2',
    'cut -a -s 30% -e 60%',
    'cut --repaint -s 0.5 -e 2',
    'insert 1 0.5 é',
    'insert 2 0 40x9 r',
    'insert 1 0 --escapes a\\n\\xff',
    'mark 1.5 here',
    'caption 1 words',
    'text-replace a \\n',
    'text-replace --across ab c',
    'text-delete b',
    'redact a+b',
    'grep --mark a',
    'header --set theme={} --set extra=null',
    'header --set time=0',
    'header --unset env',
    'convert --to v3',
    'convert --to v1',
    'convert --to ttyrec',
    'convert --strict',
    'render-text --events',
  ].map((line) => line.split(' ')),
);

const SPELLINGS = ['"a\\/b"', '"\\u00e9\\u001B[m"', '"\\u000a"', '"\\ud83d"', '"\\ude00"', '"ab\\r\\n"', '"a\\nb\\n"'];

/** The rest of a line after its time, as other programs write it. */
const anyData = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom(...SPELLINGS).map((json) => `"o", ${json}`) },
  {
    weight: 3,
    arbitrary: fc.tuple(fc.constantFrom(...'oooim'), anyText).map((pair) => JSON.stringify(pair).slice(1, -1)),
  },
  fc.constantFrom('"r", "40x10"', '"x", 3', '"z", {"a": [1]}', '"b", "/w=="]\n[0, "o", "\ufffd"'),
);

const anyHeader = fc.constantFrom(
  '{"version": 2, "width": 20, "height": 4}',
  '{"version": 2, "width": 20, "height": 4, "duration": 9, "env": {"A": null}, "theme": {}, "title": 3}',
  '{"version": 2, "width": 20, "height": 4, "timestamp": 1700000000, "command": "sh", "env": {"TERM": "vt100"}}',
  '{"version": 3, "term": {"cols": 20, "rows": 4, "type": "vt100"}}',
);

const anyCast = fc
  .tuple(
    anyHeader,
    fc.array(fc.tuple(fc.nat(700_000), fc.constantFrom('', '', '', '49'), anyData), {
      minLength: 4,
      maxLength: 40,
      size: 'max',
    }),
  )
  .map(([header, events]) => {
    let time = 0;
    const lines = events.map(([pause, finer, data]) => {
      time += pause;
      return `[${(time / 1e6).toFixed(6)}${finer}, ${data}]\n`;
    });
    return [`${header}\n`, ...lines].map((line) => Buffer.from(line));
  });

test('a chain gives the bytes of the pipeline', async () => {
  const outcomes = { failed: 0, whole: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.array(anyStep, { minLength: 2, maxLength: 5 }),
      anyCast,
      anySizes,
      anySizes,
      async (steps, lines, counts, sizes) => {
        const expected = await piped(
          steps,
          Buffer.concat(lines),
          sizes.map((size) => size * 25),
        );
        const reads = chop(
          lines,
          counts.map((count) => (count % 8) + 1),
        ).map((some) => Buffer.concat(some));
        expect(await chained(steps, reads)).toBe(expected);
        outcomes[expected === 'failed' ? 'failed' : 'whole']++;
      },
    ),
  );
  expect(outcomes.whole).toBeGreaterThan(outcomes.failed * 3);
});

/** Events that no command of ours writes today, among usual ones. */
const anyOddEvent = fc.tuple(
  fc.constantFrom(0, 1, 1, 70, 70, 70, 0.5, -3),
  fc.constantFrom(['o', 'a'], ['o', 'a'], ['m', 'b'], ['o', '\ufffd'], ['b', '/w=='], ['r', '040x0']),
);

test('a link hands over only what writing and reading would leave as it is', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyOddEvent), fc.integer({ min: 1, max: 3 }), async (odd, length) => {
      let time = 100;
      const events = odd.map(([pause, [code, text]]) => {
        time += pause;
        return Event.of(time, code, text);
      });
      const read = async (handsOver) => {
        const batches = iterate(chop(events, [length]));
        const link = linkFrom((output) => output.writeRecording({ header: { width: 9, height: 9 }, batches }));
        const warnings = [];
        const options = { warn: (message) => warnings.push(message), handOver: handsOver ? link.handOver : undefined };
        return { text: String(await bytesOf(writeStream(await readRecording(link.chunks(), options)))), warnings };
      };
      expect(await read(true)).toEqual(await read(false));
    }),
  );
});
