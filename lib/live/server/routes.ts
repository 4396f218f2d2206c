// What the relay answers over plain HTTP: pages, the list, and logging in.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { assetPath } from '../../io/assets.js';
import { quote } from '../../stream/errors.js';
import { cookieOf, type Logins, sameSecret, SESSION_SECONDS } from '../auth/logins.js';
import { authorisationUrl, redeem, refusedBy } from '../auth/oauth.js';
import type { Provider } from '../auth/provider.js';
import { Refusal } from '../protocol/refusal.js';
import type { Hub } from './hub.js';
import { LIST_PAGE, loginPage, STREAM_PAGE } from './pages.js';

export interface Answer {
  readonly status?: number;
  readonly type?: string;
  readonly body?: string | Buffer;
  readonly headers?: OutgoingHttpHeaders;
}

const ASSETS = /^\/assets\/(asciinema-player\.css|fonts\.css|asciinema-player\.min\.js|live-page\.(?:css|js))$/;
const FONT = /^\/assets\/([\w-]+\.(woff2|ttf))$/;
const MAX_FORM_BYTES = 4096;
const FLOW_COOKIE = 'termpipe-login';
const FLOW_SECONDS = 600;

async function formOf(request: IncomingMessage): Promise<URLSearchParams> {
  let text = '';
  for await (const chunk of request) {
    text += String(chunk);
    if (text.length > MAX_FORM_BYTES) throw new Refusal(413, 'the form is too large');
  }
  return new URLSearchParams(text);
}

const cookie = (url: URL, name: string, value: string, seconds: number): string =>
  `${name}=${value}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${url.protocol === 'https:' ? '; Secure' : ''}`;

const redirect = (location: string, setCookie: string): Answer => ({
  status: 303,
  headers: { location, 'set-cookie': setCookie },
});

export class Routes {
  private readonly assets = new Map<string, Buffer>();

  constructor(
    private readonly hub: Hub,
    private readonly logins: Logins,
  ) {}

  /** `url` is the address as the user sees it. */
  async answer(request: IncomingMessage, url: URL): Promise<Answer> {
    const { pathname: path, searchParams: query } = url;
    const isPage = /^\/(s\/[^/]+)?$/.test(path);
    if (!/^(GET|HEAD)$/.test(request.method ?? '') && !(isPage && request.method === 'POST'))
      throw new Refusal(405, 'this method is not allowed');
    if (isPage) return this.page(request, url);
    const [, asset] = ASSETS.exec(path) ?? [];
    if (asset !== undefined) {
      return {
        type: asset.endsWith('.js') ? 'text/javascript' : 'text/css',
        body: this.asset(asset),
        headers: { 'cache-control': 'max-age=3600' },
      };
    }
    const [, font, kind] = FONT.exec(path) ?? [];
    if (font !== undefined && this.asset('fonts.css').includes(`url(${path})`))
      return { body: this.asset(font), headers: { 'content-type': `font/${kind}`, 'cache-control': 'max-age=3600' } };
    if (path === '/api/streams') {
      this.logins.identify(request, query);
      return { type: 'application/json', body: JSON.stringify(await this.hub.list()) };
    }
    if (path.startsWith('/login/')) return this.startLogin(path.slice('/login/'.length), url);
    if (path.startsWith('/oauth')) return this.finishLogin(request, url);
    throw new Refusal(404, 'there is no such page');
  }

  private asset(name: string): Buffer {
    const bytes = this.assets.get(name) ?? readFileSync(assetPath(name));
    this.assets.set(name, bytes);
    return bytes;
  }

  private async page(request: IncomingMessage, url: URL): Promise<Answer> {
    const { logins } = this;
    const fields = request.method === 'POST' ? await formOf(request) : url.searchParams;
    const token = fields.get('token');
    try {
      if (token !== null) {
        const identity = logins.bySecret(token, (fields.get('user') ?? '') || 'guest', request.socket.remoteAddress);
        // The token leaves the address bar.
        return redirect(url.pathname, cookie(url, logins.cookie, logins.session('token', identity), SESSION_SECONDS));
      }
      logins.identify(request, fields);
      return { type: 'text/html', body: url.pathname === '/' ? LIST_PAGE : STREAM_PAGE };
    } catch (error) {
      if (!(error instanceof Refusal) || error.status !== 401) throw error;
      return { status: 401, type: 'text/html', body: loginPage(logins.settings.methods, url.pathname, token !== null) };
    }
  }

  private provider(method: string, url: URL): [Provider, redirect: string] {
    const provider = this.logins.allows(method) ? this.logins.settings.providers.get(method) : undefined;
    if (!provider) throw new Refusal(404, 'the relay has no such way to log in');
    return [provider, provider.redirectUrl ?? `${url.origin}/oauth/callback`];
  }

  /** A browser comes back to the page `next`. A command waits on loopback, at `port`, for its own `state`. */
  private startLogin(method: string, url: URL): Answer {
    const [next, port, own] = ['next', 'port', 'state'].map((name) => url.searchParams.get(name) ?? '');
    const forCommand = /^\d{1,5}$/.test(port ?? '') && /^[\w-]{1,64}$/.test(own ?? '');
    const target = forCommand
      ? `http://127.0.0.1:${port ?? ''}/?state=${own ?? ''}&session=`
      : (/^\/s\/[\w%.!~*'()-]+$/.exec(next ?? '')?.[0] ?? '/');
    const state = randomBytes(16).toString('base64url');
    const verifier = randomBytes(32).toString('base64url');
    const flow = this.logins.seal('flow', [method, state, verifier, target], FLOW_SECONDS);
    return redirect(
      authorisationUrl(...this.provider(method, url), state, verifier),
      cookie(url, FLOW_COOKIE, flow, FLOW_SECONDS),
    );
  }

  private async finishLogin(request: IncomingMessage, url: URL): Promise<Answer> {
    const { logins } = this;
    const [method = '', state, verifier = '', target = '/'] =
      logins.unseal('flow', cookieOf(request, FLOW_COOKIE)) ?? [];
    if (state === undefined || !sameSecret(state, url.searchParams.get('state') ?? ''))
      throw new Refusal(400, 'this login was not started here, or took too long; start again');
    const code = url.searchParams.get('code');
    if (code === null) throw refusedBy(method, quote(url.searchParams.get('error') ?? 'no code'));
    const [provider, back] = this.provider(method, url);
    const identity = await redeem(method, provider, code, back, verifier);
    this.hub.log(`${identity.user} logs in with ${method}`);
    const session = logins.session(method, identity);
    return redirect(
      target.startsWith('/') ? target : target + session,
      cookie(url, logins.cookie, session, SESSION_SECONDS),
    );
  }
}
