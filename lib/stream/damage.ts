import { TermpipeError, type Warn } from './errors.js';
import type { Micros } from './time.js';

/** Input that is of no known format. Each caller has its own advice to add. */
export class NotARecording extends TermpipeError {
  constructor(
    readonly problem: string,
    readonly advice: string,
  ) {
    super(`${problem}; ${advice}`);
  }
}

/** The rules for damaged input, which every format keeps. A place is a line number or words such as `byte 120`. */
export class Damage {
  encodingKnown = false;

  constructor(
    readonly name: string,
    private readonly lenient: boolean,
    private readonly warn: Warn,
    /** Told of a cut-off end, in place of the warning. */
    private readonly onCutOff?: () => void,
    private readonly said = new Set<string>(),
  ) {}

  /** The same rules for another file. */
  of(name: string): Damage {
    return new Damage(name, this.lenient, this.warn, this.onCutOff, this.said);
  }

  error(place: number | string | undefined, problem: string): TermpipeError {
    return new TermpipeError(`${this.where(place)}: ${problem}`);
  }

  notice(place: number | string | undefined, message: string): void {
    this.warn(`${this.where(place)}: ${message}`);
  }

  /** A notice that is given at its first place only. */
  noticeOnce(place: number | string | undefined, message: string): void {
    if (!this.said.has(message)) this.notice(place, message);
    this.said.add(message);
  }

  /** A bad entry that can be stepped over: an error, or a warning when reading leniently. */
  bad(place: number | string, problem: string): void {
    if (!this.lenient) throw this.error(place, `${problem}; mend it, or skip it with --lenient`);
    this.notice(place, `${problem}; skipped`);
  }

  /** A bad entry after which nothing can be read. */
  broken(place: number | string, problem: string): void {
    if (!this.lenient) throw this.error(place, `${problem}; keep what comes before it with --lenient`);
    this.notice(place, `${problem}; the rest is skipped`);
  }

  notUtf8(): void {
    if (!this.encodingKnown)
      this.noticeOnce(
        undefined,
        'some bytes are not UTF-8 and are kept as they are; to read them, name their --encoding, such as cp437',
      );
  }

  cutOff(place?: number | string): void {
    if (this.onCutOff) this.onCutOff();
    else this.noticeOnce(place, 'the recording is cut off; all before that is kept');
  }

  /** The time to give an event that claims `time` and follows one at `latest`. */
  clamp(time: Micros, latest: Micros, place: number | string): Micros {
    if (time >= latest) return time;
    this.noticeOnce(place, 'time runs backwards; such events keep the time before them');
    return latest;
  }

  private where(place: number | string | undefined): string {
    if (place === undefined) return this.name;
    return typeof place === 'number' ? `${this.name}:${place}` : `${this.name}: ${place}`;
  }
}
