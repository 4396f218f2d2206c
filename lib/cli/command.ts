/** Reads one word of the command line, or throws an error that says what is wrong with it. */
export type Parse<T> = ((text: string) => T) & Pick<Argument, 'choices'>;

/** An option or operand. `read` gets the words given for it, or undefined when it is absent. */
export interface Argument<T = unknown> {
  /** `program` is the words after `--`. */
  readonly kind: 'option' | 'operand' | 'program';
  readonly summary: string;
  /** Its words as help shows them, such as `FILE` or `REGEX REPLACEMENT`. A flag has none. */
  readonly words: readonly string[];
  /** The values that it takes, where they are few enough for a shell to offer. */
  readonly choices?: readonly string[];
  /** One-letter names, and other long ones. */
  readonly aliases: readonly string[];
  /** An operand that may be left out, or an option whose value may be. */
  readonly optional?: boolean;
  /** An optional value is attached to its option, unless the next word looks like this. */
  readonly detached?: RegExp;
  /** An option that every command has which reads a recording. Help lists it apart, and the manual once. */
  readonly common?: boolean;
  /** An operand that takes all the remaining words. */
  readonly many?: boolean;
  /** Whether an operand is wanted, given the operands that are left and the names of all that was given before. */
  readonly applies?: (words: readonly string[], options: ReadonlySet<string>) => boolean;
  /** What becomes of an option that is given again with another value. By default the last counts, with a warning. */
  readonly again?: 'taken' | 'refused';
  /** For a flag that, like `--help`, prints this instead of running the command. */
  readonly prints?: () => string;
  /** `places` says where each of an option's values stands on the command line. */
  readonly read: (given: readonly string[] | undefined, places?: readonly number[]) => T;
}

export type Arguments = Readonly<Record<string, Argument>>;

export type Values<A extends Arguments> = { readonly [Name in keyof A]: ReturnType<A[Name]['read']> };

export const text: Parse<string> = (word) => word;

export const flag = (summary: string, ...aliases: string[]): Argument<boolean> => ({
  kind: 'option',
  summary,
  words: [],
  aliases,
  read: (given) => given !== undefined,
});

/** An option with a value. The last one given counts. */
export const option = <T>(
  word: string,
  parse: Parse<T>,
  summary: string,
  ...aliases: string[]
): Argument<T | undefined> => ({
  kind: 'option',
  summary,
  words: [word],
  choices: parse.choices,
  aliases,
  read: (given) => given?.slice(-1).map(parse)[0],
});

/** An option whose value may be left out, and is then `fallback`. */
export const withDefault = <T>(
  fallback: T,
  argument: Argument<T | undefined>,
  detached?: RegExp,
): Argument<T | undefined> => ({
  ...argument,
  optional: true,
  detached,
  read: (given) => (given?.at(-1) === '' ? fallback : argument.read(given)),
});

/** An option that may be given many times. */
export const repeated = <T>(word: string, parse: Parse<T>, summary: string, ...aliases: string[]): Argument<T[]> => ({
  ...option(word, parse, summary, ...aliases),
  again: 'taken',
  read: (given) => given?.map(parse) ?? [],
});

/** An option of which a user who gives two would expect both to count, where only one can. */
export const once = <T>(argument: Argument<T>): Argument<T> => ({ ...argument, again: 'refused' });

export const operand = <T>(word: string, parse: Parse<T>, summary: string): Argument<T> => ({
  kind: 'operand',
  summary,
  words: [word],
  aliases: [],
  read: (given) => parse(given?.[0] ?? ''),
});

export const optionalOperand = <T>(word: string, parse: Parse<T>, summary: string): Argument<T | undefined> => ({
  ...option(word, parse, summary),
  kind: 'operand',
  optional: true,
});

/** An operand that only some forms of a command have. */
export const onlyIf = <T>(applies: Argument['applies'], argument: Argument<T>): Argument<T | undefined> => ({
  ...argument,
  applies,
  read: (given) => (given?.length ? argument.read(given) : undefined),
});

export const operands = (word: string, summary: string): Argument<readonly string[]> => ({
  kind: 'operand',
  summary,
  words: [word],
  aliases: [],
  optional: true,
  many: true,
  read: (given) => given ?? [],
});

export const program = (summary: string): Argument<readonly string[]> => ({
  ...operands('PROGRAM ARG', summary),
  kind: 'program',
});

export interface Description<A extends Arguments> {
  /** What the command does, as the manual's NAME line has it. */
  readonly summary: string;
  /** Options by their long names, and operands in their order. */
  readonly args: A;
  /** Pairs of a command line and what it does. */
  readonly examples: readonly (readonly [string, string])[];
}

/** An exit status; none means 0. */
export type Outcome = Promise<number | undefined> | Promise<void>;

/** Where a step stands in its chain. */
export interface Place {
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

/** What a chain must know of a command, beyond what its arguments tell. */
export interface StepRules<A extends Arguments> {
  /** Throws, before any step runs, if this one cannot work. Its warnings are not shown. */
  check?(values: Values<A>, place: Place): void | Promise<void>;
  /** It may never end by itself. */
  readonly isLive?: boolean;
  /** Its status is that of a program, which it ends in its own way. Its result is whole whatever that status. */
  readonly runsProgram?: boolean;
  /** Its status counts even if nothing reads its output to the end. */
  readonly isCheck?: boolean;
}

export interface Command<A extends Arguments = Arguments> extends Description<A> {
  run(values: Values<A>): Outcome;
  readonly step?: StepRules<A>;
  /** The `FileJob` that `run` gives to `listEachFile`, for a worker thread to find. */
  readonly fileJob?: (file: never, values: never) => unknown;
  /** Hands a command line over to another command. */
  redirect?(argv: readonly string[]): Promise<{ command: Command; argv: readonly string[] } | undefined>;
}

export const command = <A extends Arguments>(definition: Command<A>): Command<A> => definition;

/** The commands by name, each loaded on demand. The build makes this from `cmds/`. */
export type Commands = Readonly<Record<string, () => Promise<{ default: Command }>>>;
