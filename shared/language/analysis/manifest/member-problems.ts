import { errorAt, warningAt, within, type Origin } from '../../../document/origin';
import { ExpressionError } from '../../../expression/error';
import { isExpression, parseStatement } from '../../../expression/parse';
import type { Command } from '../../../manifest/command';
import { resourceKindOf } from '../../../manifest/entry';
import type { Member } from '../../../manifest/read-manifest';
import type { ResourceManifest } from '../../../manifest/resource-manifest';
import { parseVersion } from '../../../manifest/version';
import type { Diagnostic } from '../../../problem/diagnostic';
import { schemaWarnings } from '../../../schema/validate';
import type { ValueMap } from '../../../value/value';

// Problems of a manifest that has the right shape, which would otherwise show only when it is used.

function conditionProblems(condition: string | undefined, origin: Origin): Diagnostic[] {
  if (condition === undefined) return [];
  const at = within(origin, 'condition');
  if (!isExpression(condition)) {
    return [errorAt(at, 'invalid-value', "'condition' must be an expression.", 'Put it between [ and ].')];
  }
  try {
    parseStatement(condition);
    return [];
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return [errorAt(at, error.code, error.message, error.hint)];
  }
}

function versionProblems(version: string, origin: Origin): Diagnostic[] {
  if (parseVersion(version).sort === 'semantic') return [];
  const message = `'${version}' is not a semantic version, so no range such as '^1.2' can select it.`;
  return [warningAt(within(origin, 'version'), 'version-form', message, 'Write it as 1.4.0 is written.')];
}

const schemaProblems = (schema: ValueMap, origin: Origin): Diagnostic[] =>
  schemaWarnings(schema).map((warning) => warningAt(origin, 'schema-ignored', warning));

const takesInput = ({ input, args = [] }: Command): boolean =>
  input !== undefined || args.some((item) => typeof item !== 'string' && 'jsonInputArg' in item);

function resourceProblems(manifest: ResourceManifest, origin: Origin): Diagnostic[] {
  const { schema, validate, whatIf } = manifest;
  const problems = schema && 'embedded' in schema ? schemaProblems(schema.embedded, within(origin, 'schema')) : [];
  const isPlain = resourceKindOf(manifest) === 'resource';
  if (isPlain && !schema && !validate) {
    const message = "There is neither a 'schema' nor a 'validate' operation, so every call with an input will fail.";
    problems.push(
      warningAt(within(origin, 'type'), 'no-schema', message, "Add a JSON Schema under 'schema.embedded'."),
    );
  }
  if (isPlain && !manifest.get && manifest.set) {
    problems.push(warningAt(within(origin, 'set'), 'no-get', "A set reads the state first, and there is no 'get'."));
  }
  for (const name of ['set', 'test', 'delete', 'validate'] as const) {
    const command = manifest[name];
    if (!command || takesInput(command)) continue;
    const hint = "Add 'input: stdin', or a jsonInputArg among its args.";
    problems.push(
      warningAt(within(origin, name), 'no-input', `The ${name} operation is never given the instance.`, hint),
    );
  }
  if (whatIf) {
    const hint = 'Put a whatIfArg among the args of set.';
    problems.push(warningAt(within(origin, 'whatIf'), 'deprecated-key', 'The whatIf operation is deprecated.', hint));
  }
  return problems;
}

export const memberProblems = (member: Member, origin: Origin): Diagnostic[] => [
  ...conditionProblems(member.manifest.condition, origin),
  ...versionProblems(member.manifest.version, origin),
  ...(member.sort === 'resource' ? resourceProblems(member.manifest, origin) : []),
  ...(member.sort === 'adaptedresource' ? schemaProblems(member.manifest.schema, within(origin, 'schema')) : []),
];
