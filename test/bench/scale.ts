// Runs each streaming command on an input, and on one ten times as large.
import { makeFolder, makeShell } from './folder.js';
import { makeCast, makeSession } from './inputs.js';
import { cost, row } from './measure.js';

const FILTERS = [
  'tcat',
  'tconvert --to ttyrec',
  'tspeed 2',
  'tmaximum 5ms',
  'tminimum 5ms',
  'tquantize 1ms 9ms 5ms',
  'tcut -s 9 -e 99',
  'tcopy -s 9',
];
const EDITS = [
  'tinsert 9 1 text',
  'treplace 9 text',
  'tdelete 9',
  'tinclude 9 minute.cast',
  'tmark 9 label',
  'theader --set title=x',
  'tstatus',
  'tshow',
];
const TEXT = ['ttext-merge alpha', 'ttext-delete alpha', 'ttext-replace alpha beta', 'tredact', 'tplay --no-delay'];
const SCREEN = [
  'tcopy --repaint -s 90%',
  'tgrep alpha',
  'tcommands --mark',
  'tcaption 9 text',
  'trender-text',
  'trender-html',
  'trender-html --player',
  'trender-png',
];

const SHELL = ['tcommands', 'tcommands --output', 'ttidy'];
const SECRETS = ['tredact --check', 'cat FILE | tredact'];
const CHAINS = ['termpipe cat FILE then speed 2 then maximum 5ms', 'termpipe cat FILE then speed 2 then render-text'];

/** The input goes where the command says FILE, or else last. */
function compare(command, small, large) {
  const [a, b] = [small, large].map((input) =>
    cost(command.includes('FILE') ? command.replace('FILE', input) : `${command} ${input}`),
  );
  const time = b.seconds / a.seconds;
  const memory = b.megabytes / a.megabytes;
  const measured = `${time.toFixed(1)}x time, ${memory.toFixed(2)}x memory (${a.megabytes.toFixed(0)} MB, ${b.megabytes.toFixed(0)} MB)`;
  row(`${command}, ten times the size`, measured, '11x, 1.2x', time <= 11 && memory <= 1.2);
}

export function scale() {
  const sessions = [makeSession('minute.cast'), makeSession('ten-minutes.cast', 10)];
  const casts = [makeCast('small.cast', 20e6), makeCast('large.cast', 200e6)];
  for (const command of [...FILTERS, ...EDITS, ...TEXT, ...SCREEN, ...SECRETS, ...CHAINS]) compare(command, ...casts);
  compare('tcompare', ...casts.map((name) => `${name} ${name}`));
  for (const command of ['trender-svg', 'trender-gif', 'trender-video -o out.mp4']) compare(command, ...sessions);
  const shells = [makeShell('small-shell.cast', 20e6), makeShell('large-shell.cast', 200e6)];
  for (const command of SHELL) compare(command, ...shells);
  compare('tgrep -r alpha', makeFolder('few', 120, 20e6), makeFolder('many', 1200, 200e6));
}
