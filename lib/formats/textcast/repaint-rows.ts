import { CSI } from '../../screen/escapes.js';
import { moveTo, paintLine } from '../../screen/paint.js';
import { Screen } from '../../screen/screen.js';
import { Event } from '../../stream/event.js';
import { sizeOf } from '../../stream/header.js';
import { type Filter, stepFilter } from '../../stream/recording.js';
import type { Micros } from '../../stream/time.js';

/** Turns each frame into one that repaints the changed rows in full and places the cursor, as a textcast holds them. */
export const repaintRows: Filter = stepFilter((header) => {
  const screen = new Screen(sizeOf(header));
  let painted: string[] = [];
  const frame = (time: Micros): Event => {
    const rows = screen.lines(true).map((line) => paintLine(line, screen.size.cols));
    const changed = rows.map((row, at) => (row === painted[at] ? '' : `${CSI}${at + 1}H${row}\r`));
    painted = rows;
    return Event.of(time, 'o', changed.join('') + moveTo(screen.cursor.column, screen.cursor.row));
  };
  let shownAt: Micros | undefined;
  let latest: Micros = 0;
  return {
    event(event, out) {
      const { code, time } = event;
      // The first frame gives the size at the start.
      if (code === 'r' && shownAt === undefined) out.push(frame(0));
      screen.apply(event);
      latest = time;
      if (code === 'r') painted = [];
      if (code !== 'o') out.push(event);
      if (code === 'o' || code === 'r') {
        shownAt = time;
        out.push(frame(time));
      }
    },
    end(out) {
      if (shownAt !== latest) out.push(frame(latest));
    },
  };
});
