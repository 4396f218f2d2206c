// The items of a script's `filters`.
import { copy } from '../../edit/copy.js';
import { cut } from '../../edit/cut.js';
import { deleteMarkers } from '../../edit/markers.js';
import { textReplace } from '../../edit/text.js';
import { compilePattern } from '../../match/pattern.js';
import { compileReplacement } from '../../match/replacement.js';
import { kind, oneKindOf, required } from '../../settings/shape.js';
import { parsed, scalarText } from '../../settings/values.js';
import { quote } from '../../stream/errors.js';
import type { Filter } from '../../stream/recording.js';

export interface ScriptFilter {
  /** Makes the item's filters once the actions are known. It takes out of `captions` those that it places. */
  readonly make: (labels: readonly string[], captions: Filter[], forScreenshot: boolean) => Filter[];
  readonly cutsTime?: boolean;
}

const neededText = required(scalarText);
const neededPattern = required(parsed((regex) => compilePattern(regex), scalarText));

export const readFilter = oneKindOf<ScriptFilter>('filter_id', {
  RegexReplacementFilter: kind({ regex: neededPattern, replacement: neededText }, (given, place) => {
    const replacement = place.at('replacement').blame(() => compileReplacement(given.replacement, given.regex));
    const warn = (problem: string): void => place.warn(problem);
    return {
      make: (_, __, forScreenshot) => [textReplace(given.regex, replacement, {}, forScreenshot ? undefined : warn)],
    };
  }),
  StartMarkerFilter: kind({ start_label: neededText }, ({ start_label: marker }, place) => ({
    cutsTime: true,
    make(labels) {
      if (!labels.includes(marker)) throw place.at('start_label').error(`no Marker has the label ${quote(marker)}`);
      return [copy({ start: { marker } }, { repaint: true }), deleteMarkers(marker)];
    },
  })),
  EndMarkerFilter: kind({ end_label: neededText }, ({ end_label: marker }, place) => ({
    cutsTime: true,
    make(labels) {
      if (labels.includes(marker)) return [cut({ start: { marker } }, { adjust: true })];
      place.warn(`no Marker has the label ${quote(marker)}, so nothing is cut`);
      return [];
    },
  })),
  CommentFilter: kind({}, () => ({ make: (_, captions) => captions.splice(0) })),
});
