// Passwords on command lines and in SQL.
import type { Rule } from './rule.js';
import { afterUser, anyArgument, anyWord, matching, randomWord, weak } from './values.js';

/** The rest of one command, which a pipe, `&&` or `;` ends. */
const ARGUMENTS = String.raw`(?:(?! \|| &&|; )[^]){0,400}?`;
const WORD = String.raw`[^\s-]\S{0,100} {1,8}`;

/** An option of a program. The program is sought backwards from the option, which is the rarer of the two. */
function option(name: string, programs: string, flag: string, example: string, read = anyArgument): Rule {
  const names = programs.split(',');
  const program = String.raw`\b(?:${names.join('|')})[\w.-]{0,12}(?= )`;
  const lead = new RegExp(String.raw`\s(?=${flag})(?<=${program}${ARGUMENTS}\s)(?:${flag})`, 'g');
  return { name, keywords: names, lead, read, example };
}

const user = (flags: string, separator: string): string =>
  String.raw`(?:${flags})(["']?)[^\s${separator}"']{0,100}${separator}(?!//)`;

export const COMMANDS: readonly Rule[] = [
  option('mysql-password', 'mysql,mariadb', '-p', 'mysql -u root -p… shop'),
  option(
    'curl-password',
    'curl',
    user('-[sSLkfiv]{0,5}[uU] ?|--(?:proxy-)?user[ =]', ':'),
    'curl -u ada:… x.example',
    afterUser,
  ),
  option(
    'curl-key',
    'curl',
    String.raw`(?:-u|--user) ["']?(?=[\w-]{8,200}:["']?\s)`,
    'curl -u …: x.example',
    matching(/[\w-]*/y, weak),
  ),
  {
    ...option('http-password', 'http', user('-a |--auth[ =]', ':'), 'http -a ada:… x.example', afterUser),
    keywords: ['http ', 'https '],
  },
  option('ftp-password', 'lftp', user('-u ', ','), 'lftp -u ada,… x.example', afterUser),
  option('samba-password', 'smbclient,rpcclient', user('-U ?', '%'), 'smbclient -U ada%… //x/y', afterUser),
  option(
    'login-password',
    'docker login,podman login,buildah login,skopeo login,nerdctl login,registry login,oras login,az login,acr login,oc login,cf login',
    '-p[ =]?',
    'docker login -u ada -p … x.example',
  ),
  option(
    'database-password',
    'mongosh,mongodump,mongorestore,mongoexport,mongoimport,cqlsh,twine',
    '-p ?',
    'mongosh -u ada -p … shop',
  ),
  option('redis-password', 'redis-cli,valkey-cli', '-a ', 'redis-cli -a … ping'),
  option(
    'ldap-password',
    'ldapsearch,ldapadd,ldapmodify,ldapdelete,ldapwhoami,ldappasswd',
    '-w ?',
    'ldapsearch -x -w … uid=ada',
  ),
  option('tool-password', 'sqlcmd,mosquitto_,ipmitool,zip,unzip', '-P ', 'sqlcmd -U sa -P … -Q go'),
  { ...option('archive-password', '7z,unrar,rar', '-p', '7z a -p… a.7z'), keywords: ['7z ', '7za', 'rar '] },
  option('password-word', 'mysqladmin,nmcli', '(?:password|wifi-sec.psk) ', 'mysqladmin -u root password …'),
  option(
    'oracle-password',
    'sqlplus,expdp,impdp',
    user(String.raw`(?=\w)`, '/'),
    'sqlplus ada/…@shop',
    matching(/[^\s@"']*/y),
  ),
  option(
    'secure-string',
    'ConvertTo-SecureString',
    String.raw`(?<=String )(?=["'])`,
    'ConvertTo-SecureString "…" -AsPlainText',
  ),
  option('ssh-passphrase', 'ssh-keygen', '-[NP] ', "ssh-keygen -N '…' -f id"),
  option('openssl-key', 'openssl enc,openssl aes', '-[kK] ', 'openssl enc -aes-256-cbc -k … -in a'),
  option(
    'stored-secret',
    'gh secret set,keyvault secret set,put-secret-value,create-secret,put-parameter',
    '(?:-b|--body|--value|--secret-string)[ =]',
    'gh secret set DEPLOY --body …',
  ),
  option(
    'kubectl-literal',
    'create secret',
    user(String.raw`--from-literal[ =](?!["']?(?:user|host|port|database))`, '='),
    'kubectl create secret generic a --from-literal=b=…',
    afterUser,
  ),
  {
    name: 'short-password-option',
    keywords: ['sshpass', 'mongo '],
    lead: /\b(?:sshpass(?: -v)?|mongo(?: [^\s|;&]{1,100}){0,8}?) {1,8}-p ?/g,
    read: anyArgument,
    example: 'sshpass -p … ssh -p 22 x',
  },
  {
    name: 'openssl-password',
    keywords: ['pass:'],
    lead: /-(?:pass(?:in|out|word)?|k)[ =](["']?)pass:/g,
    read: afterUser,
    example: 'openssl rsa -passin pass:… -in a',
  },
  {
    name: 'password-operand',
    keywords: ['htpasswd', 'rabbitmqctl', 'openssl passwd'],
    lead: new RegExp(
      String.raw`\b(?:htpasswd (?=(?:-\w{1,6} ){0,3}-\w{0,4}b)(?:(?=(?:-\w{1,6} ){0,3}-\w{0,4}n)(?:-\w{1,6} (?:\d\d? )?){1,4}|(?!(?:-\w{1,6} ){0,3}-\w{0,4}n)(?:-\w{1,6} (?:\d\d? )?){1,4}${WORD})${WORD}|rabbitmqctl (?:add_user|change_password) ${WORD}|openssl passwd (?:-(?:\d|apr1) )?)`,
      'g',
    ),
    read: anyArgument,
    example: 'htpasswd -bc users ada …',
  },
  {
    name: 'login-token',
    keywords: ['vault ', 'auth '],
    lead: /\bvault (?:login|operator unseal|unwrap) (?![\w-]{1,20}=[^=\s])|(?:^|> |redis-cli )(?:AUTH|auth) (?:default )?/gm,
    read: randomWord,
    example: 'vault login …',
  },
  {
    name: 'piped-password',
    keywords: ['-stdin', '--with-token', 'sudo -s'],
    lead: /\b(?:echo(?: -n)?|printf(?: ["']?%s(?:\\n)?["']?)?) (?=[^\n]{1,300}?\| ?(?:sudo -S|[^|]{0,300}?(?:-stdin|--with-token)))/g,
    read: anyArgument,
    example: 'echo … | docker login --password-stdin',
  },
  {
    name: 'typed-input',
    keywords: ['<<<'],
    lead: /<<<(?<=(?:-stdin|--with-token|sudo -S)[^|]{0,200}) ?/g,
    read: anyWord,
    example: 'gh auth login --with-token <<< …',
  },
  {
    name: 'chpasswd',
    keywords: ['chpasswd'],
    lead: /\becho (["']?)[\w.-]{1,40}:(?=[^\n]{1,200}\| ?(?:sudo )?chpasswd)/g,
    read: afterUser,
    example: "echo 'ada:…' | chpasswd",
  },
  {
    name: 'sql-password',
    keywords: ['identified', 'password'],
    lead: /\bidentified (?:with \w{1,40} )?(?:by|as) (?:password )?(?=\\?["'])|identified by (?<=(?:create|alter) user \S{1,60} identified by )|\bpassword(?<=(?:with|encrypted|login|(?:user|role) \S{1,60}|= ?|set )[ ]?password)(?: for \S{1,80} =)?[ (](?=\\?["'][^\s),])/gi,
    read: anyWord,
    example: "CREATE USER a IDENTIFIED BY '…';",
  },
];
