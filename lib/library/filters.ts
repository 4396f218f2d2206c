// The filters as the library offers them: with their arguments checked, and with every kind of position.
import { types } from 'node:util';
import * as captions from '../edit/caption.js';
import * as copying from '../edit/copy.js';
import * as cutting from '../edit/cut.js';
import * as frames from '../edit/frames.js';
import * as inserting from '../edit/insert.js';
import { join as joinInTurn } from '../edit/join.js';
import * as markers from '../edit/markers.js';
import * as across from '../edit/replace-across.js';
import type { SeamOptions } from '../edit/seam.js';
import * as texts from '../edit/text.js';
import * as timing from '../edit/timing.js';
import * as grep from '../inspect/grep.js';
import { Deferred, type MaybeDeferred, NOTHING_READ, resolvePositions } from '../positions/deferred.js';
import type { Replacement } from '../match/replacement.js';
import { aBoolean, aPositiveNumber, aString, checked, fields, listOf, optional, satisfying } from '../stream/checks.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { type Header, isRecord } from '../stream/header.js';
import type { Position as KnownPosition } from '../stream/position.js';
import type { Ranges as KnownRanges } from '../stream/range.js';
import {
  type Filter,
  pipe as applyAll,
  type Recording,
  type Step,
  stepFilter as filterOfSteps,
} from '../stream/recording.js';
import {
  aDuration,
  aFunction,
  aLimit,
  aPattern,
  aPosition,
  aPositionOrEnd,
  aRecording,
  aWarn,
  checking,
  type Duration,
  type Position,
  type Ranges,
  readableOnce,
  someRanges,
} from './arguments.js';

/** The filter for a value that may wait for the recording to be read. */
function filterFor<T>(value: MaybeDeferred<T>, make: (value: T) => Filter): Filter {
  if (!(value instanceof Deferred)) return checking(make(value));
  // A mistake in the other arguments shows at the call, as it does with any position.
  make(value.resolve(NOTHING_READ));
  return checking(async (recording) => {
    const [resolved, spooled] = await resolvePositions({ value }, recording);
    return make(resolved.value)(spooled);
  });
}

const within = (ranges: Ranges, make: (ranges: KnownRanges) => Filter): Filter =>
  filterFor<KnownRanges>(checked('range', ranges, someRanges), make);

const at = (position: Position, make: (position: KnownPosition) => Filter): Filter =>
  filterFor(checked('position', position, aPositionOrEnd), make);

const pattern = (value: RegExp): RegExp => checked('pattern', value, aPattern);

const warning = (value: Warn | undefined): Warn | undefined => checked('warn', value, optional(aWarn));

function replacing(value: Replacement): Replacement {
  const replace = checked('replacement', value, aFunction<Replacement>());
  return (match) => checked("the replacement's result", replace(match), aString);
}

/** Applies the filters from left to right. */
export async function pipe(recording: Recording, ...filters: Filter[]): Promise<Recording> {
  const steps = checked('filter', filters, listOf(aFunction<Filter>())).map(
    (filter): Filter =>
      async (input) =>
        checked("a filter's result", await filter(input), aRecording),
  );
  return applyAll(checked('recording', recording, aRecording), ...steps);
}

const aStep = satisfying<Step>(
  'a step; give { event(event, out) }, with no async function',
  (value) =>
    isRecord(value) &&
    typeof value.event === 'function' &&
    ![value.event, value.flush, value.end].some(types.isAsyncFunction),
);

/** Makes a filter of work on each event. `makeStep` is called once for each recording. */
export function stepFilter(makeStep: (header: Header) => Step, changeHeader?: (header: Header) => Header): Filter {
  checked('makeStep', makeStep, aFunction());
  checked('changeHeader', changeHeader, optional(aFunction()));
  return checking(filterOfSteps((header) => checked("makeStep's result", makeStep(header), aStep), changeHeader));
}

/** Plays recordings one after the other, under the first one's header and with the last one's exit status. */
export function join(first: Recording, ...others: Recording[]): Recording {
  const openers = checked('recording', others, listOf(aRecording)).map((other) => () => Promise.resolve(other));
  return readableOnce(joinInTurn(checked('recording', first, aRecording), openers));
}

/** Divides every pause in the ranges by `factor`. */
export const speed = (factor: number, ranges: Ranges = {}): Filter =>
  within(ranges, (known) => timing.speed(checked('factor', factor, aPositiveNumber), known));

/** Shortens every pause in the ranges to at most `limit`. */
export const maximum = (limit: Duration, ranges: Ranges = {}): Filter =>
  within(ranges, (known) => timing.maximum(checked('limit', limit, aLimit), known));

/** Lengthens the pause of every frame in the ranges to at least `limit`. */
export const minimum = (limit: Duration, ranges: Ranges = {}): Filter =>
  within(ranges, (known) => timing.minimum(checked('limit', limit, aDuration), known));

