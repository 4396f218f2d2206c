import { CSI } from '../screen/escapes.js';
import { describeKeys } from '../screen/keys.js';
import { moveTo } from '../screen/paint.js';
import { Screen } from '../screen/screen.js';
import { fitWidth, widthOf } from '../screen/width.js';
import { printable } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { exitLast } from '../stream/exit-status.js';
import { sizeOf, withoutDuration } from '../stream/header.js';
import { Bound, type Position } from '../stream/position.js';
import { type Filter, runStep, type Step } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import { type Micros, SECOND } from '../stream/time.js';
import { withExtraRow } from './extra-row.js';

export interface CaptionOptions {
  readonly at?: Position;
  readonly text?: string;
  /** How long a caption stays; by default until the next. */
  readonly duration?: Micros;
  readonly top?: boolean;
  /** Show each marker's label. */
  readonly markers?: boolean;
  /** Show recorded keystrokes. */
  readonly keys?: boolean;
  /** Show the text of each event with this code. */
  readonly code?: string;
}

const KEYS_DURATION = 2 * SECOND;

/** Output that wipes every row, or shows the other screen. */
const WIPES = /\x1b(?:\[\??\d*J|\[\?[\d;]*(?:47|1049)[\d;]*[hl]|c|#8)/;

interface Shown {
  readonly text: string;
  readonly until: Micros;
}

const NOTHING: Shown = { text: '', until: Infinity };

/** Draws in the extra row. The screen follows the incoming stream alone, which may have captions of its own. */
class Captions implements Step {
  private readonly screen: Screen;
  private cue: Bound | undefined;
  private caption = NOTHING;
  private keys = NOTHING;
  /** The incoming stream's caption. */
  private under = '';

  constructor(
    size: Size,
    private readonly options: CaptionOptions,
  ) {
    this.screen = new Screen(size);
    this.cue = options.at === undefined ? undefined : new Bound(options.at);
  }

  event(event: Event, out: Event[]): void {
    const { options, screen } = this;
    const { code, time } = event;
    if (this.cue?.reachedBy(event)) this.showCue(this.cue.time, out);
    this.expire(time, out);
    screen.apply(event);
    const captioned = code === 'o' && event.text.includes(`${moveTo(0, this.row)}${CSI}2K`);
    if (captioned || (code === 'o' && WIPES.test(event.text))) {
      const row = screen.line(this.row, { styled: false }).text.trim();
      const under = captioned ? row : '';
      if (under !== this.under && under !== '' && options.duration === undefined) this.caption = NOTHING;
      this.under = under;
      out.push(
        this.caption.text + this.keys.text === '' && row === under
          ? event
          : event.withText(event.text + this.drawing()),
      );
      return;
    }
    if (code !== options.code) out.push(event);
    const keys = code === 'i' && options.keys ? describeKeys(event.text) : '';
    if (code === options.code || (code === 'm' && options.markers)) this.show(time, event.text, out);
    if (keys === '') return;
    const text = fitWidth(this.keys.text + keys, screen.size.cols, 'end');
    this.keys = { text, until: time + (options.duration ?? KEYS_DURATION) };
    out.push(Event.of(time, 'o', this.drawing()));
  }

  end(out: Event[]): void {
    if (!this.cue) return;
    this.cue.finish();
    this.showCue(this.cue.time, out);
    this.expire(Number.MAX_SAFE_INTEGER, out);
  }

  private get row(): number {
    return this.options.top ? 0 : this.screen.size.rows - 1;
  }

  private showCue(time: Micros, out: Event[]): void {
    this.cue = undefined;
    this.expire(time, out);
    this.show(time, this.options.text ?? '', out);
  }

  private show(time: Micros, text: string, out: Event[]): void {
    this.caption = {
      text: printable(text.replace(/\s/g, ' ')).trim(),
      until: time + (this.options.duration ?? Infinity),
    };
    // An empty caption ends the incoming one too.
    if (this.caption.text === '') this.under = '';
    out.push(Event.of(time, 'o', this.drawing()));
  }

  private expire(now: Micros, out: Event[]): void {
    const nextExpiry = (): Micros => Math.min(this.caption.until, this.keys.until);
    for (let time = nextExpiry(); time <= now; time = nextExpiry()) {
      if (this.caption.until === time) this.caption = NOTHING;
      if (this.keys.until === time) this.keys = NOTHING;
      out.push(Event.of(time, 'o', this.drawing()));
    }
  }

  private drawing(): string {
    const { cols } = this.screen.size;
    const caption = fitWidth(this.caption.text || this.under, cols);
    const room = cols - (caption === '' ? 0 : widthOf(caption) + 2);
    const text = [caption, room > 1 ? fitWidth(this.keys.text, room, 'end') : ''].filter(Boolean).join('  ');
    const spare = cols - widthOf(text);
    const bar = text === '' ? '' : `${CSI}7m${' '.repeat(spare >> 1)}${text}${' '.repeat((spare + 1) >> 1)}`;
    return this.screen.aside(`${moveTo(0, this.row)}${CSI}2K${bar}`) + this.screen.unfinished;
  }
}

/** Shows captions in an extra row that the recorded program cannot disturb. */
export const caption =
  (options: CaptionOptions): Filter =>
  (recording) => {
    const { header, batches } = withExtraRow(recording, options.top ? 'top' : 'bottom');
    return {
      header: withoutDuration(header),
      batches: runStep(batches, exitLast(new Captions(sizeOf(header), options))),
    };
  };
