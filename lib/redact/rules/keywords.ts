// Finds many keywords in one pass. A regular expression of so many alternatives would try each of them at every place.

/** The low five bits of three characters, which are the same for a letter in either case. */
const SLOTS = 1 << 15;
const roll = (slot: number, code: number): number => ((slot << 5) | (code & 31)) & (SLOTS - 1);

function holdsAt(text: string, at: number, word: string): boolean {
  for (let index = word.length - 1; index >= 0; index--)
    if ((text.charCodeAt(at + index) | 32) !== (word.charCodeAt(index) | 32)) return false;
  return true;
}

export interface Hit<Owner> {
  readonly at: number;
  readonly owners: readonly Owner[];
}

/** Gives a search for the owners' keywords, in any case. Its hits are in order. */
export function keywordSearch<Owner extends { readonly keywords: readonly string[] }>(
  all: readonly Owner[],
): (text: string) => Hit<Owner>[] {
  const used = new Uint8Array(SLOTS);
  const slots = new Map<number, { word: string; owners: Owner[] }[]>();
  for (const owner of all) {
    for (const word of owner.keywords) {
      const slot = roll(roll(roll(0, word.charCodeAt(0)), word.charCodeAt(1)), word.charCodeAt(2));
      const entries = slots.get(slot) ?? [];
      const entry = entries.find((other) => other.word === word);
      if (entry) entry.owners.push(owner);
      else entries.push({ word, owners: [owner] });
      slots.set(slot, entries);
      used[slot] = 1;
    }
  }
  return (text) => {
    const hits: Hit<Owner>[] = [];
    let slot = 0;
    for (let index = 0; index < text.length; index++) {
      slot = roll(slot, text.charCodeAt(index));
      if (used[slot] === 0) continue;
      const at = index - 2;
      for (const { word, owners } of slots.get(slot) ?? []) if (holdsAt(text, at, word)) hits.push({ at, owners });
    }
    return hits;
  };
}
