// Who a request is from. Sessions are signed and not stored, so every relay with the same settings accepts them.
import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { checkedName, Refusal } from '../protocol/refusal.js';
import type { Provider } from './provider.js';

export interface Identity {
  readonly user: string;
  /** What must be the same for two logins to be of one person. */
  readonly owner: string;
}

export interface Token {
  readonly secret: string;
  /** Without one, the token is shared and each holder gives their own name. */
  readonly user?: string;
}

export interface LoginSettings {
  /** `plain`, `token` and the names of providers. */
  readonly methods: readonly string[];
  readonly tokens: readonly Token[];
  readonly providers: ReadonlyMap<string, Provider>;
}

export const SESSION_SECONDS = 30 * 24 * 3600;

/** How many different wrong tokens one address may try in a minute. A client that repeats one locks nobody out. */
const MAX_FAILURES = 30;

export const digest = (text: string): string => createHash('sha256').update(text).digest('base64url');

/** In constant time, whatever the lengths. */
export const sameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(digest(a)), Buffer.from(digest(b)));

export function cookieOf({ headers }: IncomingMessage, name: string): string | undefined {
  return headers.cookie
    ?.split(/; */)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

export class Logins {
  /** Cookies do not keep ports apart, so the name does. */
  readonly cookie: string;
  private readonly key: string;
  private readonly failures = new Map<string, Set<string>>();
  private failuresSince = 0;

  constructor(readonly settings: LoginSettings) {
    const secrets = [...settings.tokens, ...settings.providers.values()].map(({ secret }) => secret);
    // A session must not outlive the list that admitted it.
    for (const [name, { allowedUsers, identityField, nameField }] of settings.providers)
      if (allowedUsers) secrets.push(JSON.stringify([name, identityField ?? nameField, allowedUsers.toSorted()]));
    this.key = secrets.length > 0 ? digest(`sessions\n${secrets.join('\n')}`) : randomBytes(32).toString('hex');
    this.cookie = `termpipe-${digest(this.key).slice(0, 4)}`;
  }

  allows(method: string): boolean {
    return this.settings.methods.includes(method);
  }

  /** Signs values for one purpose and for some seconds. */
  seal(purpose: string, values: readonly string[], seconds: number): string {
    const body = Buffer.from(JSON.stringify([Date.now() + seconds * 1000, ...values])).toString('base64url');
    return `${body}.${this.signature(purpose, body)}`;
  }

  unseal(purpose: string, sealed: string | undefined): string[] | undefined {
    const [body = '', signature = ''] = sealed?.split('.') ?? [];
    if (!sameSecret(signature, this.signature(purpose, body))) return undefined;
    const [expires, ...values] = JSON.parse(Buffer.from(body, 'base64url').toString()) as [number, ...string[]];
    return expires > Date.now() ? values : undefined;
  }

  session(method: string, { user, owner }: Identity): string {
    return this.seal('session', [method, user, owner], SESSION_SECONDS);
  }

  plain(name: string): Identity {
    if (!this.allows('plain'))
      throw new Refusal(401, `the relay wants a login by ${this.settings.methods.join(' or ')}`);
    return { user: checkedName(name, 'a user name'), owner: `plain:${name}` };
  }

  /** By a token or a session. */
  bySecret(secret: string, name: string, address = ''): Identity {
    if (Date.now() - this.failuresSince > 60_000) {
      this.failures.clear();
      this.failuresSince = Date.now();
    }
    const session = this.bySession(secret);
    if (session) return session;
    const failures = this.failures.get(address) ?? new Set<string>();
    if (failures.size >= MAX_FAILURES) throw new Refusal(429, 'too many failed logins; wait a minute');
    const [token] = this.allows('token')
      ? this.settings.tokens.filter((known) => sameSecret(known.secret, secret))
      : [];
    if (token)
      return {
        user: token.user ?? checkedName(name, 'a user name'),
        owner: token.user ? `user:${token.user}` : `token:${digest(this.key + secret)}:${name}`,
      };
    this.failures.set(address, failures.add(digest(secret)));
    throw new Refusal(401, 'the login was refused; check the token');
  }

  /** Programs that cannot set a header put `token` and `user` in the address. */
  identify(request: IncomingMessage, query: URLSearchParams): Identity {
    const [, scheme = '', credentials = ''] = /^(\w+) +(.*)$/.exec(request.headers.authorization ?? '') ?? [];
    const [, basicName, password] =
      (/^basic$/i.test(scheme) ? /^([^:]*):(.*)$/.exec(Buffer.from(credentials, 'base64').toString()) : null) ?? [];
    const secret = (/^bearer$/i.test(scheme) ? credentials : password) ?? query.get('token') ?? '';
    const name = (query.get('user') ?? basicName ?? '') || 'guest';
    if (secret !== '' && this.settings.methods.some((method) => method !== 'plain'))
      return this.bySecret(secret, name, request.socket.remoteAddress);
    return this.bySession(cookieOf(request, this.cookie)) ?? this.plain(name);
  }

  private bySession(sealed: string | undefined): Identity | undefined {
    const [method = '', user = '', owner = ''] = this.unseal('session', sealed) ?? [];
    return this.allows(method) ? { user, owner } : undefined;
  }

  private signature(purpose: string, body: string): string {
    return createHmac('sha256', this.key).update(`${purpose}.${body}`).digest('base64url');
  }
}
