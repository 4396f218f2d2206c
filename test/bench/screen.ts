// The commands that need the screen, against aha: on output that only scrolls, and on a program that only draws.
import { makeFullScreen, makeOutput } from './inputs.js';
import { against, shell } from './measure.js';

/** Finding nothing has the status 1. */
const mayFindNone = (line, ratio) => [`${line} || test $? = 1`, ratio, 150, line];

function againstOutputOf(cast, entries) {
  shell(`tconvert --to raw ${cast} > output.txt`);
  against('aha', 'aha < output.txt', entries, 5);
}

export function screen(cast) {
  for (const file of [makeOutput('plain.txt', 40e6, false), makeOutput('coloured.txt', 40e6, true)]) {
    against('aha', `aha < ${file}`, [
      [`trender-text ${file}`, 3, 150],
      [`trender-html ${file}`, 1.5, 150],
    ]);
  }
  const searches = ["tgrep 'error fetch error'", 'tcommands'];
  againstOutputOf(
    cast,
    searches.map((command) => mayFindNone(`${command} ${cast}`, 2)),
  );
  // No fast path helps here. The target only guards against a loss.
  const drawn = makeFullScreen('full-screen.cast', 20e6);
  againstOutputOf(
    drawn,
    ['trender-text --alt-screen', ...searches].map((command) => mayFindNone(`${command} ${drawn}`, 0.3)),
  );
}
