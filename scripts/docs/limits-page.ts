import { ITEM_SIZE } from '#shared/expression/measure';
import { LIMITS } from '#shared/limits';

const MEBIBYTE = 2 ** 20;

/** Typed by the limits, so that a new one does not compile until it is described. */
const SUBJECTS: Record<keyof typeof LIMITS, readonly [subject: string, unit: string]> = {
  documentBytes: [
    'A document, a parameter file, a manifest, or a text file that a resource edits, except as below',
    'MiB',
  ],
  iniFileBytes: ['An INI file that a Setting edits', 'MiB'],
  jsonFileBytes: ['A JSON file that a Setting edits', 'MiB'],
  yamlFileBytes: ['A YAML file that a Setting edits', 'MiB'],
  valueDepth: ['Objects and arrays inside one another', 'levels'],
  aliasExpansion: ['What YAML aliases add to a file. A long text counts as several values', 'values'],
  expressionDepth: ['Calls inside one another in an expression', 'levels'],
  expressionCalls: ['The calls that one expression makes, with those of its lambdas', 'calls'],
  expressionSize: [
    `What the expressions in one variable, output or instance give. Each item or member counts as ${ITEM_SIZE} more`,
    'characters',
  ],
  expressionWork: ['What the calls of one expression make and search on the way, counted likewise', 'characters'],
  groupDepth: ['Groups and includes inside one another', 'levels'],
  instances: ['One run, with every loop, group and include expanded', 'instances'],
  serialDependencies: ['A serial loop, in which each member depends on all of the batch before', 'dependencies'],
  snapshotEntries: ['A removed tree that the [history](history.md) can bring back', 'entries'],
  jobFileBytes: ['The included and copied files that one node of a [fleet](fleet.md) is sent', 'MiB'],
  resourceOutputBytes: ["What one call of a resource's program prints", 'MiB'],
  resourceErrorLines: ["What one call of a resource's program prints on stderr", 'lines'],
  resultCharacters: ['A result as it is printed or sent', 'characters'],
  requestBytes: ['The body of a request to the [server](server.md)', 'MiB'],
};

function rowOf(name: keyof typeof LIMITS): string {
  const [subject, unit] = SUBJECTS[name];
  const amount = unit === 'MiB' ? LIMITS[name] / MEBIBYTE : LIMITS[name];
  return `| ${subject} | ${amount.toLocaleString('en-US')} ${unit} |`;
}

export const limitsPage = (): string => `# Limits

These are far above real use. They are there so that a mistake gives an error that names the limit, and does not fill the
memory. A chain of dependencies has no limit of its own.

| What | At most |
| --- | --- |
${(Object.keys(SUBJECTS) as (keyof typeof LIMITS)[]).map(rowOf).join('\n')}

Loops and included files are multiplied out before any instance of their document runs. What cannot be known by then is
counted when its turn comes: a group or an include with a \`condition\`, an include whose text is inline, converted or
at a computed path, and a loop whose count rests on the parameters of an include. The length of a result is known only
after the run.

Each process of a resource also has a time limit, which [\`--timeout\`](command-line.md) sets.

## Files as people save them

Documents, parameter files and manifests are all read in one way.

- A byte-order mark selects UTF-8 or UTF-16. Without one, a file is UTF-8 if it can be, and otherwise Windows-1252.
  Text that then looks garbled gets a warning, in those and in layers, the workspace file, the settings and stdin.
- Lines may end in LF, CRLF or CR.
- YAML may start or end with \`---\`, and may have tabs after a colon, at the end of a line or on an empty one.
- JSON may have comments and trailing commas.

What YAML leaves ambiguous is refused, with its line and its cause: a line that is indented with tabs or with no-break
spaces, and a second document that is not empty.
`;
