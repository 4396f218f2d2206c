// Tells formats apart by their first bytes. A cast is known at once, and does not come here.
import { isBinary } from '../io/binary-detection.js';
import type { ByteSource } from '../io/byte-source.js';
import { type Damage, NotARecording } from '../stream/damage.js';
import { Wakeup } from '../stream/wakeup.js';
import { isBsd } from './bsd.js';
import { isAdvancedTiming, isClassicTiming } from './script/timing-file.js';
import { isTypescript } from './script/typescript.js';
import type { Format } from './table.js';
import { isTermdebug } from './termdebug/termdebug.js';
import { isTtyrec } from './ttyrec.js';

const SAMPLE_BYTES = 4096;

/** How long text on a live pipe is watched before it is judged. */
const PATIENCE_MS = 100;

/** `timing` is an advanced timing file, which names its logs. */
export type Detected = Exclude<Format, 'v1' | 'v3' | 'textcast'> | 'timing';

const EVENT_LINE = /^\s*\[\s*-?\d[\d.eE+-]*\s*,\s*"[a-z]"\s*,|"version":\s*[123],\s*"(?:width|term)"/m;

/** Lines of JSON, or text in braces, with no sign of a cast. */
const isBracedLog = (text: string): boolean =>
  /^\s*\{\s*[^\s"}]|\}\r?\n\{/.test(text) && !/version|width|stdout/.test(text) && !EVENT_LINE.test(text);

function judge(head: Buffer): Detected {
  if (isBsd(head)) return 'bsd';
  if (isTtyrec(head)) return 'ttyrec';
  const text = head.toString().replace(/^\ufeff/, '');
  if (/^\s*\{/.test(text) && !isBracedLog(text)) return 'v2';
  if (isTypescript(head)) return 'script';
  if (isAdvancedTiming(head)) return 'timing';
  return isTermdebug(Buffer.from(text)) ? 'termdebug' : 'raw';
}

/** Whether a start that looks like nothing known may still become something. */
const isOpen = (text: string): boolean =>
  /^\s*$|^[^]{0,22}[\0\x80-\xff][^\n]{0,22}$|^(?:Script|\[\d)[^\n]*$|^# Recorded/.test(text) &&
  text.length < SAMPLE_BYTES;

export async function detect(source: ByteSource): Promise<Detected> {
  const timer = new Wakeup();
  await source.fill(SAMPLE_BYTES, timer.wait(PATIENCE_MS));
  timer.wake();
  for (;;) {
    const head = source.head.subarray(0, SAMPLE_BYTES);
    const found = judge(head);
    if (found !== 'raw' || !isOpen(head.toString('latin1')) || !(await source.fill(head.length + 1))) return found;
  }
}

/** Refuses what must not be taken for terminal output. */
export function checkRaw(source: ByteSource, allowed: boolean, damage: Damage): void {
  const head = source.head.subarray(0, SAMPLE_BYTES);
  const [line] = EVENT_LINE.exec(head.toString()) ?? [];
  // A log can show a cast, but a terminal would have put CR after its lines.
  if (
    line !== undefined &&
    (head
      .toString()
      .replace(/^\ufeff/, '')
      .startsWith(line) ||
      !head.includes('\r\n'))
  ) {
    throw damage.error(1, 'the header is missing or damaged; start with {"version":2,"width":80,"height":24}');
  }
  if (isClassicTiming(head))
    throw damage.error(undefined, 'this is a timing file; name its typescript, and give this to --timing');
  if (isBinary(head))
    throw new NotARecording(
      `${damage.name}: not a recording, but a binary file of another kind`,
      'if it is one, name its format with --from',
    );
  if (!allowed)
    throw new NotARecording(`${damage.name}: not a recording`, 'if it is terminal output or a log, add --from raw');
}
