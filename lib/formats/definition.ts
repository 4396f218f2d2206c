// What each format says about itself. table.ts lists them, and nothing else tells one from another.
import type { ByteSource } from '../io/byte-source.js';
import type { Guard } from '../io/sink.js';
import type { Damage } from '../stream/damage.js';
import type { Header } from '../stream/header.js';
import type { Chunk, Filter, Part, Recording } from '../stream/recording.js';
import type { Capacity, LossReport } from './losses.js';
import type { ReaderContext } from './reader-context.js';
import type { ScriptFiles } from './script/file-set.js';

/** Where and how a recording is written. */
export interface Target {
  readonly path: string;
  /** Leave out our extensions. */
  readonly strict?: boolean;
  /** The other files of a typescript. */
  readonly script?: ScriptFiles;
}

export interface Writer {
  /** Brings events into the form that the format stores, before anything is left out. */
  readonly prepare?: Filter;
  /** What there is room for, or undefined for everything. The rest is left out, with a warning. */
  readonly capacity: (target: Target) => Capacity | undefined;
  /** The pieces of each file. Those of a directory are named within it. */
  readonly write: (recording: Recording, target: Target) => AsyncIterable<Part>;
  /** The header without our extensions, for a format that has some. */
  readonly strictHeader?: (header: Header) => Header;
  /** Whether it stores any of the environment. */
  readonly keepsEnv?: boolean;
  /** What a recorder calls the file if the user does not; by default `typescript`. */
  readonly defaultName?: string;
}

/** Makes the parts that go at the end of an existing file, for a new session. */
export type Continue = (session: Recording, report: LossReport) => AsyncIterable<Part>;

/** As `Continue`, but the bytes of one file. */
export type Resume = (session: Recording, report: LossReport) => AsyncIterable<Chunk>;

/** How a session is added to an existing file. */
export type Append =
  /** Whole sessions follow each other. `resume` reads the old content, where the new must go on from its clock. */
  | { readonly by: 'session'; readonly resume?: (old: ByteSource, damage: Damage) => Promise<Resume> }
  /** More events follow under the old header. A `relative` time counts from the event before. */
  | { readonly by: 'events'; readonly relative: boolean }
  /** The old recording is written again, and left open. */
  | { readonly by: 'rewriting'; readonly reopen: (path: string, old: Recording, guard: Guard) => Promise<Continue> };

interface Traits {
  /** The event codes that it cannot hold, and so are not compared. `s` is the size at the start. */
  readonly lacks?: string;
  /** A format that is only read has none. */
  readonly writer?: Writer;
  /** Without this, a file holds one run. */
  readonly append?: Append;
  /** It would upset a terminal. */
  readonly binary?: boolean;
  /** Its events are JSON, and so are text and not bytes. */
  readonly json?: boolean;
  /** It can be any text, so a name such as `.txt` suits it, and it is added to without being read. */
  readonly terminalText?: boolean;
  /** It is for running the program again, and so needs its arguments and locale. */
  readonly replays?: boolean;
  /** It may have a timing file and further logs, which script(1)'s options name. */
  readonly scriptFiles?: boolean;
  /** A file can hold several recordings, of which `tlogRec` picks one. */
  readonly severalRecordings?: boolean;
}

/** From the strongest sign to the weakest: a magic number, a structure that holds together, a start that fits. */
export const CERTAINTIES = ['certain', 'likely', 'possible'] as const;

/** `Version` names the other formats that `read` may find the input to be. */
export interface FileFormat<Version extends string = never> extends Traits {
  readonly directory?: undefined;
  /** Judges the first bytes. `text` is the same as UTF-8, without a byte-order mark. */
  readonly detect?: (head: Buffer, text: string) => boolean;
  /** What a yes from `detect` is worth; by default `possible`. Among equals, the first in the table wins. */
  readonly certainty?: (typeof CERTAINTIES)[number];
  /** A byte-order mark is dropped before `read`. */
  readonly byteOrderMark?: boolean;
  readonly read: (source: ByteSource, context: ReaderContext) => Promise<Recording & { readonly format?: Version }>;
}

export interface DirectoryFormat extends Traits {
  readonly directory: true;
  readonly detect: (path: string) => boolean;
  readonly read: (path: string, context: ReaderContext) => Promise<Recording>;
  /** The names of its files. Writing replaces no directory that holds any other. */
  readonly ownFiles?: RegExp;
}

/** The `write` of a format that is one file. */
export const oneFile = (write: (recording: Recording) => AsyncIterable<Chunk>): Writer['write'] =>
  async function* (recording, { path }) {
    for await (const data of write(recording)) yield { file: path, data };
  };
