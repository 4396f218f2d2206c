// Who made a recording, and where: found from its prompts, titles, marks and header, and given neutral names of the same width.
import { literal } from '../match/pattern.js';
import { widthOf } from '../screen/width.js';
import { TermpipeError } from '../stream/errors.js';
import type { Header } from '../stream/header.js';
import type { Secret, Span } from './secret.js';

type Kind = 'user' | 'host' | 'home' | 'machine-id';

/** By width. Longer ones are filled with x. */
const NEUTRAL = {
  user: ['u', 'me', 'you', 'user', 'guest', 'person', 'someone', 'username'],
  host: ['h', 'pc', 'box', 'host', 'host1', 'server', 'machine', 'computer', 'server-xx'],
};

const SAYS_NOTHING = /^(?:root|git|localhost|localdomain|Shared|usernamex+|localhostx+|0+|x+|\/root|\/home\/x*)$/i;

/** A short number is no name. */
const USER = String.raw`(?<user>(?=\d{0,4}[\p{L}_]|\d{5})[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,31})`;
const HOST = String.raw`(?<host>[A-Za-z\d][\w.-]{0,63})`;
const HOME = new RegExp(String.raw`/(?:home|Users)/${USER}`, 'gu');

/** What may stand before a prompt's first name: a virtual environment, a time, and brackets or lines. */
const OPENING = String.raw`^(?:[([][^\s()[\]]+[)\]] )?[^\p{L}\p{N}\n]{0,6}`;

const PROMPTS = [
  // bash, fish and most themes; Red Hat; zsh on macOS; Kali; a bare name.
  String.raw`${USER}[@㉿]${HOST}(?::? ?[~/]| \S+\]| \S+ [%$#]|[)\]][-─]|[$#%>](?: |$)| MINGW)`,
  // bash on macOS.
  String.raw`${HOST}:\S+ ${USER}[$#](?: |$)`,
  // Starship, Spaceship and oh-my-zsh's ys.
  String.raw`${USER} (?:at|@|on) ${HOST} in [~/]`,
].map((prompt) => new RegExp(OPENING + prompt, 'gmu'));

/** In strings whose fields are on lines of their own, and in hostnamectl's output. */
const FIELDS = [
  String.raw`^(?:file|kitty-shell-cwd)://${HOST}/`,
  String.raw`^RemoteHost=${USER}@${HOST}$`,
  String.raw`^(?:target)?user=${USER}$`,
  String.raw`^(?:targethost|hostname)=${HOST}$`,
  String.raw`${USER}@${HOST}(?::|$)`,
].map((field) => new RegExp(field, 'gmu'));

const ID = /(?:machineid=|bootid=|(?:Machine|Boot) ID: )([\da-f-]{32,36})/g;
const ID_FIELD = /;(?:machineid|bootid)=[^;]*/g;

const MAX_NAMES = 200;

function neutral(kind: Kind, width: number): string {
  if (kind === 'machine-id') return '0'.repeat(width);
  if (kind === 'home') return '/home/'.padEnd(width, 'x').slice(0, width);
  return NEUTRAL[kind][width - 1] ?? (NEUTRAL[kind].at(-1) ?? '').padEnd(width, 'x');
}

/** In capitals, or with a first capital, if the name is. */
function inCaseOf(name: string, substitute: string): string {
  if (!/^\p{N}*\p{Lu}/u.test(name)) return substitute;
  if (name === name.toUpperCase()) return substitute.toUpperCase();
  return substitute.charAt(0).toUpperCase() + substitute.slice(1);
}

export class Identity {
  /** Goes up with each name. */
  version = 0;
  /** By the name in small letters. */
  private readonly names = new Map<string, { name: string; secret: Secret; substitute: string }>();
  private readonly ids: Secret = { rule: 'machine-id' };
  private pattern: RegExp | undefined;

  noticeHeader({ env = {}, command = '', title = '', termpipe = {} }: Header): void {
    for (const name of [termpipe.user, termpipe.run_as]) if (typeof name === 'string') this.add('user', name);
    if (typeof termpipe.host === 'string') this.add('host', termpipe.host);
    for (const name of ['USER', 'LOGNAME', 'USERNAME', 'SUDO_USER']) this.add('user', env[name]);
    for (const name of ['HOSTNAME', 'HOST']) this.add('host', env[name]);
    if (env.HOME?.search(HOME) !== 0 && (env.HOME?.length ?? 0) > '/home/'.length) this.add('home', env.HOME);
    this.noticeString([title, command, ...Object.values(env)].join('\n'));
  }

  noticeString(text: string): void {
    for (const pattern of [...FIELDS, HOME]) this.addMatches(pattern, text);
    this.addIds(text);
  }

  noticePrompts(text: string): void {
    for (const prompt of PROMPTS) this.addMatches(prompt, text);
    for (const [line] of text.includes('/home/') || text.includes('/Users/')
      ? text.matchAll(/^\S{0,200}? ?[$#%>❯](?: |$)/gm)
      : [])
      this.addMatches(HOME, line);
    this.addIds(text);
  }

  find(text: string): Span[] {
    return [...(this.pattern ? text.matchAll(this.pattern) : [])].flatMap(({ 0: name, index }) => {
      const known = this.names.get(name.toLowerCase());
      if (!known) return [];
      const { secret, substitute } = known;
      return {
        rule: secret.rule,
        secret,
        substitute: inCaseOf(name, substitute),
        start: index,
        end: index + name.length,
      };
    });
  }

  /** The fields of a shell mark that are to be dropped. */
  idFields(body: string): Span[] {
    return [...body.matchAll(ID_FIELD)].map(({ 0: field, index }) => ({
      rule: this.ids.rule,
      secret: this.ids,
      start: index,
      end: index + field.length,
      substitute: '',
    }));
  }

  private addMatches(pattern: RegExp, text: string): void {
    for (const { groups } of text.matchAll(pattern)) {
      // An address such as git@github.com is nobody's.
      if (groups?.user === 'git') continue;
      this.add('user', groups?.user);
      this.add('host', groups?.host);
      if (/^[^\d.][^.]*\./.test(groups?.host ?? '')) this.add('host', groups?.host?.split('.')[0]);
    }
  }

  private addIds(text: string): void {
    for (const [, id] of text.matchAll(ID)) this.add('machine-id', id);
  }

  private add(kind: Kind, name: string | undefined): void {
    if (!name || this.names.has(name.toLowerCase()) || SAYS_NOTHING.test(name)) return;
    const substitute = neutral(kind, widthOf(name));
    if (substitute === name.toLowerCase()) return;
    if (this.names.size >= MAX_NAMES)
      throw new TermpipeError(
        `--identity has found over ${MAX_NAMES} names, which is the limit; name yours with a REGEX`,
      );
    this.names.set(name.toLowerCase(), { name, secret: kind === 'machine-id' ? this.ids : { rule: kind }, substitute });
    const longestFirst = [...this.names.values()]
      .map((known) => known.name)
      .sort((a, b) => b.length - a.length)
      .map(literal);
    this.pattern = new RegExp(String.raw`(?<![\p{L}\p{N}])(?:${longestFirst.join('|')})(?![\p{L}\p{N}])`, 'giu');
    this.version++;
  }
}
