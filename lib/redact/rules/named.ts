// Values that are secret because of their name: variables, fields, options and headers.
import { isShellPrompt, looksLikeCode, looksLikePath, looksLikeProse, looksRandom } from './harmless.js';
import { after, type Reader, type Rule, type Verdict } from './rule.js';
import {
  anyArgument,
  anyWord,
  matchAt,
  matching,
  randomWord,
  strong,
  trimmed,
  type Value,
  valueAt,
  valueOf,
  weak,
} from './values.js';

const PASSWORD = 'pass(?:word|wd|phrase)|[_.-]pass|[_.-]pwd|_pw|sshpass|(?:db|root|admin|store|key|bind)(?:pass|pw)';
const KEY =
  'secret(?:[_-]?key(?:_base)?|[_-]?id|string)?|token|(?:api|access|private|account|app|encryption|master|signing|license|preshared|auth|subscription)[_-]?key|key-data|dockerconfigjson|(?<![a-z])_auth|(?:basic|config|redis|http)_auth';
/** These name a secret only now and then, so the value must look random. */
const VAGUE =
  'key|private_key_id|auth|pass|pwd|psk|credentials?|salt|sess(?:ion)?[_-]?id|_pat|(?:password|token|secret|key)[_-]?(?:\\d|hash|value|b64|base64|prod)';
export const KEYWORDS = [
  'pass',
  'pwd',
  '_pw',
  'tpw',
  'dpw',
  'npw',
  'bpw',
  'secret',
  'token',
  'key',
  'auth',
  'dockerconfigjson',
];
const VAGUE_KEYWORDS = ['psk', 'credential', 'salt', 'sess', '_pat'];

const SECRET_NAME = new RegExp(`(?:${PASSWORD}|${KEY})$`, 'i');
const PASSWORD_NAME = new RegExp(`(?:${PASSWORD})$`, 'i');
const PUBLIC_NAME =
  /(?:pub(?:lic)?|publishable|host|cache|gpg|primary|foreign|partition|idempotency|object|s3)[_ -]?key$|^(?:old)?pwd$|ask_?pass$|^nopasswd$|^id-token$/i;

/** Whether a header key or variable with this name holds a secret. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name) && !PUBLIC_NAME.test(name);

export const NAME = `(?:${PASSWORD}|${KEY})`;
const SIGN = String.raw`(?:\\?["']\]?)?([ \t]{0,40}(?:=>|[:?]=|=(?!=|~(?![\w.~-]{2}))|:(?!:))[ \t]{0,40})`;
const REST = /(?:[^\s"\u2500-\u259f]|"(?=\w)|(?<![,;']) (?![\s#"\u2500-\u259f]|$|-{1,2}\w|[\w-]{1,30}[:=]))*/y;
const IDENTIFIER = /^[A-Za-z_$]+$/;
const ABOUT_SECRETS = /pass|pwd|token|secret|key/i;
/** A variable that holds a secret is mostly named for it. */
const NAMED_FOR_SECRET = /^pw$|^pass(?:word|wd)_|(?:pass(?:word|wd|phrase)?|pwd|token|secret|key)$/i;

/** A number of tokens, and a pass over some work. */
const AMOUNT = /(?:^|[_.-])(?:max|min|num|total|per)(?:[_.-]\w{1,20})?[_.-]?token$/i;
const ROUND = /(?:^|[_.-])(?:first|second|third|last|final|next|single|multi|one|two|render|shadow|tests?)[_.-]pass$/i;
const OUTCOME = /^(?:done|ok|passed|failed|skipped|pending|complete|completed)$/i;
/** As Kubernetes objects are named. */
const OBJECT_NAME = /^(?!.{0,60}(?:super|very|top)-)(?:[a-z]{1,20}-){1,6}(?:secrets?|tls|certs?|creds|credentials)$/;
const SEARCH_COMMAND = /\b(?:[efz]?grep|rg|ag|ack)(?: -[\w=-]{1,20}(?: \d{1,3})?){0,8} $/;

