import { Backlog } from '../match/backlog.js';
import { SEQUENCE } from '../screen/escapes.js';
import { splitKeys } from '../screen/keys.js';
import { Event } from '../stream/event.js';
import type { Step } from '../stream/recording.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { encodeLossless, losslessText } from '../stream/utf8.js';
import { stars } from './marks.js';

/** An editor echoes a key somewhere in a redraw, which comes this soon. */
const REDRAW_DELAY = 100 * MILLISECOND;

interface Typed {
  readonly event: Event;
  readonly keys: string[];
  /** How many keys have had their verdict. */
  judged: number;
}

const isPrintable = (key: string): boolean => /^[^\x00-\x1f\x7f]/.test(key);
const shown = (output: string): string => output.replace(SEQUENCE, '').replace(/[\x00-\x09\x0b-\x1f]/g, '');
const isEnter = (key: string): boolean => key === '\r' || key === '\n';

/** Masks the printable keys that the output after them does not echo. Input waits for that output. */
export class UnechoedInput implements Step {
  /** How many stretches of typing have been masked. */
  count = 0;
  /** Whether output waits behind a key. */
  holdsOutput = false;
  private readonly backlog = new Backlog<{ event: Event; typed?: Typed }>();
  private waiting: Typed[] = [];
  private masking = false;
  private lastOutput: Event | undefined;

  /** With a `replacement`, that stands for each stretch instead of stars. `report` is told how each starts. */
  constructor(
    private readonly replacement?: string,
    private readonly report?: (keys: string, time: Micros) => void,
  ) {}

  event(event: Event): void {
    if (event.code === 'o' && this.waiting.length > 0) this.judge(event);
    if (event.code === 'o') this.lastOutput = event;
    this.holdsOutput = this.waiting.length > 0 && (this.holdsOutput || event.code === 'o');
    const keys = event.code === 'i' ? splitKeys(losslessText(event)) : [];
    const matters = keys.some(isPrintable) || (this.waiting.length > 0 && keys.some(isEnter));
    const typed = matters ? { event, keys, judged: 0 } : undefined;
    if (typed) this.waiting.push(typed);
    this.backlog.add({ event, typed });
  }

  flush(out: Event[]): void {
    this.backlog.release(({ event, typed }, overdue) => {
      if (typed && this.waiting[0] === typed) {
        if (!overdue) return false;
        this.maskWaiting();
      }
      out.push(typed ? Event.fromBytes(event.time, 'i', encodeLossless(typed.keys.join(''))) : event);
      return true;
    });
  }

  end(out: Event[]): void {
    this.maskWaiting();
    this.holdsOutput = false;
    this.flush(out);
  }

  private judge({ text, time }: Event): void {
    let echo = shown(text);
    // A password prompt that is redrawn holds the same letters as before.
    const adds = (key: string): boolean =>
      echo.split(key).length > shown(this.lastOutput?.text ?? '').split(key).length;
    for (; this.waiting[0]; this.waiting.shift()) {
      const typed = this.waiting[0];
      const redrawn = this.waiting.length === 1 && typed.keys.length === 1 && time - typed.event.time < REDRAW_DELAY;
      for (; typed.judged < typed.keys.length; typed.judged++) {
        const key = typed.keys[typed.judged] ?? '';
        if (!isPrintable(key)) {
          if (isEnter(key) && echo.startsWith('\n')) echo = echo.slice(1);
          continue;
        }
        // The rest of the echo may come in the next event.
        if (echo === '') return;
        // A key that has been masked already says nothing about those after it.
        if (key === '*' && !echo.startsWith(key)) continue;
        if (
          !(echo.startsWith(key) && !/^(\r(?!\n)|\x1b\[\d*G)/.test(text)) &&
          !(redrawn && !echo.includes('\n') && adds(key))
        )
          return this.maskWaiting();
        echo = echo.slice(key.length);
        this.masking = false;
      }
    }
  }

  private maskWaiting(): void {
    for (const { event, keys, judged } of this.waiting.splice(0)) {
      for (const [at, key] of keys.entries()) {
        if (isEnter(key)) this.masking = false;
        if (at < judged || !isPrintable(key) || key === '*') continue;
        if (!this.masking) {
          this.count++;
          this.report?.(keys.slice(at).filter(isPrintable).join(''), event.time);
        }
        keys[at] = this.replacement === undefined ? stars(key) : this.masking ? '' : this.replacement;
        this.masking = true;
      }
    }
  }
}
