// A script as the runner takes it, whichever syntax it was written in.
import type { Environment } from '../pty/program.js';
import type { ImageRequest } from '../render/image/render.js';
import type { MouseButton } from '../screen/mouse.js';
import type { HeaderTheme } from '../stream/header.js';
import type { Filter } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';

/** The bounds of a random delay. */
export type Delay = readonly [low: Micros, high: Micros];

/** A pattern, with its text as the user wrote it. */
export interface Pattern {
  readonly written: string;
  readonly regex: RegExp;
}

/** What the screen must show, and what it must not. */
export interface Sight {
  readonly shown?: Pattern;
  readonly absent?: Pattern;
  /** Look at the cursor's line alone. */
  readonly cursorLine?: boolean;
}

/** A cell, counted from 0, or the first that matches. With neither, the middle of the screen. */
export interface Target {
  readonly column?: number;
  readonly row?: number;
  readonly match?: Pattern;
}

/** `where` is the file and line. `delay` is the pause after each key. */
export type Action = { readonly where: string } & (
  | { readonly id: 'Input'; readonly text: string; readonly before?: Delay; readonly after?: Delay }
  | { readonly id: 'Type'; readonly text: string; readonly delay?: Delay }
  | { readonly id: 'Key'; readonly keys: readonly string[]; readonly delay?: Delay }
  | { readonly id: 'Paste' | 'Marker' | 'Comment'; readonly text: string }
  | { readonly id: 'Mouse'; readonly button: MouseButton; readonly count: number; readonly target: Target }
  /** Moves the view into the history, by one line `count` times. `step` is 1 for up, and -1 for down. */
  | { readonly id: 'ScrollView'; readonly step: number; readonly count: number; readonly delay: Delay }
  | (Sight & {
      readonly id: 'Wait';
      readonly until?: 'command' | 'exit';
      readonly settle?: Micros;
      readonly timeout?: Micros;
    })
  | (Sight & { readonly id: 'Expect'; readonly status?: number })
  | { readonly id: 'Sleep'; readonly duration: Micros }
  | { readonly id: 'Resize'; readonly size: Size }
  | { readonly id: 'Screenshot'; readonly path: string }
  | { readonly id: 'Hide' | 'Show' }
);

export type ActionOf<Id extends Action['id']> = Extract<Action, { id: Id }>;

/** A file or program that a script names. */
export interface Named {
  readonly name: string;
  readonly where: string;
}

export interface Script {
  /** A tape keeps its own timing, and waits for no command. Some of its outputs are its own too. */
  readonly isTape: boolean;
  readonly outputs: readonly Named[];
  readonly required: readonly Named[];
  readonly title?: string;
  readonly theme?: HeaderTheme;
  readonly looks: ImageRequest;
  readonly command: readonly string[];
  /** What the script adds to the environment. */
  readonly variables: Environment;
  readonly cwd?: string;
  /** Of the recording, with the row for comments if there is one. */
  readonly size: Size;
  readonly commentRows: number;
  readonly delays: Readonly<Record<'start' | 'end' | 'typing' | 'before' | 'after', Delay>>;
  readonly timeout: Micros;
  readonly actions: readonly Action[];
  readonly filters: readonly Filter[];
  /** Those of them that change what is shown, and so apply to screenshots too. */
  readonly screenFilters: readonly Filter[];
}

/** The code of the events that carry comments to the caption filter. */
export const COMMENT = 'comment';

export const MAX_KEY_COUNT = 10_000;
