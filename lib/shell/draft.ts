import type { OpenTurn } from './open-turn.js';
import type { RecentOutput } from './recent-output.js';

import type { Evidence, Point } from './turn.js';
import type { Reading, TypedLine } from './typed-line.js';

/** What may be a prompt, and the line at it, until that is entered. */
export interface Draft {
  evidence: Evidence;
  readonly line: TypedLine;
  readonly start: Point;
  /** zsh or fish made room for it. */
  readonly onFreshRow: boolean;
  /** The turn before it has been given out, so it must become a turn. */
  certain?: boolean;
  /** The shell has said that it goes on with the last line. */
  continues?: boolean;
  /** It is the last line again, below a list of completions. */
  resumes?: boolean;
  /** Bracketed paste has ended, and the cursor has yet to leave the line, which may be drawn once more. */
  closing?: 'waiting' | 'redrawn';
  /** Ctrl-C came after the last Enter. */
  interrupted?: boolean;
}

/** Whether the shell itself speaks. */
export const isTold = (evidence: Evidence): boolean => evidence === 'events' || evidence === 'marks';

/** Where the first key was drawn if it came with the prompt, or else where the line was left. */
function typingWithoutPause(recent: RecentOutput, start: Point, textOrigin: number, output: Point): Point {
  if (textOrigin >= start.offset && textOrigin < output.offset) return recent.pointAt(textOrigin);
  const feed = /(?:\x1b\[\?2004l)?\r{0,2}\n$/.exec(recent.between(start.offset, output.offset))?.[0] ?? '';
  return recent.pointAt(output.offset - feed.length);
}

/** The turn that a draft becomes. Without a reading, nothing is known of its line. */
export function turnOf(recent: RecentOutput, draft: Draft, reading: Reading | undefined, output: Point): OpenTurn {
  const { start, evidence, line } = draft;
  const text = reading?.text ?? '';
  const command = text.replace(/\^C$/, '').trim();
  const entered = command === '' ? 'empty' : 'command';
  const kind = draft.interrupted === true || text.endsWith('^C') ? 'abandoned' : entered;
  return {
    kind: reading ? kind : 'unfinished',
    prompt: start,
    typing: line.typing ?? typingWithoutPause(recent, start, reading?.textOrigin ?? -1, output),
    output,
    command,
    evidence,
    promptText: reading?.prompt ?? '',
  };
}
