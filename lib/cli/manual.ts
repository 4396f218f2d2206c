// `termpipe man`. Recent releases of npm do not link a package's pages to where man(1) looks.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { assetPath } from '../io/assets.js';
import { errorCode, fileError, quote, TermpipeError } from '../stream/errors.js';
import { suggest } from '../stream/suggest.js';
import { EXIT_ERROR } from './exit.js';

/** Shows the page that the words name, such as `cut`, `tutorial` or `termpipe.3`, and returns the exit status. */
export function showManual(words: readonly string[]): number {
  if (words.length > 1) throw new TermpipeError('name one page; usage: termpipe man [PAGE]');
  const [word = 'termpipe.1'] = words;
  const folder = join(assetPath(''), '../man');
  const pages = readdirSync(folder)
    .flatMap((section) => readdirSync(join(folder, section)))
    .sort();
  const nameOf = (page: string): string => page.replace(/\.\d$/, '');
  const page = pages.find((each) => each === word || [word, `t${word}`, `termpipe-${word}`].includes(nameOf(each)));
  if (page === undefined) {
    const meant = suggest(word, pages.map(nameOf)) ?? suggest(`t${word}`, pages.map(nameOf));
    throw new TermpipeError(
      `there is no page ${quote(word)}; ${meant ? `did you mean ${meant}?` : 'termpipe man lists others at its end'}`,
    );
  }
  const { status, error } = spawnSync('man', ['-M', folder, page.slice(-1), nameOf(page)], { stdio: 'inherit' });
  if (errorCode(error) === 'ENOENT')
    throw new TermpipeError(`the program man is not on the PATH; the pages are in ${folder}`);
  if (error) throw fileError('man', error);
  return status === 0 ? 0 : EXIT_ERROR;
}
