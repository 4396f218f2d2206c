import { WholeSequences } from '../screen/escapes.js';
import { InsetOutput } from '../screen/inset.js';
import { Screen } from '../screen/screen.js';
import { Event } from '../stream/event.js';
import { sizeOf, withSize } from '../stream/header.js';
import { type Recording, runStep } from '../stream/recording.js';
import { checkedSize, type Size } from '../stream/size.js';

export type Side = 'top' | 'bottom';

const taller = ({ cols, rows }: Size): Size => checkedSize(cols, rows + 1);

/** Adds a row that the program's cursor never reaches. The header notes it, so that it is added only once. */
export function withExtraRow(recording: Recording, side: Side): Recording {
  const { header, batches } = recording;
  if (header.termpipe?.caption === side) return recording;
  const inset = { top: side === 'top' ? 1 : 0 };
  const screen = new Screen(sizeOf(header));
  const output = new InsetOutput(screen, inset);
  const sequences = new WholeSequences();
  let start = output.start();
  return {
    header: { ...withSize(header, taller(screen.size)), termpipe: { ...header.termpipe, caption: side } },
    batches: runStep<Event>(batches, {
      event(event, out) {
        if (start !== '') out.push(Event.of(0, 'o', start));
        start = '';
        if (event.code === 'r') {
          screen.apply(event);
          out.push(Event.resize(event.time, taller(screen.size)), Event.of(event.time, 'o', screen.repaint(inset)));
        } else {
          out.push(event.code === 'o' ? event.withText(output.rewrite(sequences.push(event.text))) : event);
        }
      },
      end(out) {
        if (start !== '') out.push(Event.of(0, 'o', start));
      },
    }),
  };
}
