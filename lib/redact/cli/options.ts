// The options of tredact.
import { flag, operands, option, repeated, text } from '../../cli/command.js';
import { recursiveFlag } from '../../cli/each-file.js';
import { fixedFlag } from '../../cli/edit-options.js';
import { readOptions } from '../../cli/input.js';
import { outputOptions } from '../../cli/output.js';

export const redactOptions = {
  words: operands(
    'REGEX',
    'what to mask; by default common credentials. The last may be the input FILE, or with --check several',
  ),
  with: option('TEXT', text, 'put TEXT in place of each match, instead of stars'),
  fixed: fixedFlag,
  env: repeated('NAME', text, "mask this environment variable's value; may be repeated"),
  secrets: flag('find common credentials as well as REGEX'),
  allow: repeated('REGEX', text, 'leave a value that matches as it is; may be repeated'),
  identity: flag('also replace the user, host and home directory, and drop machine ids'),
  'drop-input': flag('remove all recorded input'),
  whole: flag('read a pipe to its end first, so that it can be read twice as a file is'),
  check: flag('change nothing, list where secrets are, and exit 1 if there are any'),
  recursive: { ...recursiveFlag, summary: `with --check, ${recursiveFlag.summary}` },
  json: flag('with --check, print a JSON object on each line'),
  ...readOptions,
  ...outputOptions,
};
