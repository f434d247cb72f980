import type { z } from 'zod';
import { builtIns } from '#resources/built-ins';
import type { BuiltIn } from '#resources/kit/built-in';
import { OPERATION_NAMES } from '#resources/kit/define-built-in';
import { formatYaml } from '#shared/text/format-yaml';
import { formatJson } from '#shared/value/json';
import { toPlain, toValue } from '#shared/value/plain';

type Schema = z.core.JSONSchema.BaseSchema;

const INTRODUCTION = `
# Built-in resources

These types need nothing installed. The \`Microsoft…\` and \`DSC.PackageManagement\` ones answer as Microsoft's resources of the same names do. Each example is an item of a document's \`resources\`, and the tests apply every one.
`;

const COMMON_RULES = `
## What the DscConsole types share

- A property that you leave out is not managed. A _key_ says which instance is meant. An _option_ says how to do the work, and is never compared or reported.
- \`_exist: false\` removes an instance. The state of one that is absent has its keys and \`_exist: false\`.
- In a path, \`~\` is the home folder and a relative path starts at the document's folder. \`--system-root\` never prefixes a path, but a file inside the root takes its owner's name from the root's accounts.
- A plan and a set make the same comparison, and a second set changes nothing. A change that cannot be made is refused with its cause. A plan only warns of it where an earlier instance may clear the way.
- A property that is given as a secret is masked in every state, and so is the value that it replaces.
- A file that is changed [keeps all that the change does not name](applying.md#how-a-file-is-written): its permissions, its access list, its extended attributes and its hard links.
- After a set the instance is tested again, and the set fails if it still differs. A state with \`notInEffect\` fails its test, and says why the system does not go by it.
- A file is changed by one instance or process at a time, under a hidden \`.NAME.dsc-lock\` folder beside it. The lock of a process that was killed is taken over.

## With Microsoft's dsc

\`npm run build\` fills \`out/resources\` with a manifest for each type and the executable that they name. Add that folder to \`PATH\`. It needs Node.js 20.18 or later, as \`node\` or named by \`DSC_CONSOLE_NODE\`. Outside a document, give absolute paths: an engine starts a resource in its manifest's folder.
`;

const cell = (text: string): string => text.replaceAll('|', '\\|');
const table = (head: readonly string[], rows: readonly (readonly string[])[]): string =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');

const schemaOf = (builtIn: BuiltIn): Schema => toPlain(builtIn.schema()) as Schema;

function typeOf(schema: Schema): string {
  if (schema.enum) return schema.enum.map((choice) => `\`${String(choice)}\``).join(', ');
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' or ');
  if (schema.properties?.secureString) return 'string or secret';
  const fields = Object.keys(schema.properties ?? {});
  return fields.length > 0 ? `\`{${fields.join(', ')}}\`` : [schema.type ?? 'any'].flat().join(' or ');
}

function rolesOf(schema: Schema, isRequired: boolean): string {
  const roles = [
    isRequired && 'required',
    schema['x-keyProperty'] === true && 'key',
    schema.writeOnly && 'option',
    schema.readOnly && 'read-only',
    schema.default !== undefined && `default \`${formatJson(toValue(schema.default))}\``,
  ];
  return roles.filter(Boolean).join(', ');
}

function section(builtIn: BuiltIn): string {
  const { type, remarks } = builtIn;
  const { description, properties = {}, required = [] } = schemaOf(builtIn);
  const rows = Object.entries(properties).flatMap(([name, schema]) =>
    typeof schema === 'object' && name !== '_name'
      ? [[`\`${name}\``, typeOf(schema), rolesOf(schema, required.includes(name)), schema.description ?? '']]
      : [],
  );
  const examples = builtIn.examples().map((example) => ({ name: example.title, type, properties: example.properties }));
  const yaml = `\`\`\`yaml\n${formatYaml(toValue(examples))}\`\`\``;
  return [`## ${type}`, description, yaml, table(['Property', 'Type', 'Role', 'Meaning'], rows), ...remarks].join(
    '\n\n',
  );
}

function overviewRow(builtIn: BuiltIn): string[] {
  const { type, manifest } = builtIn;
  const operations = OPERATION_NAMES.filter((name) => name in manifest);
  const anchor = type.toLowerCase().replace(/\W/g, '');
  return [`[${type}](#${anchor})`, schemaOf(builtIn).description ?? '', operations.join(', ')];
}

export function resourcesPage(): string {
  const overview = table(['Type', 'Purpose', 'Operations'], builtIns.map(overviewRow));
  return [INTRODUCTION, overview, COMMON_RULES, ...builtIns.map(section)].join('\n\n');
}
