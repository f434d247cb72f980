import { readDocument } from '#shared/document/read';
import { writtenSecrets } from '#shared/document/written-secrets';
import { isSecureType } from '#shared/expression/parameter-type';
import type { Inputs } from '#shared/history/records';
import { secureValuesAsSecrets } from '#shared/run/secure-value';
import { applyEdits, replacing } from '#shared/text/edit/text-edits';
import { parseText, type ParsedText } from '#shared/text/parse';
import type { KnownSecrets } from '#shared/value/known-secrets';
import { REDACTED } from '#shared/value/secret';
import { formatPath, mapEntries, visitLeaves, type Path, type Value, type ValueMap } from '#shared/value/value';
import type { Configuration } from '../../engine/run/request';

export const MENTIONS_SECRETS = /secure(?:String|Object)|parametersContent/i;

/** Whether a value is inside a secure value, or is an Include's inline text that may hold a secret. */
const isSecretPlace = (path: Path, leaf: Value): boolean =>
  path.some((step) => step === 'secureString' || step === 'secureObject' || step === 'parametersContent') ||
  (path.at(-1) === 'configurationContent' && typeof leaf === 'string' && MENTIONS_SECRETS.test(leaf));

/** Scalars are replaced whole, since quotes, escapes and folding can hide a secret from a search of the text. */
function redactText(parsed: ParsedText, written: readonly Path[], secrets: KnownSecrets): string {
  const { text } = parsed.source;
  const secretPaths = new Set(written.map(formatPath));
  const edits = new Map<number, ReturnType<typeof replacing>>();
  visitLeaves(parsed.value ?? null, (leaf, path) => {
    const isWhole = secretPaths.has(formatPath(path)) || isSecretPlace(path, leaf);
    if (!isWhole && typeof leaf !== 'string') return;
    const shown = isWhole || typeof leaf !== 'string' ? REDACTED : secrets.redact(leaf);
    if (shown === leaf) return;
    const { start, end } = parsed.rangeOf(path);
    edits.set(start, replacing(start, start + text.slice(start, end).trimEnd().length, JSON.stringify(shown)));
  });
  return secrets.redact(applyEdits(text, [...edits.values()]));
}

/**
 * The document and the parameters as they may be stored, given what is known to be secret so far.
 * Until the engine has `accepted` them, any parameter may be a misspelt secure one.
 */
export function redactInputs(configuration: Configuration, secrets: KnownSecrets, accepted: boolean): Inputs {
  const { document: source, parameters: supplied = [] } = configuration;
  const values: ValueMap = new Map(Array.from(supplied, ([name, { value }]) => [name, value]));
  const redact = (value: Value): Value => secrets.redact(secureValuesAsSecrets(value));
  // Most documents hold no secret, and a large one takes long to parse again.
  if (accepted && secrets.size === 0 && !MENTIONS_SECRETS.test(source.text)) {
    return { kind: 'inputs', text: source.text, parameters: mapEntries(values, redact) };
  }

  const parsed = parseText(source);
  const { document } = readDocument({ parsed, path: [] });
  const parameters = mapEntries(values, (value, name) => {
    const type = document.parameters.get(name)?.type;
    return type === undefined || isSecureType(type) ? REDACTED : redact(value);
  });
  if (parsed.diagnostics.length > 0) return { kind: 'inputs', parameters };
  const written = writtenSecrets(document, () => undefined).map(({ path }) => path);
  return { kind: 'inputs', text: redactText(parsed, written, secrets), parameters };
}
