// Strings in source code that are secret because of the call or the declaration that they stand in.
import { looksLikePath, looksLikeProse } from './harmless.js';
import { KEYWORDS, NAME } from './named.js';
import { after, type Reader, type Rule } from './rule.js';
import { strong, valueAt } from './values.js';

const TYPE = String.raw`(?:&(?:'static )?str|(?:Optional\[)?(?:Secret)?str(?:ing)?[\]?]?(?: \| (?:None|null|undefined))?)`;
const FIRST_ARGUMENT = String.raw`(?:"[^"\n]{0,100}"|'[^'\n]{0,100}'|[\w.]{1,60})`;

const stringLiteral: Reader = (line, lead, typing) => {
  const { start, end, text } = valueAt(line, after(lead));
  const harmless = /^\W{1,4}$/.test(text) || looksLikePath(text) || (text.includes(' ') && looksLikeProse(text));
  return { start, end, verdict: harmless || strong(text, typing) === 'harmless' ? 'harmless' : 'likely' };
};

function literalAfter(name: string, lead: string, example: string, keywords = KEYWORDS): Rule {
  return { name, keywords, lead: new RegExp(`(?:${lead})(?=["'])`, 'gi'), read: stringLiteral, example };
}

export const CODE: readonly Rule[] = [
  literalAfter('typed-variable', String.raw`${NAME}\??(?:: ?| )${TYPE} ?= ?`, 'const apiKey: string = "…";'),
  literalAfter(
    'default-value',
    String.raw`(?:env|environ\.get|env\.(?:get|fetch)|getProperty)\( ?["'][\w.-]{0,60}?${NAME}["'], {0,8}(?:default ?= ?)?|\benv\.\w{0,60}?${NAME} (?:\|\||\?\?) `,
    'os.getenv("DB_PASSWORD", "…")',
    ['env(', 'env.', 'environ.', 'getproperty('],
  ),
  literalAfter('setter', String.raw`\b(?:set|with)\w{0,30}?${NAME}\( ?`, 'source.setPassword("…");'),
  literalAfter(
    'user-and-password',
    String.raw`(?:\bauth ?= ?|(?:Basic|Digest)_?Auth|\blogin|\bauthenticate)\( ?${FIRST_ARGUMENT}, {0,8}`,
    'get(url, auth=("ada", "…"))',
    ['auth', 'login('],
  ),
  literalAfter('changed-value', String.raw`${NAME}"? {1,40}= "[^"\n]{0,200}" -> `, '~ password = "" -> "…"', [
    '" -> "',
  ]),
];
