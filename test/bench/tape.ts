import { readFileSync, writeFileSync } from 'node:fs';
import { row, seconds, shell } from './measure.js';

const COMMANDS = [
  'echo "hello, world"',
  'seq 5 | tac',
  "printf '\\033[3%sm colour' 1 2 3 4; echo",
  'ls -d /usr /etc',
  'echo $((6 * 7))',
];

/** Twenty commands, each with a pause that makes its turn last three seconds. */
function makeTape() {
  const turns = Array.from({ length: 20 }, (_, at) => {
    const line = COMMANDS[at % COMMANDS.length];
    return `Type \`${line}\` Enter Sleep ${3000 - 50 * (line.length + 1)}ms\n`;
  });
  writeFileSync('minute.tape', turns.join(''));
}

export function tape() {
  makeTape();
  const [fast] = seconds(['tscript --fast minute.tape -o fast.gif']);
  const [real] = seconds(['tscript minute.tape -o real.gif -o real.png'], 1);
  shell('tscript --fast minute.tape -o fast.png');
  const same = readFileSync('fast.png').equals(readFileSync('real.png'));
  const measured = `${(real / fast).toFixed(1)}x real time (${fast.toFixed(2)} s, ${real.toFixed(1)} s), ${same ? 'same' : 'OTHER'} end`;
  row('tscript --fast, a minute of tape to a GIF', measured, 'under 6 s', fast < 6 && same);
}
