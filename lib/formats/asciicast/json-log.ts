// Tells a log of JSON lines from a cast. Its first entry can have a header's keys, so the next lines count too.
import type { ByteSource } from '../../io/byte-source.js';
import { isRecord, STANDARD_KEYS } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';

const SAMPLE_BYTES = 64 * 1024;

const SIZE_KEYS = ['width', 'height', 'cols', 'rows', 'col', 'row', 'term'];
const OTHER_HEADER_KEYS = ['version', 'termpipe', 'tags', 'time'];
const LOG_KEY = /^@?(?:level|lvl|severity|levelname|logger|msg|message)$/i;

/** The start of an event, even of a damaged one. */
const EVENT_START = /^[ \t\0]*\[\s*(?:-?[\d.]+(?:e[+-]?\d+)?\s*,|[^,\n]{0,30},\s*"[a-z]"\s*,)/im;

/** The first whole line that is neither blank nor a comment. */
const NEXT_LINE = /^[ \t]*([^#\s][^\n]*)\n/m;

const isHeaderKey = (key: string): boolean =>
  STANDARD_KEYS.has(key) || SIZE_KEYS.includes(key) || OTHER_HEADER_KEYS.includes(key);

/** Undefined while more text could decide it. */
function judge(first: Record<string, unknown>, rest: () => string): boolean | undefined {
  const keys = Object.keys(first);
  const hasSize = keys.some((key) => SIZE_KEYS.includes(key));
  const hasLogKey = keys.some((key) => LOG_KEY.test(key));
  const hasVersion = Number.isInteger(Number(first.version));
  if (Array.isArray(first.stdout) || (hasVersion && hasSize && !hasLogKey)) return false;
  const text = rest();
  if (EVENT_START.test(text)) return false;
  if (hasLogKey && !hasSize) return true;
  const next = NEXT_LINE.exec(text)?.[1];
  const couldBeHeader = keys.every(isHeaderKey) && (hasVersion || hasSize);
  if (next === undefined) return couldBeHeader && hasVersion ? false : undefined;
  // What follows a header may be an event that is damaged or cut off.
  return couldBeHeader || (hasVersion && hasSize) ? isRecord(parseJson(next)) : !/^\[[\d.\s]*$/.test(next);
}

/** It waits for a second line only if the first is neither plainly a header nor plainly a log's entry. */
export async function isJsonLog(source: ByteSource): Promise<boolean> {
  for (;;) {
    const head = source.head.subarray(0, SAMPLE_BYTES);
    const complete = source.ended || head.length === SAMPLE_BYTES;
    const end = head.indexOf('\n');
    const first = parseJson(head.toString('utf8', 0, end < 0 ? undefined : end));
    const rest = (): string => (end < 0 ? '' : head.toString('utf8', end)) + (complete ? '\n' : '');
    if (!isRecord(first) && end >= 0) return false;
    const verdict = isRecord(first) ? judge(first, rest) : undefined;
    if (verdict !== undefined || complete) return verdict ?? false;
    await source.fill(head.length + 1);
  }
}
