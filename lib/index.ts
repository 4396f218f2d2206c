// The public library, which termpipe(3) documents. Whatever is exported here must keep working.
export type { CutOptions } from './edit/cut.js';
export type { RedactOptions } from './redact/redact.js';
export type { Format } from './formats/names.js';
export type { ReadOptions } from './formats/reader-context.js';
export type { Duration, Position, Range, Ranges } from './library/arguments.js';
export { Player, type PlayerOptions, Recorder, Session } from './library/classes.js';
export { readRecording, writeRecording, type WriteRecordingOptions } from './library/files.js';
export * from './library/filters.js';
export type { Hooks, SessionOptions } from './pty/session.js';
export { TermpipeError } from './stream/errors.js';
export { Event } from './stream/event.js';
export type { Header } from './stream/header.js';
export type { Batch, Filter, Recording } from './stream/recording.js';
export type { Size } from './stream/size.js';
export { type Micros, parseTime, SECOND } from './stream/time.js';
