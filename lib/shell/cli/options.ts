import { option } from '../../cli/command.js';
import { compilePattern } from '../../match/pattern.js';

export const promptOption = option(
  'REGEX',
  (word) => compilePattern(word),
  'what a prompt looks like; by default that is worked out',
);
