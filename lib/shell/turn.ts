// A session at a shell is a run of turns. Each is a prompt, what was typed at it, and what came of that.
import type { Micros } from '../stream/time.js';

/** A place in a recording's output, which may lie within an event but never within a sequence. */
export interface Point {
  /** The time of the event that holds what comes next, or the recording's length. */
  readonly time: Micros;
  /** The time of the output that comes just before it, or 0. */
  readonly reached: Micros;
  /** How much comes before it, in UTF-16 units of all output events' `text`. */
  readonly offset: number;
}

/** What told of a turn, the best first. */
export type Evidence = 'events' | 'marks' | 'paste' | 'screen';

/** Its points are in order, and any may equal the next. */
export interface Turn {
  /**
   * `empty` is Enter with nothing typed, `abandoned` a line that was given up as with Ctrl-C, and `unfinished` a prompt
   * at which the recording ends or the shell gets the end of its input.
   */
  readonly kind: 'command' | 'empty' | 'abandoned' | 'unfinished';
  /** Commands count from 1. Other turns have none. */
  readonly number: number | undefined;
  /** Where the prompt starts, with all its lines and whatever the shell sends to prepare for it. */
  readonly prompt: Point;
  /** Where the prompt is complete and the cursor waits for the first key. */
  readonly typing: Point;
  /** Where the line has been entered: the shell has drawn it for the last time, and has gone to the row below it. */
  readonly output: Point;
  /** The next turn's `prompt`, or the end of the recording. */
  readonly end: Point;
  /** The line as it was entered. Continued lines are joined by line feeds. */
  readonly command: string;
  readonly status: number | undefined;
  readonly cwd: string | undefined;
  readonly evidence: Evidence;
}

/**
 * The code of the events in which a shell itself tells of its commands. Each stands at its place among the output, and
 * its text is one of `prompt DIRECTORY`, `run COMMAND` and `done STATUS`.
 */
export const SHELL_CODE = 'c';
