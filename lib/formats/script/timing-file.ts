// The timing file of script(1). Classic lines are `DELAY COUNT`. Advanced ones are `O DELAY COUNT`, `I DELAY COUNT`,
// `S DELAY SIGNAL [VALUE]` and `H DELAY NAME [VALUE]`.
import type { Damage } from '../../stream/damage.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from '../../stream/limits.js';
import { readLines } from '../../stream/line-splitting.js';
import { fromSeconds, type Micros, parseDecimal } from '../../stream/time.js';

export interface TimingEntry {
  readonly kind: 'O' | 'I' | 'S' | 'H';
  readonly time: Micros;
  readonly count: number;
  readonly name: string;
  readonly value: string;
  readonly line: number;
}

const ENTRY = /^(?:([OISH]) +)?(\d*[.,]?\d+(?:e-?\d+)?) +(\S+) ?(.*)$/;

export const isAdvancedTiming = (head: Buffer): boolean =>
  /^(?:H \d+\.\d{6} [A-Z_]+\b|[OI] \d+\.\d{6} \d+\r?\n)/.test(head.toString('latin1'));

export const isClassicTiming = (head: Buffer): boolean =>
  /^(?:\d*\.\d{6} \d+\r?\n)+[\d. \r]*$/.test(head.toString('latin1'));

export async function* readTiming(chunks: AsyncIterable<Buffer>, damage: Damage): AsyncGenerator<TimingEntry[]> {
  let line = 0;
  let seconds = 0;
  // A line that makes no sense is damage only if another follows it.
  let badLine: number | undefined;
  for await (const lines of readLines(chunks, damage)) {
    const entries: TimingEntry[] = [];
    for (const text of lines) {
      line++;
      if (text.trim() === '') continue;
      if (badLine !== undefined) damage.bad(badLine, 'this is not a timing line like "0.250000 12"');
      const [, kind = 'O', delay = '', name = '', value = ''] = ENTRY.exec(text.trim()) ?? [];
      const count = kind === 'O' || kind === 'I' ? (/^\d+$/.test(name) && value === '' ? Number(name) : NaN) : 0;
      const time = fromSeconds(seconds + (parseDecimal(delay) ?? NaN));
      if (count > MAX_EVENT_BYTES) throw damage.error(line, EVENT_TOO_LARGE);
      badLine = Number.isSafeInteger(time + count) ? undefined : line;
      if (badLine !== undefined) continue;
      seconds += parseDecimal(delay) ?? 0;
      entries.push({ kind: kind as TimingEntry['kind'], time, count, name, value, line });
    }
    yield entries;
  }
  if (badLine === 1) throw damage.error(1, 'not a timing file, whose lines are like "0.250000 12"');
  if (badLine !== undefined) damage.cutOff(badLine);
}
