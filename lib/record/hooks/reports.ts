// A hooked shell writes its reports to the terminal, which is what fixes their place among the output. Each is RS, the
// session's random key, percent-encoded text, and US.
import type { Sieve } from '../../pty/session.js';
import { MIB } from '../../stream/limits.js';

/** RS shows nothing, so it can wait for the next read for any time. ESC could not. */
const START = 0x1e;
const END = 0x1f;
/** The end, and what the hooks always encode: a report that meets one of those was cut short, as by Ctrl-C. */
const STOPS = new Set([END, START, 0x0a, 0x0d, 0x1b]);
const MAX_REPORT = 4 * MIB;

function decoded(bytes: Buffer): string {
  const byte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(bytes.toString('latin1').replace(/%([\dA-F]{2})/g, byte), 'latin1').toString();
}

/** Takes the reports out of a shell's output, however that is split. */
export class ReportSieve implements Sieve {
  private readonly opening: Buffer;
  private held: Buffer = Buffer.alloc(0);

  constructor(
    key: string,
    private readonly report: (text: string) => void,
  ) {
    this.opening = Buffer.concat([Buffer.of(START), Buffer.from(key)]);
  }

  push(chunk: Buffer, pass: (bytes: Buffer) => void): void {
    const { opening } = this;
    let rest = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    for (let at = rest.indexOf(opening); at >= 0; at = rest.indexOf(opening)) {
      if (at > 0) pass(rest.subarray(0, at));
      const body = rest.subarray(at + opening.length);
      const stop = body.findIndex((byte, index) => STOPS.has(byte) || index >= MAX_REPORT);
      if (stop < 0) {
        this.held = rest.subarray(at);
        return;
      }
      const whole = body[stop] === END;
      const text = decoded(body.subarray(0, stop));
      if (whole) this.report(text);
      else if (text.startsWith('run')) this.report('run');
      rest = body.subarray(stop + Number(whole));
    }
    const last = rest.lastIndexOf(START);
    const mayOpen = last >= 0 && rest.subarray(last).equals(opening.subarray(0, rest.length - last));
    const length = mayOpen ? last : rest.length;
    this.held = rest.subarray(length);
    if (length > 0) pass(rest.subarray(0, length));
  }

  end(pass: (bytes: Buffer) => void): void {
    if (this.held.length > 0 && this.held.length < this.opening.length) pass(this.held);
  }
}
