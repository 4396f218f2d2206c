// An OAuth provider, and what its profile of a user proves.

export interface Provider {
  readonly clientId: string;
  readonly secret: string;
  readonly authUrl: string;
  readonly tokenUrl: string;
  readonly profileUrl: string;
  readonly redirectUrl?: string;
  readonly scope?: string;
  /** The field of the profile that holds the name to show. */
  readonly nameField?: string;
  /** The field that the relay's owner says the provider vouches for. */
  readonly identityField?: string;
  /** If given, only these may log in. */
  readonly allowedUsers?: readonly string[];
}

export type Profile = Readonly<Record<string, unknown>>;

const ID_FIELDS = ['id', 'sub'];
const ACCOUNT_FIELDS = ['login', 'username'];

/** Fields whose value a provider gives to one account only. An e-mail address must also be verified. */
export const VOUCHED_FIELDS = [...ID_FIELDS, ...ACCOUNT_FIELDS, 'email'];

/** Claims that a user chooses and that need not be unique (OpenID Connect Core, 5.1 and 5.7). */
export const CHOSEN_FIELDS = ['name', 'given_name', 'middle_name', 'family_name', 'nickname', 'preferred_username'];

/** The first of the fields that has a value. Numbers too large to be read exactly could pass for each other. */
function first(profile: Profile, fields: readonly string[]): string | undefined {
  const values = fields.map((field) => profile[field]);
  const value = values.find((item) => (typeof item === 'string' && item !== '') || Number.isSafeInteger(item));
  return (value as string | number | undefined)?.toString();
}

/** OpenID Connect's claim, or Google's older one. Some providers send it as text. Undefined if neither is there. */
function isEmailVerified(profile: Profile): boolean | undefined {
  const claim = profile.email_verified ?? profile.verified_email;
  return claim === undefined ? undefined : claim === true || claim === 'true';
}

function vouched(profile: Profile, field: string, trusted = false): string | undefined {
  if (field === 'email' && !(isEmailVerified(profile) ?? trusted)) return undefined;
  return first(profile, [field]);
}

/** Each entry meets one field, so that nobody gets in by naming an account after another's address or id. */
function counterpart({ identityField, nameField }: Provider, profile: Profile, entry: string): string | undefined {
  if (identityField !== undefined) return vouched(profile, identityField, true);
  if (nameField !== undefined) return VOUCHED_FIELDS.includes(nameField) ? vouched(profile, nameField) : undefined;
  if (entry.includes('@')) return vouched(profile, 'email');
  return first(profile, /^\d+$/.test(entry) ? ID_FIELDS : ACCOUNT_FIELDS);
}

/** The comparison is exact: folding case or Unicode forms would make two accounts one. */
export const admits = (provider: Provider, profile: Profile): boolean =>
  provider.allowedUsers?.some((entry) => counterpart(provider, profile, entry) === entry) ?? true;

/** What tells this account from all others of the provider, if the profile has such a thing. */
export function accountOf({ identityField }: Provider, profile: Profile): string | undefined {
  for (const field of identityField === undefined ? VOUCHED_FIELDS : [...ID_FIELDS, identityField]) {
    const value = vouched(profile, field, field === identityField);
    if (value !== undefined) return `${field}:${value}`;
  }
  return undefined;
}

/** The name to show, which proves nothing. */
export const nameOf = ({ nameField }: Provider, profile: Profile): string | undefined =>
  first(profile, nameField ? [nameField] : ['login', 'preferred_username', 'username', 'name', 'email', ...ID_FIELDS]);
