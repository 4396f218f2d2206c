import { expect } from 'vitest';
import { parseFontList } from '../../../../lib/render/fonts/font-list.js';
import { test } from '../../../support/shell.js';

test('a list holds files, shipped families in any case, and installed ones', () => {
  expect(parseFontList('a.woff2, "jetbrains mono",Fira Code')).toMatchObject([
    { kind: 'file', path: 'a.woff2' },
    { kind: 'shipped', name: 'JetBrains Mono' },
    { kind: 'installed', name: 'Fira Code' },
  ]);
});

test('a comma in the name of a file that exists is part of it', ({ sh }) => {
  sh.write('Mono[wdth,wght].ttf', '');
  const path = `${sh.path}/Mono[wdth,wght].ttf`;
  expect(parseFontList(`Menlo,${path},Monaco`)).toMatchObject([{ name: 'Menlo' }, { path }, { name: 'Monaco' }]);
});

test('an empty name is refused', () => {
  expect(() => parseFontList('Menlo,,Monaco')).toThrow('empty name');
});
