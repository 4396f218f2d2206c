// Judges a redaction by every frame that it shows and every byte that it holds.
import { Screen } from '../../lib/screen/screen.js';
import { parseSize } from '../../lib/stream/size.js';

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

/** The runs of 8 characters of a secret that a frame shows, or that the output or the input holds. */
export function leaks(secret, events, header = {}) {
  const traffic = (code) => events.flatMap((event) => (event[1] === code ? String(event[2]) : [])).join('');
  const places = [
    JSON.stringify([header, events]),
    traffic('o'),
    traffic('i'),
    ...framesOf(events, header).map((rows) => rows.join('')),
  ];
  const parts = Array.from({ length: secret.length - 7 }, (_, at) => secret.slice(at, at + 8));
  return parts.filter((part) => places.some((place) => place.includes(part)));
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
