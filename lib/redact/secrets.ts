// The shapes of common credentials. Where a pattern has a group, that is the secret; otherwise the whole match is.

const anyCase = (word: string): string => word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

const PASSWORD = anyCase('pass(?:word|wd|phrase)');
const KEYS = anyCase('secret(?:[_-]?key(?:_base)?)?|token|(?:api|access|private|account)[_-]?key');
const NAMES = `${PASSWORD}|${KEYS}|_PASS|_PWD`;

/** The name of a variable or field that holds a secret. */
export const SECRET_NAME = new RegExp(`(?:${NAMES})$`);

/** The quotes may be escaped, as in JSON within a string. */
const QUOTED = String.raw`"((?:[^"\\\r\n]|\\.){1,500})|\\"([^"\\\r\n]{1,500})|'([^'\r\n]{1,500})`;

const TOKENS = [
  /(?:AKIA|\bASIA|\bABIA|\bACCA)[A-Z0-9]{16,}/, // AWS
  /AIza[\w-]{30,}|ya29\.[\w.-]{20,}|GOCSPX-[\w-]{20,}/, // Google
  /do[opr]_v1_[a-f0-9]{40,}|\bhv[sb]\.[\w-]{20,}/, // DigitalOcean, Vault
  /(?:\bgh[opusr]_\w{20,}|gh[opusr]_[A-Za-z0-9]{30,})|github_pat_\w{20,}/, // GitHub
  /gl(?:pat|ptt|dt|rt|cbt|oas)-[\w.-]{16,}/, // GitLab
  /(?:ATBB|ATATT)[\w=-]{20,}/, // Bitbucket, Atlassian
  /xox[abeoprs]-[\w-]{10,}|xapp-\d-[\w-]{10,}/, // Slack
  /\b[sr]k_(?:live|test)_\w{16,}|SG\.[\w-]{16,}\.[\w-]{16,}/, // Stripe, SendGrid
  /\bsk-[\w-]{20,}|hf_[A-Za-z0-9]{30,}/, // model providers
  /npm_[A-Za-z0-9]{30,}|pypi-[\w-]{50,}|dckr_pat_[\w-]{20,}/, // registries
  /eyJ(?<![\w-]{4}eyJ)[\w-]{5,}\.[\w-]{2,}\.[\w-]*/, // JSON Web Token
];

const IN_CONTEXT = [
  // A private key: long runs of base64, with room between them for line numbers or a log's prefixes.
  String.raw`PRIVATE KEY(?: BLOCK)?-----((?:(?:(?!-----END)[^]){0,200}?[A-Za-z0-9+/=]{36,})*(?:[^]{0,200}?(?=-----END))?)`,
  String.raw`(?:${NAMES})(?:=|\\?["']?[ \t]{0,20}(?:=[ \t]{1,20}|:[ \t]{0,20}(?=\\?["'])))(?:${QUOTED}|([^\s"'][^\s"]*))`,
  // After a colon, a password takes the rest of the line. Other names are common in prose, so their value must be long or last.
  String.raw`${PASSWORD}:[ \t]{0,20}([^\s"'](?:[^\r\n"]*[^\s"])?)`,
  String.raw`(?:${KEYS}):[ \t]{0,20}([^\s"':][^\s"']{9,}|[^\s"':]+(?![^\r\n]))`,
  String.raw`--(?:password|token) ([^\s-]\S*)`,
  String.raw`:\/\/[^\s/:@]{0,100}:([^\s/]{1,200})@`,
  String.raw`${anyCase('authorization')}: ?(?:${anyCase('bearer|basic|token')}) ([\w.~+/=-]+)`,
];

export const SECRETS = new RegExp([...TOKENS.map(({ source }) => source), ...IN_CONTEXT].join('|'));
