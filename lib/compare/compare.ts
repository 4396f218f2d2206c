// Compares two recordings as they are read.
import { type Format, loadFormat, STREAM_FORMAT } from '../formats/table.js';
import { withoutAnswers } from '../screen/keys.js';
import { Screen } from '../screen/screen.js';
import { quote } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { sizeOf } from '../stream/header.js';
import type { Batch, Recording } from '../stream/recording.js';
import { formatSize } from '../stream/size.js';
import { losslessText } from '../stream/utf8.js';
import { commonLength, describeParting, type Difference, masked, ONLY_BYTES, recentKeys } from './difference.js';
import { compareScreens, type Snapshot, snapshot } from './screen-diff.js';

type Side = Recording & { readonly format?: Format };

/** With masks, a line is held until it is whole or this long. */
const MAX_LINE = 64 * 1024;

/** How much after a difference in the output still goes on the screens. */
const SHOWN_LENGTH = 2000;

class Cursor {
  ended = false;
  private readonly iterator: AsyncIterator<Batch>;

  constructor(readonly recording: Side) {
    this.iterator = recording.batches[Symbol.asyncIterator]();
  }

  async next(): Promise<Batch> {
    const next = await this.iterator.next();
    this.ended = next.done === true;
    return next.done ? [] : next.value;
  }
}

/** One side's traffic that has not been compared yet. */
class Pending extends Cursor {
  readonly ready = { o: '', i: '' };
  readonly sizes: string[];
  status: string | undefined;
  /** Where in the output each input and resize came. */
  readonly steps: { offset: number; event: Event }[] = [];
  private readonly lines = { o: '', i: '' };
  private length = 0;
  private size: string;

  constructor(
    recording: Side,
    private readonly masks: readonly RegExp[],
  ) {
    super(recording);
    this.size = formatSize(sizeOf(recording.header));
    this.sizes = [this.size];
  }

  async read(): Promise<void> {
    for (const event of await this.next()) {
      const { code } = event;
      if (code === 'i' || code === 'r') this.steps.push({ offset: this.length + this.lines.o.length, event });
      if (code === 'o' || code === 'i') this.add(code, losslessText(event));
      if (code === 'x') this.status = event.text;
      if (code === 'r' && event.text !== this.size) {
        this.size = event.text;
        this.sizes.push(this.size);
      }
    }
    if (this.ended) for (const code of ['o', 'i'] as const) this.add(code, '');
  }

  private add(code: 'o' | 'i', more: string): void {
    const text = this.lines[code] + more;
    const whole =
      this.masks.length === 0 || this.ended || text.length > MAX_LINE
        ? text.length
        : Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    const ready = masked(text.slice(0, whole), this.masks);
    this.lines[code] = text.slice(whole);
    this.ready[code] += ready;
    if (code === 'o') this.length += ready.length;
  }
}

/** Compares output, input, sizes and exit status, each by itself, so that timing makes no difference. */
export async function compareExactly(
  first: Side,
  second: Side,
  masks: readonly RegExp[],
): Promise<Difference | undefined> {
  const old = new Pending(first, masks);
  const now = new Pending(second, masks);
  const formats = await Promise.all([first, second].map(({ format }) => loadFormat(format ?? STREAM_FORMAT)));
  const compares = (code: string): boolean => !formats.some(({ lacks }) => lacks?.includes(code));
  // It shows the output that both have.
  const screen = new Screen(sizeOf(first.header));
  let step = 1;
  let keys = '';
  let shown = 0;
  const show = (length: number): void => {
    const start = shown;
    const upTo = (offset: number): void => {
      const end = Math.max(shown, offset);
      screen.write(old.ready.o.slice(shown - start, end - start).toWellFormed());
      shown = end;
    };
    const due = old.steps.findLastIndex(({ offset }) => offset <= start + length) + 1;
    for (const { offset, event } of old.steps.splice(0, due)) {
      upTo(offset);
      screen.apply(event);
      step++;
      if (event.code === 'i') keys = recentKeys(keys + event.text);
    }
    upTo(start + length);
    now.steps.length = 0;
  };
  const difference = (reason: string): Difference => {
    const after = ({ ready }: Pending): Snapshot => {
      const copy = new Screen(screen.size);
      copy.write(screen.repaint() + (/^[^]?[^\n]*/.exec(ready.o.slice(0, SHOWN_LENGTH))?.[0] ?? '').toWellFormed());
      return snapshot(copy);
    };
    return { step, keys, reason, screens: [after(old), after(now)], masks: [] };
  };

  while (!old.ended || !now.ended) {
    await (now.ended || (!old.ended && old.ready.o.length <= now.ready.o.length) ? old : now).read();
    for (const code of ['o', 'i'] as const) {
      const common = commonLength(old.ready[code], now.ready[code]);
      if (code === 'o') show(common);
      for (const side of [old, now]) side.ready[code] = compares(code) ? side.ready[code].slice(common) : '';
      const a = old.ready[code];
      const b = now.ready[code];
      if ((a === '' && b === '') || (a === '' && !old.ended) || (b === '' && !now.ended)) continue;
      const found = difference(describeParting(code === 'o' ? 'output' : 'input', a, b));
      const onlyBytes = code === 'o' && compareScreens(...found.screens, []) === undefined;
      return onlyBytes ? { ...found, reason: `${found.reason}; ${ONLY_BYTES}` } : found;
    }
  }
  const [before, after] = [old, now].map(({ sizes }) => sizes.slice(0, compares('r') ? undefined : 1).join(', '));
  if (compares('s') && before !== after)
    return difference(`the size is ${quote(after ?? '')}, not ${quote(before ?? '')}`);
  if (!compares('x') || old.status === now.status) return undefined;
  return difference(`the exit status is ${now.status ?? 'missing'}, not ${old.status ?? 'missing'}`);
}

/** A recording's screen before each input, with how much input there has been. At the end that is Infinity. */
async function* checkpoints({
  header,
  batches,
}: Recording): AsyncGenerator<{ typed: number; screen: Screen; step: number; keys: string }, void> {
  const screen = new Screen(sizeOf(header));
  let typed = 0;
  let step = 1;
  let keys = '';
  for await (const batch of batches) {
    for (const event of batch) {
      screen.apply(event);
      if (event.code === 'r') step++;
      const pressed = event.code === 'i' ? withoutAnswers(event.text) : '';
      if (pressed === '') continue;
      yield { typed, screen, step, keys };
      typed = typed + pressed.length;
      step = step + 1;
      keys = recentKeys(keys + pressed);
    }
  }
  yield { typed: Infinity, screen, step, keys };
}

/** Compares the screens wherever both recordings are about to get input, and at the end. */
export async function compareVisually(
  first: Recording,
  second: Recording,
  masks: readonly RegExp[],
): Promise<Difference | undefined> {
  const olds = checkpoints(first);
  const nows = checkpoints(second);
  let old = (await olds.next()).value;
  let now = (await nows.next()).value;
  while (old && now) {
    const a = old.typed;
    const b = now.typed;
    const screens = a === b ? ([snapshot(old.screen), snapshot(now.screen)] as const) : undefined;
    const found = screens && compareScreens(...screens, masks);
    if (found) return { step: old.step, keys: old.keys, reason: found.reason, screens, masks };
    if (a <= b) old = (await olds.next()).value;
    if (b <= a) now = (await nows.next()).value;
  }
  return undefined;
}