interface Assignment {
  readonly name: string;
  readonly sign: string;
  readonly value: Value;
  /** Whether a closing quote follows the name. */
  readonly quotedName: boolean;
  /** A little of the line on either side. */
  readonly before: string;
  readonly following: string;
}

/** As in `--http-password=password` and `--private-key=FILE` of a usage line. */
const describesOption = (name: string, text: string): boolean =>
  (name.toLowerCase().replaceAll('-', '_').endsWith(text.toLowerCase()) && text.length > 4) ||
  (name.startsWith('--') && /^(?:file|name|path|value)$/i.test(text));

/** Whether the name has another of its meanings. */
function meansOther({ name, sign, value: { text }, before }: Assignment): boolean {
  if (/^\d{1,7}$/.test(text) && AMOUNT.test(name)) return true;
  if (ROUND.test(name)) return /^(?:[a-z]{1,10}|\d{1,3})$/i.test(text);
  if (/pass$/i.test(name) && OUTCOME.test(text)) return true;
  return sign.startsWith(': ') && (SEARCH_COMMAND.test(before) || (name === 'secret' && OBJECT_NAME.test(text)));
}

function isHarmlessString({ name, sign, value, quotedName, before }: Assignment): boolean {
  const { text, quote } = value;
  const inString = before.split(quote).length % 2 === 0 && !(quotedName && before.endsWith(quote));
  const closesString = inString && /^\W/.test(text);
  if (closesString || /^(?:[),;]+(?: |$)| ?[+%,.] )/.test(text)) return true;
  if (sign === '=' && name === name.toUpperCase()) return false;
  if (PASSWORD_NAME.test(name))
    return (text.includes(' ') && looksLikeProse(text) && ABOUT_SECRETS.test(text)) || /^pass\w+: ?$/i.test(text);
  if (/^[A-Za-z_ .:-]+$/.test(text) && /[Tt]oken$/.test(name) && !/api|auth|access|refresh|bot|session/i.test(name))
    return sign !== '=' && text.length < 16 && !looksRandom(text);
  return /^\W{1,4}$/.test(text) || (text.includes(' ') && looksLikeProse(text));
}

