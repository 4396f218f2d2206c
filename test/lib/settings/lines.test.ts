import { expect, test } from 'vitest';
import { readRc } from '../../../lib/settings/rc.js';
import { parseDocument } from '../../../lib/settings/syntax.js';

const TOML = `# id = 1
title = """
id = "2" \\"""
[fake]"""
[oauth.a.web]
id = 'x # y' # id = 3
[web]
"\\u0069d" = 1979-05-27 07:32:00.5
[oauth.b.web]\r
list = [\r
  1.5, # ]
  [2, { id = 3, deep.er = "}" }],
]
[[steps]]
id = 1
[[steps]]

id = 2
[steps.more]
id = 3
`;

test.for([
  [['title'], 2],
  [['oauth'], 5],
  [['oauth', 'a', 'web', 'id'], 6],
  [['web'], 7],
  [['web', 'id'], 8],
  [['oauth', 'b', 'web'], 9],
  [['oauth', 'b', 'web', 'list', 0], 11],
  [['oauth', 'b', 'web', 'list', 1, 1, 'deep', 'er'], 12],
  [['steps', 0, 'id'], 15],
  [['steps', 1], 18],
  [['steps', 1, 'more', 'id'], 20],
  [['web', 'absent'], 7],
])('in TOML, %j is on line %i', async ([path, line]) => {
  expect((await parseDocument(TOML, 'a.toml')).where(path)).toBe(`a.toml:${line}`);
});

test.for([
  ['a.yaml', 'steps:\n  - one\n  - name: two\n    id: 2\n'],
  ['a.json', '{"steps": [\n"one",\n{"name": "two",\n"id": 2}]}'],
])('%s knows its lines', async ([name, text]) => {
  expect((await parseDocument(text, name)).where(['steps', 1, 'id'])).toBe(`${name}:4`);
});

const readPairs = (text, reader) => readRc(text, 'a.rc', reader, () => {});

test('an rc file has sections, comments and empty values', () => {
  const sections = readPairs('A = 1 ; one\n# b = 2\n[s]\nc: 3\nd =\n[t]\n[s]\nc = 4', (_, value) => value);
  expect(sections).toEqual(
    new Map([
      ['', new Map([['a', '1']])],
      ['s', new Map([['c', '4']])],
      ['t', new Map()],
    ]),
  );
});

test.for([
  ['\nwords alone', 'a.rc:2: this is neither'],
  ['[s]\n\na = {\na = 1', 'a.rc:3: '],
])('the rc file %j is refused', ([text, message]) => {
  expect(() => readPairs(text, (_, value) => JSON.parse(value))).toThrow(message);
});
