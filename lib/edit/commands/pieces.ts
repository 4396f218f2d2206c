// Cuts events at the points of turns, and tells which part of which turn each piece is.
import { SHELL_CODE, type Turn } from '../../shell/turn.js';
import type { Event } from '../../stream/event.js';
import { splitOutput } from '../../stream/split-output.js';

const PHASES = ['prompt', 'typing', 'output'] as const;

export interface Piece {
  readonly event: Event;
  /** Undefined before the first prompt. */
  readonly turn: Turn | undefined;
  readonly phase: (typeof PHASES)[number];
  /** Whether it is the rest of the event before it. */
  readonly rest: boolean;
}

export function cutAtTurns(turns: readonly Turn[], next: (piece: Piece) => void): (event: Event) => void {
  let offset = 0;
  /** How many points have been passed, three for each turn. */
  let passed = 0;
  const upcoming = (): { offset: number; time: number } | undefined =>
    turns[Math.floor(passed / 3)]?.[PHASES[passed % 3] ?? 'prompt'];
  const give = (event: Event, rest: boolean): void => {
    next({ event, rest, turn: turns[Math.floor((passed - 1) / 3)], phase: PHASES[(passed + 2) % 3] ?? 'output' });
  };
  const isDue = (): boolean => (upcoming()?.offset ?? Infinity) <= offset;
  const isPromptNext = (): boolean => passed % 3 === 0;

  /** Where a turn prints nothing, several points are at one place. A report goes with the turn that it tells of. */
  function passForReport({ text }: Event): void {
    if (text.startsWith('done')) return;
    while (isDue() && !isPromptNext()) passed++;
    if (isDue() && text.startsWith('prompt')) passed++;
  }

  /** A key comes before its echo, and so belongs with what follows. But one typed into a command is not of the next prompt. */
  const leads = ({ code, time }: Event): boolean =>
    code === 'i' ? !isPromptNext() : code === 'm' && time >= (upcoming()?.time ?? Infinity);

  return (whole) => {
    if (whole.code !== 'o' || whole.text === '') {
      if (whole.code === SHELL_CODE) passForReport(whole);
      else if (isDue() && leads(whole)) passed++;
      give(whole, false);
      return;
    }
    let event = whole;
    for (let point = upcoming(); point && point.offset < offset + event.text.length; point = upcoming()) {
      if (point.offset > offset) {
        const [head, tail] = splitOutput(event, point.offset - offset);
        give(head, event !== whole);
        event = tail;
        offset = point.offset;
      }
      passed++;
    }
    give(event, event !== whole);
    offset += event.text.length;
  };
}