/** Sets to `duration` the pause of every frame in the ranges that lasts from `least` to `most`, both included. */
export const quantize = (least: Duration, most: Duration, duration: Duration, ranges: Ranges = {}): Filter =>
  within(ranges, (known) =>
    timing.quantize(
      checked('least', least, aDuration),
      checked('most', most, aLimit),
      checked('duration', duration, aDuration),
      known,
    ),
  );

const SEAM_FIELDS = { repaint: aBoolean, warn: aWarn };
const cutOptions = fields<cutting.CutOptions>({ ...SEAM_FIELDS, adjust: aBoolean });

/** Removes the frames in the ranges, with their pauses. */
export const cut = (ranges: Ranges, options: cutting.CutOptions = {}): Filter =>
  within(ranges, (known) => cutting.cut(known, checked('options', options, cutOptions)));

/** Keeps the frames in the ranges, and moves the first to time 0. */
export const copy = (ranges: Ranges = {}, options: SeamOptions = {}): Filter =>
  within(ranges, (known) => copying.copy(known, checked('options', options, fields<SeamOptions>(SEAM_FIELDS))));

/** Adds one frame. */
export const insert = (position: Position, duration: Duration, text: string, code = 'o'): Filter =>
  at(position, (known) =>
    inserting.insert(
      known,
      checked('duration', duration, aDuration),
      checked('text', text, aString),
      checked('code', code, aString),
    ),
  );

/** Adds another recording, at its own size and without its exit status. */
export const include = (position: Position, other: Recording): Filter =>
  at(position, (known) => inserting.include(known, checked('other', other, aRecording)));

/** Gives other text to the first frame at or after the position. */
export const replaceFrame = (position: Position, text: string, warn?: Warn): Filter =>
  filterFor(checked('position', position, aPosition), (known) =>
    frames.replaceFrame(known, checked('text', text, aString), warning(warn)),
  );

/** Removes the first frame at or after the position, with its pause. */
export const deleteFrame = (position: Position, warn?: Warn): Filter =>
  filterFor(checked('position', position, aPosition), (known) => frames.deleteFrame(known, warning(warn)));

/** Keeps the first of each run of output frames that match, and gives it the whole run's time. */
export const textMerge = (regexp: RegExp, ranges: Ranges = {}, warn?: Warn): Filter =>
  within(ranges, (known) => texts.textMerge(pattern(regexp), known, warning(warn)));

/** Removes each output frame that matches, with its pause. */
export const textDelete = (regexp: RegExp, ranges: Ranges = {}, warn?: Warn): Filter =>
  within(ranges, (known) => texts.textDelete(pattern(regexp), known, warning(warn)));

/** Replaces the matches inside each output frame. */
export const textReplace = (regexp: RegExp, replacement: Replacement, ranges: Ranges = {}, warn?: Warn): Filter =>
  within(ranges, (known) => texts.textReplace(pattern(regexp), replacing(replacement), known, warning(warn)));

/** Replaces matches in the output, across frames and through colours. */
export const replaceAcross = (regexp: RegExp, replacement: Replacement, ranges: Ranges = {}, warn?: Warn): Filter =>
  within(ranges, (known) => across.replaceAcross(pattern(regexp), replacing(replacement), known, warning(warn)));

/** Adds a marker at exactly the position. */
export const addMarker = (position: Position, label: string): Filter =>
  filterFor(checked('position', position, aPosition), (known) =>
    markers.addMarker(known, checked('label', label, aString)),
  );

/** Removes every marker with the label. */
export const deleteMarkers = (label: string): Filter =>
  checking(markers.deleteMarkers(checked('label', label, aString)));

/** Adds a marker, labelled with the line, after each event that brings a match to the screen. */
export const markHits = (regexp: RegExp): Filter => checking(grep.markHits(pattern(regexp)));

export interface CaptionOptions extends Omit<captions.CaptionOptions, 'at' | 'duration'> {
  readonly at?: Position;
  /** How long a caption stays; by default until the next. */
  readonly duration?: Duration;
}

const captionOptions = fields<Omit<captions.CaptionOptions, 'at'> & { at: MaybeDeferred<KnownPosition> }>({
  at: aPosition,
  text: aString,
  duration: aLimit,
  top: aBoolean,
  markers: aBoolean,
  keys: aBoolean,
  code: aString,
});

/** Shows captions in an extra row that the recorded program cannot disturb. */
export function caption(options: CaptionOptions): Filter {
  const given = checked('options', options, captionOptions);
  if (given.text !== undefined && given.at === undefined)
    throw new TermpipeError('options: text needs a position; give at');
  return filterFor<KnownPosition | undefined>(given.at, (known) => captions.caption({ ...given, at: known }));
}
