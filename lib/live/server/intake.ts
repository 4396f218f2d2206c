import { explain, TermpipeError } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import { MIB } from '../../stream/limits.js';
import { formatSize, parseSize, type Size } from '../../stream/size.js';
import { textPieces } from '../../stream/utf8.js';
import { sleep } from '../../stream/wakeup.js';
import type { Item } from '../protocol/alis.js';
import type { Limits, Publication } from './hub.js';

/** Output is emulated in slices, between which others get their turn. */
const SLICE_LENGTH = 8192;
const TURN_MS = 10;

/** Sequences that can each touch every cell. Output with many of them gets short slices. */
const COSTLY = /\x1b(?:#8|c|\[\d{2,}[bLMST]|\[\?\d*4[79][hl]|\[\??\d?J)/g;

const sliceLength = (text: string): number => ((text.match(COSTLY)?.length ?? 0) > 50 ? 128 : SLICE_LENGTH);

/** Each message counts for this much at least, which limits their number too. */
const MESSAGE_COST = 200;

/** How much may come at once, in seconds of the rate. */
const BURST_MS = 4000;

/** Takes a publisher's messages in order, within the limits. One that is too fast is slowed down, and loses nothing. */
export class Intake {
  private work: Promise<void> = Promise.resolve();
  private waiting = 0;
  private stopped = false;
  /** When the bytes so far would have come at the highest rate. */
  private paidUntil = 0;
  private turnStart = performance.now();

  constructor(
    private readonly publication: Publication,
    private readonly limits: Limits,
    private readonly link: { pause(): void; resume(): void; fail(problem: string): void },
  ) {}

  /** `decode` is called in the message's turn. */
  take(length: number, decode: () => Item): void {
    const cost = Math.max(length, MESSAGE_COST);
    this.waiting += cost;
    if (this.waiting > MIB) this.link.pause();
    this.work = this.work.then(async () => {
      try {
        if (!this.stopped) await this.handle(decode(), cost);
      } catch (error) {
        this.stopped = true;
        this.link.fail(explain(error));
        this.publication.release(true);
      }
      this.waiting -= cost;
      if (this.waiting === 0) this.link.resume();
    });
  }

  /** The link has closed. Resolves when all that came by it has been passed on. */
  async close(ended: boolean): Promise<void> {
    await this.work;
    this.publication.release(ended);
  }

  /** The stream has gone to another link, into which nothing that still comes by this one may mix. */
  stop(): void {
    this.stopped = true;
  }

  private check({ cols, rows }: Size): void {
    const most = this.limits.maxSize;
    if (cols > most.cols || rows > most.rows)
      throw new TermpipeError(`the terminal is ${cols}x${rows}, and this relay takes at most ${formatSize(most)}`);
  }

  private async handle(item: Item, cost: number): Promise<void> {
    const { channel } = this.publication;
    const now = performance.now();
    this.paidUntil = Math.max(this.paidUntil, now) + (cost * 1000) / this.limits.maxRate;
    if (this.paidUntil - now > BURST_MS) await sleep(this.paidUntil - now - BURST_MS);
    if (this.stopped) return;
    if (item.kind === 'init') {
      this.check(item.init.size);
      const fits = item.init.screen.length <= sliceLength(item.init.screen);
      channel.reset(fits ? item.init : { ...item.init, screen: '' });
      if (!fits) await this.output(Event.of(0, 'o', item.init.screen));
    } else if (item.kind === 'event') {
      if (item.event.code === 'r') this.check(parseSize(item.event.text));
      if (item.event.code === 'o') await this.output(item.event);
      else channel.push(item.event.time, item.event);
    }
    await this.giveWay();
  }

  private async output(event: Event): Promise<void> {
    let pause = event.time;
    for (const text of event.text === '' ? [''] : textPieces(event.text, sliceLength(event.text))) {
      if (this.stopped) return;
      this.publication.channel.push(pause, event.withText(text));
      pause = 0;
      await this.giveWay();
    }
  }

  private async giveWay(): Promise<void> {
    if (performance.now() - this.turnStart < TURN_MS) return;
    await sleep(0);
    this.turnStart = performance.now();
  }
}