function isHarmlessWord({ name, sign, value: { text }, before, following }: Assignment): boolean {
  const password = PASSWORD_NAME.test(name);
  if (looksLikePath(text) && !password) return true;
  if (sign === '=' && name === name.toUpperCase()) return false;
  // A password may have a dot in it. A member that holds one is mostly named for it.
  const isDotted =
    (password || !sign.includes(' =')) && /^\w+(?:\.[\w!@#%-]+)+$/.test(text) && !/^[,;)]/.test(following);
  if (looksLikeCode(text) && (!isDotted || /^(?:self|this)\.|(?:pass|pw|secret|token)[a-z_]{0,30}$/i.test(text)))
    return true;
  if (looksRandom(text)) return false;
  if (/^-?\d{1,3}$/.test(text)) return sign !== '=' || !password;
  const identifier = IDENTIFIER.test(text);
  if (sign === '=') return identifier && (/^[,)]/.test(following) || describesOption(name, text));
  if (sign.endsWith('= ') && sign.length > 1 && !sign.startsWith(' ') && identifier) return true;
  if (identifier && (/^[,;)]|^ }(?: =|\))|^ [-+|&?=({]/.test(following) || /(?:const|let|var) $/.test(before)))
    return true;
  const last = /^[,;]?\s*(?:$|[#\u2500-\u259f"'}])|^\s\s/.test(following);
  if (sign.includes('=')) {
    if (!identifier) return false;
    return (
      !last ||
      /^(?:self|this)\./.test(name) ||
      (/^\s+$/.test(before) && (!password || NAMED_FOR_SECRET.test(text))) ||
      (/^token$/i.test(name) && (before !== '' || NAMED_FOR_SECRET.test(text)))
    );
  }
  if (
    (before.endsWith('/') && sign !== ':') ||
    looksLikeProse(text) ||
    looksLikePath(text) ||
    (/^(?:[A-Z][a-z]+){2,}[;,]?$/.test(text) && !password)
  )
    return true;
  if (name === 'passwd' && before.trim() === '' && /^(?:files|compat|\S+ .*)$/.test(text)) return true;
  if (password) return text.endsWith(':');
  // Such names are common in prose, so their value must be long or last, and no plain word at a sentence's end.
  if (/^[A-Za-z]+\.?$|^\W+$/.test(text)) return !last || (text.length < 16 && /\w $/.test(before));
  return text.length < 10 && !last;
}

function assignedValue(line: string, at: number, name: string, sign: string, before: string): Value {
  if (sign === '=' && /[?&]$/.test(before)) return valueAt(line, at, /[&#<>]/);
  if (sign === '=' && /=[^;=]*; ?$/.test(before)) return valueAt(line, at, /;/);
  const word = valueAt(line, at, sign === '=' && /^[A-Z][a-z]/.test(name) ? /;(?:$|[A-Z][A-Za-z]+(?:=|$))/ : undefined);
  if (word.quote || !sign.includes(':') || sign.includes('=') || !PASSWORD_NAME.test(name) || word.text.length > 200)
    return word;
  // After a colon a password may have spaces in it.
  const rest = trimmed(matchAt(REST, line.slice(at, at + 250), 0));
  const hasMore = rest.includes(' ') && !looksRandom(word.text) && strong(word.text, false) !== 'harmless';
  return hasMore && (/^[A-Za-z-]+$/.test(word.text) || !looksLikeProse(rest)) ? valueOf(at, rest) : word;
}

const assigned: Reader = (line, lead, typing) => {
  const sign = lead[2] ?? '';
  const head = line.slice(Math.max(0, lead.index - 80), lead.index);
  let nameStart = head.length;
  while (/[\w.-]/.test(head.charAt(nameStart - 1))) nameStart--;
  const name = head.slice(nameStart) + (lead[1] ?? '');
  const before = head.slice(0, nameStart);
  const value = assignedValue(line, after(lead), name, sign, before);
  const { start, end, text, quote } = value;
  const quotedName = /["']/.test(lead[0]);
  const assignment = { name, sign, value, quotedName, before, following: line.slice(end, end + 20) };
  const isConnection = /^pwd$/i.test(name) && /; ?$/.test(before);

  function judge(): Verdict {
    // The variable is empty, and what follows is another word. Or it is part of a name such as an ARN.
    if (sign.startsWith('= ') && !quote && (name === name.toUpperCase() || text.includes('='))) return 'harmless';
    if (sign === ':' && !quote && before.endsWith(':')) return 'harmless';
    if (!isConnection && !isSecretName(name)) {
      if (/^(?:pass|psk)$/.test(name) && quote && /^\S{6,}$/.test(text)) return strong(text, typing);
      const isPublic = PUBLIC_NAME.test(name) || /(?:public|cache) $/i.test(before);
      return isPublic || looksLikeCode(text) || !/^[^\s:]*\d|^base64:|^[A-Za-z]{20,}$/.test(text) || text.includes(' ')
        ? 'harmless'
        : weak(text);
    }
    if (quote ? isHarmlessString(assignment) : isHarmlessWord(assignment)) return 'harmless';
    if (meansOther(assignment) || (sign.startsWith(':') && isShellPrompt(line, start))) return 'harmless';
    const verdict = strong(text, typing);
    if (verdict === 'harmless' || (sign === '=' && name === name.toUpperCase())) return verdict;
    const strongStart = isConnection || (PASSWORD_NAME.test(name) && (sign === '=' || quote !== ''));
    return typing && !strongStart ? weak(text) : 'likely';
  }
  const label = text.startsWith('base64:') ? 'base64:'.length : 0;
  return { start, end, secretStart: start + label, verdict: judge() };
};

const answer: Reader = (line, lead, typing) => {
  const reading = anyArgument(line, lead, typing);
  return isShellPrompt(line, reading.start) ? { ...reading, verdict: 'harmless' } : reading;
};

const pattern = (source: string): RegExp => new RegExp(source, 'gim');

export const NAMED: readonly Rule[] = [
  {
    name: 'named-value',
    keywords: [...KEYWORDS, ...VAGUE_KEYWORDS],
    lead: pattern(`(${PASSWORD}|${KEY}|${VAGUE})${SIGN}`),
    read: assigned,
    example: 'export DB_PASSWORD=… PORT=1',
  },
  {
    name: 'secret-option',
    keywords: KEYWORDS,
    lead: pattern(
      String.raw`(?<![\w-])(?:--(?!no-|ask-|with-|use-|prompt-|show-|get-|reset-)[a-z-]{0,24}?(?:pass(?:word|phrase)?|token|bearer|client-secret|(?:api|access|account|secret)-?key)|-(?:store|key)pass) {1,2}(?=\S)`,
    ),
    read: anyArgument,
    example: 'az login --password … --tenant t',
  },
  {
    name: 'secret-setting',
    keywords: KEYWORDS,
    lead: pattern(
      String.raw`(?:\b(?:config(?:ure)? (?:set|--global)|setenv|setx|set -[gxU]{1,3}) \S{0,80}?|^ENV \w{0,60}?)${NAME}["']? {1,8}(?!=)`,
    ),
    read: anyArgument,
    example: 'aws configure set aws_secret_access_key …',
  },
  {
    name: 'secret-column',
    keywords: KEYWORDS,
    lead: pattern(
      String.raw`(?:${NAME}|(?:api|access|secret|unseal|recovery) key(?: \d)?)(?: is)?:?(?:[ \t]{0,40}[|│])?[ \t]{1,40}(?=[\w+/][\w+/-]{7})(?![\w-]{1,40}[=:(.]\S{2})(?=[\w+/-]{0,30}\d)`,
    ),
    read: randomWord,
    example: 'Unseal Key 1: …',
  },
  {
    name: 'prompt-answer',
    keywords: ['pass', 'secret', 'token', 'key'],
    lead: pattern(
      String.raw`(?:(?:password|secret|token|access key(?: id)?|api key) (?:\[[^\]\n]{0,40}\]|\((?:will be hidden|again)\))|password (?:is generated )?for [^\s]{1,80}): (?=\S{1,200}[ \r]{0,200}$)`,
    ),
    read: answer,
    example: 'AWS Secret Access Key [None]: …',
  },
  {
    name: 'defined-constant',
    keywords: KEYWORDS,
    lead: pattern(
      String.raw`\b(?:define|setenv|putenv|setProperty|setdefault|setRequestHeader)\( ?["'][\w.-]{0,60}?(?:${NAME}|_key|_salt)["'], {0,20}(?=["'])`,
    ),
    read: anyWord,
    example: "define('DB_PASSWORD', '…');",
  },
  {
    name: 'xml-element',
    keywords: KEYWORDS,
    lead: pattern(
      String.raw`<(?:\w{1,20} (?:name|key)=")?[\w:.-]{0,40}?${NAME}"?(?: \w{1,20}="[^"<>]{0,200}")?>(?:<!\[CDATA\[)?(?=\w[^\s<]{0,200}$|[^<\n]{1,1000}<\/|[^\s<]{1,200}<$)(?![\]|@,.:)[])`,
    ),
    read: matching(/(?:(?!\]\]>)[^<\r\n])*/y),
    example: '<password>…</password>',
  },
  {
    name: 'name-and-value',
    keywords: KEYWORDS,
    lead: pattern(
      String.raw`\b(?:name|key)\\?"?[=:] ?\\?["']?[\w.:-]{0,60}?${NAME}\\?["']?,? {1,8}\\?"?(?:parameter)?value\\?"?[=:] ?`,
    ),
    read: anyWord,
    example: '<add key="ApiKey" value="…"/>',
  },
];
