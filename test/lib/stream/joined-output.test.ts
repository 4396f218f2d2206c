import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Block } from '../../../lib/stream/block.js';
import { decodeOutput } from '../../../lib/stream/fast-decoder.js';
import { readUsualLines } from '../../../lib/stream/fast-reader.js';
import { JoinedOutput } from '../../../lib/stream/joined-output.js';
import { anyText } from '../../support/recordings.js';

const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}`;

/** As recorders in Python write it, and some others a slash. */
const escaped = (json) => json.replace(/[\x7f-\ud7ff\ue000-\uffff]/g, escapeUnit).replaceAll('/', '\\/');

const anyBatch = fc
  .array(fc.tuple(fc.constantFrom(...'ooim'), fc.oneof(anyText, fc.string()), fc.boolean()))
  .map((events) => {
    const lines = events.map(
      ([code, text, escapes]) => `[1,"${code}",${(escapes ? escaped : String)(JSON.stringify(text))}]\n`,
    );
    const batch = [];
    readUsualLines(new Block(Buffer.from(lines.join(''))), 0, { latest: 0, origin: 0, relative: true }, batch);
    expect(batch).toHaveLength(events.length);
    return batch;
  });

const outputOf = (events) => events.map(({ code, text }) => (code === 'o' ? text : '')).join('');

test('output is decoded in bulk as JSON.parse decodes it', () =>
  fc.assert(
    fc.property(anyBatch, (batch) => {
      const ends = batch.map((_, index) => outputOf(batch.slice(0, index + 1)).length);
      expect(decodeOutput(batch)).toEqual({ text: outputOf(batch), ends });
    }),
  ));

test('a cut through joined output loses and repeats nothing', () =>
  fc.assert(
    fc.property(anyBatch, fc.nat(30), (batch, characters) => {
      const output = new JoinedOutput(batch);
      const at = [...output.text].slice(0, characters).join('').length;
      const units = (events) =>
        events.flatMap(({ time, code, text }) =>
          (code === 'o' && text ? [...text] : [text]).map((unit) => [time, code, unit]),
        );
      expect(units([...output.events(0, at), ...output.events(at)])).toEqual(units(batch));
    }),
  ));
