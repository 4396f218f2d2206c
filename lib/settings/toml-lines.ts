// Finds the line of each key and list item of valid TOML, since smol-toml keeps no places.
import type { Path } from './document.js';

/** The four kinds of string, a comment, a bare word, a line's end, or a mark. */
const TOKEN = /"""(?:[^\\]|\\[^])*?"{3,5}|'{3}[^]*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|#.*|[\w-]+|\n|\S/g;

export class TomlLines {
  private readonly lines = new Map<string, number>();
  /** For each list of `[[name]]` tables, the index of the latest. */
  private readonly latest = new Map<string, number>();
  private readonly tokens: Iterator<RegExpMatchArray, undefined>;
  /** Empty at the end of the text. */
  private token = '';
  private line = 1;

  constructor(
    text: string,
    private readonly unquote: (key: string) => string,
  ) {
    this.tokens = text.matchAll(TOKEN);
    this.take();
    let table: Path = [];
    while (this.token !== '') {
      if (this.skip('[')) table = this.header();
      else if (!this.skip('\n')) this.pair(table);
    }
  }

  of(path: Path): number | undefined {
    return this.lines.get(JSON.stringify(path));
  }

  private take(): string {
    const taken = this.token;
    this.line += taken.split('\n').length - 1;
    do this.token = this.tokens.next().value?.[0] ?? '';
    while (this.token.startsWith('#'));
    return taken;
  }

  private skip(token: string): boolean {
    if (this.token !== token) return false;
    this.take();
    return true;
  }

  private note(path: Path): void {
    if (this.of(path) === undefined) this.lines.set(JSON.stringify(path), this.line);
  }

  /** Reads a key with its dots. A step through a list of tables leads into the latest. */
  private key(table: Path): Path {
    const word = this.take();
    const path = [...table, /^["']/.test(word) ? this.unquote(word) : word];
    this.note(path);
    if (!this.skip('.')) return path;
    const index = this.latest.get(JSON.stringify(path));
    return this.key(index === undefined ? path : [...path, index]);
  }

  private header(): Path {
    const isItem = this.skip('[');
    const path = this.key([]);
    while (this.token === ']') this.take();
    if (!isItem) return path;
    const index = (this.latest.get(JSON.stringify(path)) ?? -1) + 1;
    this.latest.set(JSON.stringify(path), index);
    return [...path, index];
  }

  /** An item of a list of tables stands where its first key does. */
  private pair(table: Path): void {
    if (table.length > 0) this.note(table);
    const path = this.key(table);
    this.skip('=');
    this.value(path);
  }

  private value(path: Path): void {
    this.note(path);
    if (this.skip('[')) this.items(']', (index) => this.value([...path, index]));
    else if (this.skip('{')) this.items('}', () => this.pair(path));
    else {
      do this.take();
      while (!['', '\n', ',', ']', '}'].includes(this.token));
    }
  }

  private items(closing: string, read: (index: number) => void): void {
    let index = 0;
    while (this.token !== '' && !this.skip(closing)) {
      if (!this.skip('\n') && !this.skip(',')) read(index++);
    }
  }
}
