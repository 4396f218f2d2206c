import { standsAlone } from '../lib/cli/chain/places.js';
import { type Argument, command, once, option, program, text } from '../lib/cli/command.js';
import { fileName } from '../lib/cli/value-parsers.js';
import { filterProgram } from '../lib/intercept/cli/filter.js';
import type { RewriteRule } from '../lib/intercept/rewrite-hooks.js';
import { compilePattern } from '../lib/match/pattern.js';
import { compileReplacement } from '../lib/match/replacement.js';

const rules = (summary: string): Argument<RewriteRule[]> => ({
  ...option('REGEX', text, summary),
  words: ['REGEX', 'REPLACEMENT'],
  again: 'taken',
  read: (given = []) =>
    given.flatMap((word, at) => {
      const pattern = at % 2 === 0 ? compilePattern(word, { lines: true }) : undefined;
      return pattern ? [[pattern, compileReplacement(given[at + 1] ?? '', pattern)] as const] : [];
    }),
});

export default command({
  summary: 'rewrite what goes into and out of a program',
  args: {
    program: program('the program to run'),
    in: rules('rewrite the input; may be repeated'),
    out: rules('rewrite the output; may be repeated'),
    module: once(option('FILE', fileName, 'a JavaScript module with hooks')),
  },
  examples: [
    ["tfilter --out 'error' '\\e[31m\\g<0>\\e[m' -- echo an error", 'colour a word'],
    ["tfilter --in '\\x07' 'git status\\r' -- sh", 'make Ctrl-G a macro'],
  ],
  step: standsAlone('this reads and writes no recording'),
  run: filterProgram,
});
