import { printable } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { exitLast } from '../stream/exit-status.js';
import { withoutDuration } from '../stream/header.js';
import { Bound, type Position } from '../stream/position.js';
import { type Filter, type Recording, stepFilter, textOf } from '../stream/recording.js';
import { formatSeconds, type Micros, SECOND } from '../stream/time.js';

/** Adds a marker at exactly the position, before any event at that time. Past the end, it lengthens the recording. */
export const addMarker = (position: Position, label: string): Filter =>
  stepFilter(
    () => {
      const bound = new Bound(position);
      let added = false;
      return exitLast({
        event(event, out) {
          if (!added && bound.reachedBy(event)) {
            added = true;
            out.push(Event.of(bound.time, 'm', label));
          }
          out.push(event);
        },
        end(out) {
          bound.finish();
          if (!added) out.push(Event.of(bound.time, 'm', label));
        },
      });
    },
    (header) =>
      typeof position === 'number' && position > (header.duration ?? 0) * SECOND ? withoutDuration(header) : header,
  );

/** Removes every marker with the label. No other event moves. */
export const deleteMarkers = (label: string): Filter =>
  stepFilter(() => {
    const bound = new Bound({ marker: label });
    let kept: Micros = -1;
    let latest: Micros = -1;
    return exitLast({
      event(event, out) {
        bound.reachedBy(event);
        latest = event.time;
        if (event.code === 'm' && event.text === label) return;
        kept = event.time;
        out.push(event);
      },
      end(out) {
        bound.finish();
        if (latest > kept) out.push(Event.blank(latest));
      },
    });
  });

/** A line for each marker: its time, a tab and its label. */
export const listMarkers = ({ batches }: Recording): AsyncIterable<string> =>
  textOf(batches, {
    event(event, out) {
      if (event.code === 'm') out.push(`${formatSeconds(event.time)}\t${printable(event.text)}\n`);
    },
  });
