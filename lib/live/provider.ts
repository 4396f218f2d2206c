// An OAuth provider, as the configuration describes it.

export interface Provider {
  readonly clientId: string;
  readonly secret: string;
  readonly authUrl: string;
  readonly tokenUrl: string;
  readonly profileUrl: string;
  readonly redirectUrl?: string;
  readonly scope?: string;
  /** The field of the profile that holds the user's name. */
  readonly nameField?: string;
  /** If given, only these may log in. */
  readonly allowedUsers?: readonly string[];
}
