// Judges a redaction by every frame that it shows and every byte that it holds.
import { setImmediate } from 'node:timers/promises';
import { vi } from 'vitest';
import { check, learn, redact } from '../../lib/redact/redact.js';
import { Screen } from '../../lib/screen/screen.js';
import { parseSize } from '../../lib/stream/size.js';
import { collect, eventsOf, recordingOf } from './recordings.js';

/** The rows of the screen after each output event. */
export function framesOf(events, { width = 80, height = 24 } = {}) {
  const screen = new Screen({ cols: width, rows: height });
  return events.flatMap(([, code, data]) => {
    if (code === 'r') screen.resize(parseSize(data));
    if (code !== 'o') return [];
    screen.write(String(data));
    return [screen.lines().map(({ text }) => text.padEnd(screen.size.cols))];
  });
}

const knownFrames = new WeakMap();

/** For events that no longer change, and are judged more than once. */
function keptFrames(events, header) {
  if (!knownFrames.has(events)) knownFrames.set(events, framesOf(events, header));
  return knownFrames.get(events);
}

/** The runs of 8 characters of a secret that a frame shows, or that the output or the input holds. */
export function leaks(secret, events, header = {}) {
  const traffic = (code) => events.flatMap((event) => (event[1] === code ? String(event[2]) : [])).join('');
  const places = [
    JSON.stringify([header, events]),
    traffic('o'),
    traffic('i'),
    ...keptFrames(events, header).map((rows) => rows.join('')),
  ];
  const parts = Array.from({ length: secret.length - 7 }, (_, at) => secret.slice(at, at + 8));
  const all = [...new Set(places)].join('\n');
  return parts.filter((part) => all.includes(part));
}

/** Each character that differs between two recordings' frames, other than by having become a star. */
export function otherChanges(before, after, header = {}) {
  const old = framesOf(before, header);
  return framesOf(after, header).flatMap((rows, frame) => {
    const was = old[frame].join('\n');
    return [...rows.join('\n')].flatMap((character, at) =>
      character === was[at] || character === '*' ? [] : { frame, at, character },
    );
  });
}

/** Each row of a frame that changed other than by stars in place of what `secretText` matches, as it was and is. */
export function strayChanges(before, after, secretText, header = {}) {
  const old = keptFrames(before, header);
  const changes = keptFrames(after, header).flatMap((rows, frame) =>
    rows.flatMap((row, at) => {
      const was = old[frame][at];
      if (row === was) return [];
      const starred = was.replace(secretText, (text) => '*'.repeat(text.length));
      return row.split('').every((cell, column) => cell === was[column] || cell === starred[column])
        ? []
        : `${was.trimEnd()} => ${row.trimEnd()}`;
    }),
  );
  return [...new Set(changes)];
}

/** Time passes only when the test says so. On the real clock, a busy machine would look like a pause in the input. */
export async function redactPiped(recording, options) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  try {
    return await eventsOf(redact(options)(recording));
  } finally {
    vi.useRealTimers();
  }
}

/** Lets a second pass after each event, on a clock that costs no waiting. */
function redactLive(events, options, header) {
  async function* slowly() {
    for await (const batch of recordingOf(events, header, [1]).batches) {
      yield batch;
      for (let turn = 0; turn < 2; turn++) {
        await setImmediate();
        vi.advanceTimersByTime(500);
      }
      await setImmediate();
    }
  }
  return redactPiped({ header, batches: slowly() }, options);
}

/** The ways in which events can reach a redaction. */
export const READINGS = {
  async file(events, options, header) {
    const finder = await learn(recordingOf(events, header), options);
    return eventsOf(redact(options, { finder })(recordingOf(events, header)));
  },
  piped: (events, options, header) => redactPiped(recordingOf(events, header, [50]), options),
  live: redactLive,
};

/** What `tredact --check FILE` finds. */
export async function findingsOf(events, options, header) {
  const finder = await learn(recordingOf(events, header), options, true);
  return (await collect(check(recordingOf(events, header), options, { finder }))).flat();
}
