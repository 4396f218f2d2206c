// Values in tables, in rows of bytes, and in lines that an editor scrolls sideways.
import { describe, expect, test } from 'vitest';
import { findingsOf, framesOf, READINGS } from '../../support/redaction.js';

const HEADER = { width: 30, height: 8 };
const VALUE = 'Zq8vTm3xKp7wLd2nHj5rWc9b';
const stars = (count) => '*'.repeat(count);

describe.for(Object.keys(READINGS))('%s', (reading) => {
  async function lastRows(...texts) {
    const result = await READINGS[reading](
      texts.map((text, at) => [at, 'o', text]),
      {},
      HEADER,
    );
    expect(await findingsOf(result, {}, HEADER)).toEqual([]);
    return framesOf(result, HEADER)
      .at(-1)
      .map((row) => row.trimEnd())
      .filter(Boolean);
  }

  test('a cell beside a secret name', async () => {
    const rows = await lastRows(`│ password │ ${VALUE.slice(0, 12)} │\r\n│ token    │ created_at   │\r\n`);
    expect(rows).toEqual([`│ password │ ${stars(12)} │`, '│ token    │ created_at   │']);
  });

  test('the bytes of a key, beyond the rows that are read with its heading', async () => {
    const row = (at) =>
      `    ${Array.from({ length: 7 }, (_, byte) => (16 + at * 7 + byte).toString(16)).join(':')}:\r\n`;
    const key = Array.from({ length: 12 }, (_, at) => row(at));
    const rows = await lastRows('privateExponent:\r\n', ...key, 'pub:\r\n', row(20));
    expect(rows).toEqual([...Array(5).fill(`    ${stars(21)}`), 'pub:', row(20).trimEnd()]);
  });

  test('a value goes on in a line that is scrolled sideways', async () => {
    const rows = await lastRows(
      `DB_PASSWORD=${VALUE.slice(0, 17)}>\x1b[2HB=2\x1b[H`,
      `<${VALUE.slice(11)} # old\x1b[K`,
    );
    expect(rows).toEqual([`<${stars(13)} # old`, 'B=2']);
  });

  test('so does the password of a URL, up to its host', async () => {
    const first = `DB_PASSWORD=${'Ab1'.repeat(6).slice(1)}>\x1b[2HURL=postgres://ada:${VALUE.slice(0, 10)}>\x1b[2H`;
    const rows = await lastRows(first, `<${VALUE.slice(4, 18)}@db/shop\x1b[K`);
    expect(rows.at(-1)).toBe(`<${stars(14)}@db/shop`);
  });
});
