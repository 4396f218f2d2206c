import { describe, expect, test } from 'vitest';
import {
  begunCredential,
  findCredentials,
  isPlaceholder,
  isSecretName,
  RULES,
} from '../../../../lib/redact/rules/find.js';

const SECRET = ['Z7Q4', 'K9W2', 'X5R8', 'M3T6', 'B1N0', 'V7C4'].join('');
const BODY = 'Zm9vYmFyYmF6'.repeat(4);
const edge = (word) => `-----${word} RSA PRIVATE KEY-----`;
const secretsIn = (text, known) =>
  findCredentials(text, known).map(({ secretStart, end }) => text.slice(secretStart, end));
const masked = (text) =>
  findCredentials(text).reduce(
    (rest, { start, end }) => rest.slice(0, start) + '*'.repeat(end - start) + rest.slice(end),
    text,
  );

const FORMS = [
  ...String.raw`mysqldump --password=… shop
curl --user "ada:…" x.example
curl -H 'X-Api-Key: …' x.example
wget --http-password=… x.example
helm registry login x.example -u ada -p …
curl --oauth2-bearer … x.example
PGPASSWORD=… psql
htpasswd -nb ada …
ALTER USER a WITH PASSWORD '…';
  client-key-data: …
  "auth": "…"
_auth=…
//x.example/:_authToken=…
APP_KEY=base64:…
STRIPE_KEY=…
Server=db;Uid=sa;Pwd=…;Encrypt=true
AccountName=a;AccountKey=…;EndpointSuffix=b
https://x.example/?access_token=…&page=2
│ TOKEN=…│
PrivateKey = …
token = …
'password' => '…',
{\"password\":\"…\"}
{"name": "DB_PASSWORD", "value": "…"}
  password …
Cookie: theme=dark; sid=…; a=b
secret_id             …
login(password="…")
    db_password: str = '…'
var apiToken string = "…"
const key = process.env.API_KEY || '…';
os.environ.get('API_TOKEN', '…')
user.set_password('…')
smtp.login(user, "…")
HTTPBasicAuth('ada', '…')`.split('\n'),
  'curl x.example \\\n  -u ada:…',
  '- name: DB_PASSWORD\n  value: …',
  'password: |\n  …',
  '{"password":\n  "…"}',
  'kind: Secret\ndata:\n  url: …',
];
const EXAMPLES = [...RULES.map(({ example }) => example), ...FORMS];

/** Only the text after these says that they are secrets. */
const KNOWN_LATE = /^echo |^https:\/\/…|@tcp|-u …:/;

test.for(RULES)('$name finds its example', ({ name, example }) => {
  expect(findCredentials(example.replace('…', SECRET)).map(({ rule }) => rule)).toEqual([name]);
});

describe.for(EXAMPLES)('%s', (example) => {
  const text = example.replace('…', SECRET);
  const start = example.indexOf('…');
  const prefixes = Array.from(text, (_, at) => text.slice(0, at + 1));

  test('gives the secret and no more', () => {
    expect(secretsIn(text)).toEqual([SECRET]);
  });

  test('holds nothing once masked, wherever it is cut', () => {
    expect(prefixes.map(masked).filter((rest) => findCredentials(rest).length > 0)).toEqual([]);
  });

  if (KNOWN_LATE.test(example)) return;
  test('is covered from the eighth character as it is typed', () => {
    const covers = (typed) =>
      [begunCredential(typed), ...findCredentials(typed)].some(
        (found) => found?.start <= start && found.end === typed.length,
      );
    expect(prefixes.slice(start + 7, start + SECRET.length).filter((typed) => !covers(typed))).toEqual([]);
  });
});

