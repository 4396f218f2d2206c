import { expect } from 'vitest';
import { compilePattern } from '../../../lib/match/pattern.js';
import { test } from '../../support/shell.js';

const TEXT = 'a {server} Étÿ_1 x-y ]z[ aa\r\n\x1b[0m ٣ #b 😀 c\n';
const PATTERNS = String.raw`{server}
(?i)éT
\w+
[^\W\d]+
[\W_]
\b\w
\d
[\w-]+
[]z]+
(?P<l>a)(?P=l)
a{,2}\r
.+
(?s)aa.+m
(?m)^.
.$
\Aa|\n\Z
\033\[0m
\#b\ \U0001F600
(?x) x - y  # a comment
(?a)\w+
a(?#note)a
}
(?<=x)\-`.split('\n');

test("patterns match what Python's re matches", async ({ sh, needs }) => {
  needs('python3');
  sh.write(
    'find.py',
    'import json,re,sys\nt,ps=json.load(sys.stdin)\nprint(json.dumps([[m[0] for m in re.finditer(p,t)] for p in ps]))',
  );
  const expected = JSON.parse(await sh.out('python3 find.py', JSON.stringify([TEXT, PATTERNS])));
  for (const [at, pattern] of PATTERNS.entries())
    expect(TEXT.match(compilePattern(pattern)), pattern).toEqual(expected[at]);
});

test('a fixed pattern is plain text, and a broken one says so', () => {
  expect('a.(b'.match(compilePattern('.(', { fixed: true }))).toEqual(['.(']);
  expect(() => compilePattern('(')).toThrow('not a regular expression (unterminated group)');
});
