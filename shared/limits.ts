/**
 * Limits far above real use. Input that exceeds one is refused with a message that names it, before memory runs out.
 */
export const LIMITS = {
  documentBytes: 64 * 1024 * 1024,
  /** Files that a Setting edits. Each is limited by the memory and the time that its format takes. */
  iniFileBytes: 16 * 1024 * 1024,
  jsonFileBytes: 8 * 1024 * 1024,
  yamlFileBytes: 4 * 1024 * 1024,
  valueDepth: 200,
  /** Values that YAML aliases may add to a document. */
  aliasExpansion: 1_000_000,
  expressionDepth: 200,
  /** Calls that one expression may make, with those of its lambdas. */
  expressionCalls: 2_000_000,
  /** The total size of the expression results in one value, in characters. An item counts as several characters. */
  expressionSize: 32 * 1024 * 1024,
  /** The total size of what one expression's calls create and search, counted like `expressionSize`. */
  expressionWork: 256 * 1024 * 1024,
  /** How deep groups and includes may nest. */
  groupDepth: 64,
  /** Instances of one run, with every loop, group and include expanded. */
  instances: 100_000,
  /** Dependencies in one serial loop, where each iteration depends on every iteration of the previous batch. */
  serialDependencies: 2_000_000,
  /** Files, folders and links of one removed tree that the history keeps. */
  snapshotEntries: 20_000,
  /** The total size of the included and copied files that are sent to one node of a fleet. */
  jobFileBytes: 32 * 1024 * 1024,
  resourceOutputBytes: 256 * 1024 * 1024,
  /** Each line of stderr is read as a message, which costs far more than its bytes. */
  resourceErrorLines: 10_000_000,
  /** The length of a serialised result. This is V8's maximum string length. */
  resultCharacters: 2 ** 29 - 24,
  /** The body of a request to `serve`. */
  requestBytes: 32 * 1024 * 1024,
} as const;

/** How long a resource's process may run, unless the user says otherwise. */
export const DEFAULT_TIMEOUT_SECONDS = 3600;
