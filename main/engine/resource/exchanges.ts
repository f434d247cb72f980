import type { Exchange } from '#shared/run/exchange';
import { describeProperties, type PropertyDescription } from '#shared/schema/properties';
import { formatJson, tryParseJson } from '#shared/value/json';
import { REDACTED } from '#shared/value/secret';
import { EMPTY_MAP, holdsSecret, isList, isMap, redactMarked, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { SecretGuard } from './secret-guard';

const WITHHELD = '(Not shown: it is not JSON, so the secrets in it cannot be told from the rest.)';
const LONGEST_TEXT = 100_000;

const marksSecrets = (rows: readonly PropertyDescription[]): boolean =>
  rows.some(({ sensitive, children }) => sensitive || marksSecrets(children));

const cut = (text: string): string => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);

/** Redacts by schema and input as well as by text search: a resource may re-encode a secret, or print an old one. */
class Redactor {
  private readonly guard: SecretGuard;
  private readonly expectsSecrets: boolean;

  constructor(
    private readonly secrets: Context['secrets'],
    schema: ValueMap | undefined,
    input: ValueMap,
  ) {
    this.guard = new SecretGuard(secrets, schema, [input]);
    this.expectsSecrets = holdsSecret(this.guard.learn(input)) || marksSecrets(describeProperties(schema ?? EMPTY_MAP));
  }

  /** Redacts a JSON object or array, keeping the text as is if it has no secrets. Undefined for any other text. */
  private json(text: string): string | undefined {
    const value = tryParseJson(text);
    if (!isMap(value) && !isList(value)) return undefined;
    const guarded = this.guard.markState(value);
    this.secrets.remember(guarded);
    return holdsSecret(guarded) ? formatJson(redactMarked(guarded)) : text;
  }

  text(text: string): string {
    return cut(this.json(text) ?? this.secrets.redact(text));
  }

  output(text: string): string {
    const whole = this.json(text);
    const parts =
      whole === undefined ? text.split('\n').map((line) => (line.trim() ? this.json(line) : line)) : [whole];
    if (!parts.includes(undefined)) return cut(parts.join('\n'));
    return this.expectsSecrets ? WITHHELD : this.text(text);
  }

  variables(variables: ReadonlyMap<string, string>): Map<string, string> {
    const guarded = this.guard.markState(variables);
    const isSecret = (name: string): boolean => isMap(guarded) && holdsSecret(guarded.get(name) ?? null);
    return new Map(Array.from(variables, ([name, text]) => [name, isSecret(name) ? REDACTED : text]));
  }
}

/** Redacts the exchanges of one operation for display. `schema` and `input` are those of the instance. */
export function redactExchanges(
  exchanges: readonly Exchange[],
  { schema, input = EMPTY_MAP }: { readonly schema?: ValueMap; readonly input?: ValueMap },
  { secrets }: Context,
): Exchange[] {
  const redactor = new Redactor(secrets, schema, input);
  // Redact stdout first: it may reveal new secrets that stderr or the arguments also contain.
  const outputs = exchanges.map(({ stdout }) => redactor.output(stdout));
  return exchanges.map(({ command, stdin, variables, stderr, ...rest }, index) => ({
    ...rest,
    command: command.map((word) => redactor.text(word)),
    stdin: stdin && redactor.text(stdin),
    variables: variables && redactor.variables(variables),
    stdout: outputs[index] ?? '',
    stderr: stderr
      .split('\n')
      .map((line) => redactor.text(line))
      .join('\n'),
  }));
}
