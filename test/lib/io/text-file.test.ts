import { expect } from 'vitest';
import { textOfFile } from '../../../lib/io/text-file.js';
import { test } from '../../support/shell.js';

test('UTF-8 and UTF-16 are read, with or without a byte-order mark', () => {
  for (const text of ['a = é😀\n', '\ufeffa = é😀\n']) {
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()])
      expect(textOfFile(bytes, 'in')).toBe('a = é😀\n');
  }
});

test('other bytes are an error, except in a comment', () => {
  expect(() => textOfFile(Buffer.from('# é\na = 1 # é\nb = é\n', 'latin1'), 'in')).toThrow('in:3:');
});

test('a theme may be in UTF-16', async ({ sh }) => {
  sh.write('theme', Buffer.from('\ufeffbackground = #123456\r\n', 'utf16le'));
  expect(await sh.out('trender-html --theme theme', 'a log\n')).toContain('#123456');
});

test('lone CRs end lines in a file that has no LF', () => {
  expect(textOfFile(Buffer.from('# a\rb = 1\r'), 'in')).toBe('# a\nb = 1\n');
});
