// Secrets that have a place of their own in a URL, a header or a file.
import { looksLikeProse, looksRandom } from './harmless.js';
import { after, type Reader, type Rule } from './rule.js';
import { anyArgument, anyWord, matchAt, matching, strong, weak } from './values.js';

const AUTHORITY = /[^\s/"\u2500-\u259f]{0,2000}/y;
const URL_VALUE = /[\w%.~+/=-]*/y;

const WITH_SLASHES = /[^\s"'@?\u2500-\u259f]{0,200}(?:@(?=[\w[]))?/y;
const PORT = /^(?:\d{0,5}|\w{0,20}port|[$%{<[:*].{0,40})\//i;

/** What follows the user's colon, with the host if that has come. A slash ends it only after a host or a port. */
function afterColon(line: string, lead: RegExpExecArray): string {
  const start = after(lead);
  const authority = matchAt(AUTHORITY, line, start);
  if (authority.includes('@') || line[start + authority.length] !== '/') return authority;
  const longer = matchAt(WITH_SLASHES, line, start);
  if (!PORT.test(longer)) return longer;
  const isWeb = /(?:https?|wss?|file)$/.test(line.slice(Math.max(0, lead.index - 5), lead.index));
  return !isWeb && longer.endsWith('@') && looksRandom(longer) ? longer : authority;
}

const urlPassword: Reader = (line, lead, typing) => {
  const start = after(lead);
  const rest = afterColon(line, lead);
  const host = rest.lastIndexOf('@');
  const text = host < 0 ? rest : rest.slice(0, host);
  const end = start + text.length;
  if (host >= 0) return { start, end, verdict: strong(text, false) };
  // An editor has cut the line off before the host.
  if (end === line.length && text.endsWith('>') && !/^\d{1,5}\W/.test(text))
    return { start, end: end - 1, verdict: weak(text.slice(0, -1)) };
  const begun = typing && !/^\d{1,5}(?:\W|$)|^\d.{0,4}$/.test(text) && strong(text, true) !== 'harmless';
  return { start, end, verdict: begun ? 'likely' : 'harmless' };
};

const headerValue = matching(/[\w.~+/=:|%$*-]*/y, (text, typing) =>
  looksLikeProse(text) || /^(?:token|TOKEN|realm=.*|credentials)$/.test(text) ? 'harmless' : strong(text, typing),
);

const COOKIE = /[^\s;"',\\\u2500-\u259f]*/y;

const cookie: Reader = (line, lead, typing) => {
  const start = after(lead);
  const text = matchAt(COOKIE, line, start);
  const isSession = /sess|sid|auth|token|jwt/i.test(lead[1] ?? '');
  const verdict = isSession || looksRandom(text) ? strong(text, typing) : 'harmless';
  return { start, end: start + text.length, verdict };
};

export const FORMATS: readonly Rule[] = [
  {
    name: 'url-password',
    keywords: ['://'],
    lead: /:\/\/(?!\[)[^\s/:"',]{0,100}:(?<!@[\w.-]{1,100}:(?![^\s/@]{1,200}@))/g,
    read: urlPassword,
    example: 'postgres://ada:…@db/shop',
  },
  {
    name: 'go-database-password',
    keywords: ['@tcp('],
    lead: /(?<![\w:/-])[\w-]{1,60}:(?=[^\s/]{1,200}@tcp\()/g,
    read: urlPassword,
    example: 'ada:…@tcp(db:3306)/shop',
  },
  {
    name: 'url-token',
    keywords: ['://'],
    lead: /https?:\/\/(?=[\w-]{20,200}(?::x-oauth-basic|:)?@)/g,
    read: matching(/[\w-]*/y, weak),
    example: 'https://…@x.example/a.git',
  },
  {
    name: 'signed-url',
    keywords: ['sig=', 'signature='],
    lead: /(?:[?&;]|\\u0026|, ?)(?:sig|(?:x-amz-|x-goog-|oauth_|SharedAccess)?signature)=(?<![, ]sig(?:nature)?=)/gi,
    read: matching(URL_VALUE),
    example: 'https://x.example/a?X-Amz-Signature=…&b=1',
  },
  {
    name: 'url-code',
    keywords: ['code='],
    lead: /[?&]code=/g,
    read: matching(URL_VALUE, weak),
    example: 'https://x.example/callback?code=…&state=1',
  },
  {
    name: 'webhook',
    keywords: ['hooks', 'webhook', 'api.telegram'],
    lead: /hooks\.slack\.com\/(?:services|workflows|triggers)\/|discord(?:app)?\.com\/api\/webhooks\/|(?:webhook|outlook)\.office\.com\/webhook(?:b2)?\/|hooks\.zapier\.com\/hooks\/catch\/|api\.telegram\.org\/bot/g,
    read: matching(/[\w/@:-]*/y),
    example: 'https://hooks.slack.com/services/…',
  },
  {
    name: 'authorization',
    keywords: ['authorization'],
    lead: /authorization(?:\\?["']\]?)? ?(?:[:=,]|=>) {0,8}(?:\\?["'])?(?:bearer|basic|token|bot|negotiate|ntlm|api-?key|ssws|splunk) {1,4}/gi,
    read: headerValue,
    example: 'curl -H "Authorization: Bearer …" x.example',
  },
  {
    name: 'bearer-token',
    keywords: ['bearer ', 'authorization'],
    lead: /\bbearer |authorization"?: "?(?![\w-]{1,30} [\w*])/gi,
    read: matching(URL_VALUE, weak),
    example: 'sent Bearer … twice',
  },
  {
    name: 'cookie',
    keywords: ['cookie', 'curl'],
    lead: /(?:(?:cookie"?:|--cookie| -b) {0,4}["']?|;(?<=(?:cookie"?:|--cookie| -b) [^\n]{1,1000}) ?)(?!(?:path|domain|expires|max-age|samesite)=)([\w.%-]{1,80})=/gi,
    read: cookie,
    example: '< Set-Cookie: sessionid=…; HttpOnly',
  },
  {
    name: 'netrc',
    keywords: ['password'],
    lead: /\b(?:machine \S{1,100}|default|login \S{1,100}(?<=(?:machine \S{1,100}|default|^)[ \t]{0,8}login \S{1,100}))[ \t]{1,8}password(?<!default password)[ \t]{1,8}|^[ \t]{0,8}password[ \t]{1,8}(?=\S{0,60}[^\sA-Za-z.,:)-]\S{0,100}[ \r]{0,200}$)(?![=:("'[])/gm,
    read: anyArgument,
    example: 'machine x.example login ada password …',
  },
  {
    name: 'pgpass',
    keywords: [':543', ':6432:', ':*:'],
    lead: /(?<![^\s"'])[\w.*-]{1,100}:(?:543\d|6432|\*):(?:[A-Za-z_][\w-]{0,60}|\*):(?:[A-Za-z_][\w.@-]{0,60}|\*):/g,
    read: anyWord,
    example: 'db.example:5432:shop:ada:…',
  },
  {
    name: 'password-hash',
    keywords: ['$1$', '$5$', '$6$', '$y$', '$2a$', '$2b$', '$2y$', '$apr1$', '$argon2', '{sha}', '{ssha}'],
    lead: /(?<![\w$])\$(?:[156y]|2[aby]|apr1|argon2(?:id|i|d))\$(?![\d$]\$)(?=[\w./$=,+]{8})|\{S?SHA\}/g,
    read: matching(/[\w./$=,+]*/y),
    example: 'ada:$6$…:19000:0:99999:7:::',
  },
  {
    name: 'server-password',
    keywords: ['requirepass', 'masterauth', 'auth_pass', 'rootpw'],
    lead: /(?:^[ \t]{0,20}|--|set )(?:requirepass|masterauth|auth_pass|rootpw)[ \t]{1,20}/gim,
    read: anyArgument,
    example: 'requirepass …',
  },
];