test.for([
  ['DB_PASSWORD=', 'hunter2', ' make'],
  ['deploy password=', 'hunter2', ' to host-7'],
  ['password="', 'two words', '"'],
  ['password="', 'never closed', ''],
  ['PASSWORD=', 'pä$$;wörd!', '; ls'],
  ['{"api_key": "', 'k-1', '"}'],
  ['aws_secret_access_key = ', 'a/b+c', '\r\n'],
  ['  password: ', 'hunter2', '\r\n'],
  ['password:    ', 'correct horse battery', ''],
  ['secret_key     = ', 'a/b', ' '],
  ['-H X-Api-Key: ', 'abcdef123456', ' url'],
  ['DB_PASS=', 'x', ''],
  ['token = ', 'plainword', ''],
  ['    password = ', 'my_secret_pw', ''],
  ['[client]\n  user = ada\n\n  # mine\n  password = ', 'my_password', '\n'],
  ['[github]\r\n\ttoken = ', 'plainword', '\r\n'],
  ['%3Dghp_', BODY, ''],
  ['eyJ', `${BODY}.eyJ${BODY}.${BODY}`, ' ok'],
  ['postgres://me:', 'p@ss', '@db/x'],
  ['postgres://me:', 'Xk29/qLmZ7bw4Tq', '@db/x'],
  ['amqp://me:', '12/qLmZ7bw4Tq', '@queue'],
  ['postgres://me:', 'Zq8vTm3xKp7', '>'],
  ['AZURE_CLIENT_SECRET=', '~Xk8Q~qLmZ7bw4', ''],
  ['"password": "', '#hunter2', '"'],
  ['Password: ', 'p@ssw0rd$', ' '],
  ['SECOND_PASS=', 'hunter2', ''],
  ['secret: ', 'my-super-secret', ''],
  ['priv:\n    ', '0a:1b:2c:3d:4e', '\npub:\n    5f:6a:7b:8c:9d'],
  ['Authorization: Bearer ', 'abc.def', '"'],
  ['data:\n  url: ', 'YWRh', '\nkind: Secret'],
])('%s%s%j', ([before, secret, after]) => {
  expect(secretsIn(before + secret + after)).toEqual([secret]);
});

test.for([
  ['as it is', `${edge('BEGIN')}\r\n${BODY}\r\nabcd\r\n${edge('END')}`],
  ['behind line numbers', ` 1 ${edge('BEGIN')}\n 2 ${BODY}\n 3 abcd\n 4 ${edge('END')}`],
  ['in JSON', `"${edge('BEGIN')}\\n${BODY}\\nabcd\\n${edge('END')}\\n"`],
  ['without its start', `${BODY}\nabcd\n${edge('END')}`],
])('a private key is found line by line %s', ([, text]) => {
  expect(secretsIn(text)).toEqual([BODY, 'abcd']);
});

test('a key goes on from a line that is known, and stops at the prompt', () => {
  expect(secretsIn(`${BODY}\n${BODY}x\n$ ls`, (line) => line === BODY)).toEqual([BODY, `${BODY}x`]);
});

test.for([
  'cat: /etc/passwd: Permission denied',
  'passwd: password updated successfully',
  'passwd: Authentication token manipulation error',
  'Error: invalid token: expired',
  'automountServiceAccountToken: false',
  'unexpected token: near here',
  'Password: ',
  'make task-runner-for-the-whole-world http://host:8080/a@b tokens: 5',
  'token = get_token()',
  'connect(password=password, token=self.token)',
  'getpass("Password: ")',
  'password: string;',
  '    password = self.password',
  '    password = new_password',
  '    token = following',
  'token = next_token',
  '[auth]\n  token = none',
  'read -s -p "Password: " P',
  "printf 'Token: ' && read x",
  'Password: ada@studio:~/src$ ls',
  'Password: [ada@studio src]$ ',
  'Password for ada: bash-5.2#',
  'grep -i password: notes.txt',
  'secret: my-tls-secret',
  'max_token=4096',
  'MAX_OUTPUT_TOKEN=4096',
  'FIRST_PASS=done',
  'cache key: 3f9a8b7c6d5e4f3a2b1c',
  'git switch sk-refactor-the-login-page-layout',
  'API_KEY=~ada/keys/api',
  '[[ $token =~ ^a ]]',
  'https://host:8080/Xk29qLmZ7bw4Tq@2x.png',
  'eos_token: str = "</s>"',
  '{"password":\n  "user": 1}',
  'PWD=/home/ada',
  'mysql -p shop',
  'docker run -p 80:80 mysql',
  'npm_config_cache hf_hub_download',
  'PASSWORD=ab***cd',
  'data:\n  url: YWRh\nkind: ConfigMap',
])('%j stays', (text) => {
  expect(secretsIn(text)).toEqual([]);
});

