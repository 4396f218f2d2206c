// Options of the commands that look for differences.
import { flag, option, type Parse, repeated, text } from '../../cli/command.js';
import { fileName } from '../../cli/value-parsers.js';
import { kindFor } from '../../formats/file-kinds.js';
import { TermpipeError } from '../../stream/errors.js';

const pictureName: Parse<string> = (word) => {
  const kind = kindFor(word) ?? 'png';
  if (kind !== 'png' && kind !== 'html')
    throw new TermpipeError(`${word}: a picture is PNG or HTML; choose such a name`);
  return fileName(word);
};

export const compareOptions = {
  visual: flag('compare screens instead of bytes', 'v'),
  mask: repeated('REGEX', text, 'ignore text that matches, on both sides; may be repeated'),
  picture: option('FILE', pictureName, 'draw the first difference, as PNG or as .html', 'p'),
  quiet: flag('print nothing', 'q'),
};
