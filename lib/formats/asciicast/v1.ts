// asciicast v1: one JSON document whose `stdout` holds `[delay, text]` frames. It has output only.
import { compressing, type Guard, openFileSink, pour } from '../../io/sink.js';
import type { Damage } from '../../stream/damage.js';
import { explain, TermpipeError } from '../../stream/errors.js';
import { EventBuilder, timeOf } from '../../stream/event-value.js';
import type { Event } from '../../stream/event.js';
import { cleanHeader, type Header, pruned } from '../../stream/header.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { formatSeconds, type Micros, SECOND } from '../../stream/time.js';
import { sleep } from '../../stream/wakeup.js';
import type { Continue } from '../definition.js';
import { type Capacity, fit } from '../losses.js';

export const V1_CAPACITY: Capacity = { codes: 'o', bytes: false, header: true };

const BATCH_FRAMES = 1000;

async function* readFrames(frames: unknown[], escaped: boolean, damage: Damage): AsyncGenerator<Batch> {
  const builder = new EventBuilder();
  // Delays are summed before they are rounded, so that rounding does not accumulate.
  let seconds = 0;
  for (let first = 0; first < frames.length; first += BATCH_FRAMES) {
    const batch: Event[] = [];
    for (const [offset, frame] of frames.slice(first, first + BATCH_FRAMES).entries()) {
      const place = `frame ${first + offset + 1}`;
      try {
        const [delay, text] = Array.isArray(frame) ? (frame as unknown[]) : [];
        if (typeof delay !== 'number') throw new TermpipeError('this is not a frame like [0.5, "text"]');
        const time = damage.clamp(timeOf(seconds + delay), Math.round(seconds * SECOND), place);
        seconds += Math.max(0, delay);
        const event = builder.build(time, 'o', text, escaped);
        if (event) batch.push(event);
      } catch (error) {
        damage.bad(place, explain(error));
      }
    }
    yield batch;
    await sleep(0);
  }
}

export function readV1({ stdout, ...fields }: Record<string, unknown>, escaped: boolean, damage: Damage): Recording {
  if (!Array.isArray(stdout)) throw new TermpipeError('a version 1 recording needs a "stdout" list of frames');
  const header = cleanHeader(fields, (message) => {
    damage.notice(undefined, message);
  });
  return { header, batches: readFrames(stdout, escaped, damage) };
}

/** The web player takes a first line that parses for a v2 header, so the document is spread over lines. */
class V1Writer {
  written: Micros = 0;
  private separator = '';

  start(header: Header): string {
    const fields = pruned({ version: 1, ...header, duration: undefined, stdout: undefined });
    return `${JSON.stringify(fields, undefined, 2).slice(0, -'\n}'.length)},\n  "stdout": [`;
  }

  frames(batch: Batch): string {
    let text = '';
    for (const event of batch) {
      text += `${this.separator}\n    [${formatSeconds(event.time - this.written)}, ${event.json}]`;
      this.written = event.time;
      this.separator = ',';
    }
    return text;
  }

  end(): string {
    return `\n  ],\n  "duration": ${formatSeconds(this.written)}\n}\n`;
  }
}

export async function* writeV1({ header, batches }: Recording): AsyncGenerator<string> {
  const writer = new V1Writer();
  yield writer.start(header);
  for await (const batch of batches) yield writer.frames(batch);
  yield writer.end();
}

/** Writes the document again without its closing brackets, so that it can go on from there. */
export async function reopenV1(path: string, old: Recording, guard: Guard): Promise<Continue> {
  const writer = new V1Writer();
  async function* opening(): AsyncGenerator<string> {
    yield writer.start(old.header);
    for await (const batch of old.batches) yield writer.frames(batch);
  }
  await pour(opening(), await compressing(path, () => openFileSink(path, guard)));
  const length = writer.written;
  return async function* (session, report) {
    for await (const batch of fit(session, 'v1', V1_CAPACITY, report).batches) {
      yield { file: path, data: writer.frames(batch.map((event) => event.at(event.time + length))) };
    }
    yield { file: path, data: writer.end() };
  };
}