test.for(['ghp_a', 'PASSWORD=h', 'mysql -ph', 'x --password h', 'ftp://ada:h', 'Authorization: Bearer q'])(
  '%s has begun',
  (line) => {
    expect(begunCredential(line)?.secretStart).toBe(line.length - 1);
  },
);

test.for([
  'ghp_',
  'PASSWORD=fals',
  'PASSWORD=$HO',
  'PASSWORD=***',
  'http://host:80',
  'token = get_token',
  'PASSWORD=abc ',
])('%s has not', (line) => {
  expect(begunCredential(line)).toBeUndefined();
});

test('names and placeholders', () => {
  expect(['DB_PASSWORD', 'apiKey', 'PWD', 'TERM', 'SSH_ASKPASS'].filter(isSecretName)).toEqual([
    'DB_PASSWORD',
    'apiKey',
  ]);
  expect(
    ['***', 'xxx', '[REDACTED]', '<token>', '$A', '${A}', '{{ x }}', 'true', 'hunter2'].filter(
      (value) => !isPlaceholder(value),
    ),
  ).toEqual(['hunter2']);
});

describe('a search is linear', () => {
  test('no lead repeats without a bound', () => {
    const bare = ({ lead }) => lead.source.replace(/\\./g, 'x').replace(/\[[^\]]*\]/g, 'x');
    expect(RULES.filter((rule) => /[*+]|,\}/.test(bare(rule))).map(({ name }) => name)).toEqual([]);
  });

  /** Whether a pattern may run to the end from every place and then fail, which `work` could not count. */
  function mayRetry({ sticky, source }) {
    let bare = source.replace(/\\./g, 'x').replace(/\[[^\]]*\]/g, 'x');
    while (bare.includes('(')) bare = bare.replace(/\([^()]*\)/g, (group) => (/[*+]|,\}/.test(group) ? 'x*' : 'x'));
    return !sticky && bare.split('|').some((choice) => /^[^^].*(?:[*+]|,\})./.test(choice));
  }

  /** How many characters the patterns pass over. */
  function work(line, onLongText = new Set()) {
    const { exec } = RegExp.prototype;
    let total = 0;
    RegExp.prototype.exec = function (text) {
      if (text.length > 2000) onLongText.add(this);
      const from = this.global || this.sticky ? this.lastIndex : 0;
      const match = exec.call(this, text);
      total += match ? match.index + match[0].length - from : this.sticky ? 1 : text.length - from;
      return match;
    };
    try {
      findCredentials(line);
    } finally {
      RegExp.prototype.exec = exec;
    }
    return total;
  }

  test.for([
    'token=',
    'token=a(',
    'key:',
    'password: the ',
    '&pwd=$A',
    'sk-',
    'mysql -p$',
    '://a:',
    'password="*',
    edge('BEGIN'),
    'cookie: a=;',
  ])('on 128 KB of %s', (unit) => {
    const line = (size) => unit.repeat(size / unit.length);
    expect(work(line(128_000)) / work(line(16_000))).toBeLessThan(10);
  });

  test('no pattern that meets a long value retries', () => {
    const patterns = new Set();
    for (const example of [...EXAMPLES, `${edge('BEGIN')}…`, 'password=…', 'password: …'])
      for (const unit of ['a.b', 'Z7', '\\']) work(example.replace('…', unit.repeat(2000)), patterns);
    expect([...patterns].filter(mayRetry)).toEqual([]);
  });
});
