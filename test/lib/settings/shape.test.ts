import { expect, test } from 'vitest';
import { list, named, readDocument, table, unused } from '../../../lib/settings/shape.js';
import { parseToml } from '../../../lib/settings/toml.js';
import { count, flag, text, time, word } from '../../../lib/settings/values.js';

const SHAPE = table({
  main: table({ title: text, id: word, loud: flag, pause: time, sizes: list(count) }),
  users: named(table({ admin: flag })),
  old: unused(count, 'remove it'),
});

const read = async (toml, warn = () => {}) => readDocument(await parseToml(toml, 'a.toml'), SHAPE, warn);

test('values come back as their readers make them', async () => {
  expect(await read('[main]\nid = 7\nloud = false\npause = "2m"\nsizes = [1, 2]\n[users.al]\nadmin = true')).toEqual({
    main: { id: '7', loud: false, pause: 120_000_000, sizes: [1, 2] },
    users: new Map([['al', { admin: true }]]),
  });
});

test.for([
  ['[mian]', 'a.toml:1: mian: unknown section; did you mean main?'],
  ['zzz = 1', 'a.toml:1: zzz: unknown key; choose from main, users, old'],
  ['title = "x"', "a.toml:1: title: unknown key; move it into the section 'main'"],
  ['constructor = 1', 'a.toml:1: constructor: unknown key'],
  ['[__proto__]', 'a.toml:1: __proto__: unknown section'],
  ['[users.al]\nadmn = true', 'a.toml:2: users.al.admn: unknown key; did you mean admin?'],
  ['[[main]]', 'a.toml:1: main: it must be a section'],
  ['main = 2020-01-01', 'a.toml:1: main: it must be a section'],
  ['main.title = 1', 'a.toml:1: main.title: it must be text'],
  ['main.id = 1.5', 'a.toml:1: main.id: it must be text'],
  ['main.loud = "true"', 'a.toml:1: main.loud: it must be true or false'],
  ['main.pause = true', 'a.toml:1: main.pause: it must be a time'],
  ['main.sizes = 1', 'a.toml:1: main.sizes: it must be a list'],
  ['main.sizes = [1, 0]', 'a.toml:1: main.sizes[1]: it must be a whole number'],
  ['old = "x"', 'a.toml:1: old: it must be a whole number'],
  ['\nmain = ', 'a.toml:2: '],
])('%j is refused', async ([toml, message]) => {
  await expect(read(toml)).rejects.toThrow(message);
});

test('an unused key gets a warning', async () => {
  const warnings = [];
  await read('old = 1', (message) => warnings.push(message));
  expect(warnings).toEqual(['a.toml:1: old: this has no effect; remove it']);
});

test('a message starts with what the document knows of the place', () => {
  const document = { value: { main: { loud: 1 } }, where: (path) => `a.yaml:${path.length}` };
  expect(() => readDocument(document, SHAPE, () => {})).toThrow('a.yaml:2: main.loud: ');
});
