// Publishes a recording as it passes. Nothing here ever makes the recording wait.
import { randomBytes } from 'node:crypto';
import type { WebSocket } from 'ws';
import { explain, TermpipeError } from '../../stream/errors.js';
import { sizeOf } from '../../stream/header.js';
import { MIB } from '../../stream/limits.js';
import { type Filter, stepFilter } from '../../stream/recording.js';
import type { Micros } from '../../stream/time.js';
import { Wakeup } from '../../stream/wakeup.js';
import { Channel, Viewer } from '../channel.js';
import { ALIS } from '../protocol/dialects.js';
import { Refusal } from '../protocol/refusal.js';
import { CLOSE, wireOf } from '../protocol/websocket.js';
import { backOff, connect, isFinal, linkTo, type Remote, withoutSecrets } from './connection.js';

/** Where a stream is published. */
export interface Outlet {
  readonly channel: Channel;
  /** Resolves with the link once the first attempt is over, and rejects if that was refused. */
  start(): Promise<string>;
  /** Call when the stream has ended. */
  finish(): Promise<void>;
}

/** How long the last events get to reach the relay. */
const FINISH_MS = 5000;

/** An uplink skips events only when it is this far behind. */
const UPLINK_BUFFER = 8 * MIB;

/** With these close codes, asciinema's server and ours say that coming back would not help. */
const isRefusal = (code: number): boolean => code >= 4000 && code <= 4099;

/** After a relay's restart, our name may be held for a moment by our own old link. */
const mayPass = (error: unknown): boolean => !isFinal(error) || (error instanceof Refusal && error.status === 409);

/** A link to a relay, which comes back by itself and then sends a repaint. */
export class Uplink implements Outlet {
  readonly channel: Channel;
  private readonly key = randomBytes(16).toString('hex');
  private readonly wakeup = new Wakeup();
  private socket: WebSocket | undefined;
  private running: Promise<void> | undefined;
  private attempt: Promise<unknown> | undefined;
  private problem: unknown;
  private finished = false;

  constructor(
    private readonly remote: Remote,
    name: string,
    /** An `urgent` notice says that nobody can watch, and that this may last. */
    private readonly notice: (message: string, urgent: boolean) => void,
  ) {
    this.channel = new Channel(name, remote.user);
  }

  start(): Promise<string> {
    const { url, producer } = this.remote;
    const link = producer ? `${producer.origin} (that server gives out the link)` : linkTo(url, this.channel.name);
    return new Promise((done, fail) => {
      this.running = this.run((refusal) => (refusal ? fail(refusal) : done(link)));
    });
  }

  async finish(): Promise<void> {
    const deadline = setTimeout(() => this.socket?.terminate(), FINISH_MS);
    this.finished = true;
    this.wakeup.wake();
    await this.attempt;
    this.channel.close('ended');
    await this.running;
    clearTimeout(deadline);
    if (this.problem !== undefined)
      throw new TermpipeError(`the end of the stream was not published: ${explain(this.problem)}`);
  }

  private async run(report: (refusal?: Error) => void): Promise<void> {
    const { channel } = this;
    for (let failures = 0, first = true; ; first = false) {
      const query: Record<string, string> =
        channel.title === undefined ? {} : { title: channel.title.slice(0, 200).toWellFormed() };
      const { socket, opened } = connect(this.remote, `/ws/S/${encodeURIComponent(channel.name)}`, query, {
        'termpipe-key': this.key,
      });
      const closed = new Promise<[number, Buffer]>((done) => socket.on('close', (...why) => done(why)));
      this.socket = socket;
      const viewer = new Viewer(wireOf(socket), ALIS, UPLINK_BUFFER, false);
      const connected = opened.then(() => channel.add(viewer));
      this.attempt = connected.catch(() => undefined);
      try {
        await connected;
        if (this.problem !== undefined) this.notice('the link is up', false);
        this.problem = undefined;
        first = false;
        report();
        const since = Date.now();
        const [code, reason] = await closed;
        channel.remove(viewer);
        if (code === CLOSE.normal && this.finished) return;
        if (Date.now() - since > 1000) failures = 0;
        if (!isRefusal(code)) throw new TermpipeError('the link to the relay is down');
        const why = withoutSecrets(this.remote, reason.toString()) || 'no reason given';
        throw new Refusal(400, `${this.remote.url.origin} closed the stream with code ${code}: ${why}`);
      } catch (error) {
        if (first && isFinal(error) && error instanceof Error) return report(error);
        const isNews = this.problem === undefined || !mayPass(error) || isFinal(error) !== isFinal(this.problem);
        if (isNews && !this.finished)
          this.notice(`${explain(error)}${mayPass(error) ? '; trying again meanwhile' : ''}`, first || isFinal(error));
        this.problem = error;
        report();
        if (this.finished || !mayPass(error)) return;
      }
      await this.wakeup.wait(backOff(failures++));
    }
  }
}

/** Feeds a channel with the recording that passes through. */
export const publishTo = (channel: Channel): Filter =>
  stepFilter((header) => {
    let previous: Micros = 0;
    channel.title = header.title;
    channel.reset({ size: sizeOf(header), theme: header.theme, screen: '' });
    return {
      event(event, out) {
        channel.push(event.time - previous, event);
        previous = event.time;
        out.push(event);
      },
    };
  });
