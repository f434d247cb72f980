/** Limits far above real use. Input past one is refused at once, with the limit named, before it can exhaust memory. */
export const LIMITS = {
  documentBytes: 64 * 1024 * 1024,
  valueDepth: 200,
  /** Values that YAML aliases may add to a document. */
  aliasExpansion: 1_000_000,
  expressionDepth: 200,
  /** Calls that one expression may make, with those of its lambdas. */
  expressionCalls: 2_000_000,
  /** Characters that the expressions in one value give, where an item counts as several. */
  expressionSize: 32 * 1024 * 1024,
  /** What the calls of one expression make and search on the way to its value, counted in the same way. */
  expressionWork: 256 * 1024 * 1024,
  /** Groups and includes inside one another. */
  groupDepth: 64,
  /** Instances of one run, with every loop, group and include expanded. */
  instances: 100_000,
  /** In a serial loop, each member depends on every member of the batch before it. */
  serialDependencies: 2_000_000,
  /** Files, folders and links of one removed tree that the history keeps. */
  snapshotEntries: 20_000,
  /** The files that a document includes or copies, as one node of a fleet is sent them. */
  jobFileBytes: 32 * 1024 * 1024,
  resourceOutputBytes: 256 * 1024 * 1024,
  /** Each line of stderr is read as a message, which costs far more than its bytes. */
  resourceErrorLines: 10_000_000,
  /** A result as one text. JavaScript's engine holds no longer string. */
  resultCharacters: 2 ** 29 - 24,
  /** The body of a request to `serve`. */
  requestBytes: 32 * 1024 * 1024,
} as const;

/** How long a resource's process may run, unless the user says otherwise. */
export const DEFAULT_TIMEOUT_SECONDS = 3600;
