import { TermpipeError } from '../stream/errors.js';
import type { Size } from '../stream/size.js';
import { decodeLossless, WholeCharacters } from '../stream/utf8.js';

/**
 * Ways into a session. Text holds whole characters, and each byte that is not UTF-8 as the lone surrogate U+DC00 plus
 * the byte. `input` and `output` return what goes on in its place, or nothing to leave it as it is.
 */
export interface HooksFor<Session> {
  setup?(session: Session): unknown;
  input?(text: string, session: Session): string | undefined;
  output?(text: string, session: Session): string | undefined;
  resize?(size: Size, session: Session): unknown;
  /** Reading the program's output, the user's keys or a source given to `feed` has failed. */
  readError?(error: unknown, session: Session): unknown;
  /** The program has ended. Output can still be added. */
  cleanup?(status: number, session: Session): unknown;
}

type Direction = 'input' | 'output';

/** Calls hooks in order, and reports what they throw. */
export class HookChain<Session extends { show(data: string | Uint8Array): void }> {
  private readonly characters = { input: new WholeCharacters(), output: new WholeCharacters() };

  /** Resolves when the hooks that were called last have finished. */
  private running: Promise<unknown> = Promise.resolve();
  /** Resolves when the clean-up hooks have finished. */
  cleanedUp = this.running;
  private failed = false;

  constructor(
    private readonly chain: readonly HooksFor<Session>[],
    private readonly session: Session,
    private readonly fail: (error: unknown) => void,
  ) {}

  rewrite(direction: Direction, data: string | Uint8Array): string | Uint8Array {
    if (!this.chain.some((hooks) => direction in hooks)) return data;
    let text = typeof data === 'string' ? data : decodeLossless(this.characters[direction].push(Buffer.from(data)));
    this.each((hooks) => {
      const result: unknown = text === '' ? text : (hooks[direction]?.(text, this.session) ?? text);
      if (typeof result !== 'string') throw new TermpipeError(`the ${direction} hook must return a string or nothing`);
      text = result;
    });
    // A hook that failed may be there to keep something back.
    return this.failed ? '' : text;
  }

  setup(): void {
    this.each((hooks) => hooks.setup?.(this.session));
  }

  resize(size: Size): void {
    this.each((hooks) => hooks.resize?.(size, this.session));
  }

  readError(error: unknown): void {
    this.each((hooks) => hooks.readError?.(error, this.session));
  }

  cleanup(status: number): void {
    this.session.show(this.rewrite('output', decodeLossless(this.characters.output.flush())));
    this.each((hooks) => hooks.cleanup?.(status, this.session));
    this.cleanedUp = this.running;
  }

  private each(call: (hooks: HooksFor<Session>) => unknown): void {
    const fail = (error: unknown): void => {
      this.failed = true;
      this.fail(error);
    };
    const left = this.chain.flatMap((hooks) => {
      try {
        const result = call(hooks);
        return result instanceof Promise ? [result.catch(fail)] : [];
      } catch (error) {
        fail(error);
        return [];
      }
    });
    this.running = Promise.all(left);
  }
}
