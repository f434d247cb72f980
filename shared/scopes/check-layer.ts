import { whyInvalid } from '../document/parameter-check';
import { valuesOf, type SuppliedParameters } from '../document/parameter-source';
import { isSecureType } from '../expression/parameter-type';
import type { Diagnostic } from '../problem/diagnostic';
import { errorDiagnostic } from '../problem/failure';
import { misspellingDetails } from '../problem/suggest';
import { validateAgainst, type SchemaProblem } from '../schema/validate';
import { isMap, valueAt, type ValueMap } from '../value/value';
import { markSecureAsSecret, type Declarations } from './declarations';
import type { LayerText } from './layer-text';

/** What the parameter values in a folder are validated against. */
export interface LayerRules {
  /** The parameters of all the documents in the folder. */
  readonly declared: Declarations;
  /** From `parameter-schema.yaml`. */
  readonly schema?: ValueMap;
}

/** Finds parameters outside the `parameters` key, where they would be ignored. */
function misplacedNames({ parsed }: LayerText, declared: Declarations): Diagnostic[] {
  const keys = isMap(parsed.value) && parsed.value.has('parameters') ? [...parsed.value.keys()] : [];
  return keys
    .filter((key) => declared.has(key) && !['parameters', '$schema', 'contentVersion', 'metadata'].includes(key))
    .map((key) =>
      errorDiagnostic('stray-parameter', `'${key}' stands outside 'parameters', where it has no effect.`, {
        place: parsed.placeOf([key], 'key'),
        hint: "Indent it under 'parameters'.",
      }),
    );
}

/** Reports the names in a layer that have no effect: undeclared ones, and those outside `parameters`. */
export function ineffectiveNames(layer: LayerText, declared: Declarations): Diagnostic[] {
  const unknown = [...layer.parameters]
    .filter(([name]) => !declared.has(name))
    .map(([name, { namePlace }]) =>
      errorDiagnostic('unknown-parameter', `No document in the folder has a parameter '${name}'.`, {
        hint: 'Declare it in a document, or remove it here.',
        ...misspellingDetails(name, declared.keys(), namePlace),
      }),
    );
  return [...unknown, ...misplacedNames(layer, declared)];
}

export function invalidValues(parameters: SuppliedParameters, declared: Declarations): Diagnostic[] {
  return [...parameters].flatMap(([name, { value, valuePlace: place }]): Diagnostic[] => {
    const parameter = declared.get(name) ?? {};
    // Other layers may complete an object, so only a node's merged value can be compared with the allowed ones.
    const reason = whyInvalid(value, isMap(value) ? { ...parameter, allowedValues: undefined } : parameter);
    if (reason) return [errorDiagnostic('invalid-parameter', `The parameter '${name}' ${reason}.`, { place })];
    if (!isSecureType(parameter.type)) return [];
    const message = `The secure parameter '${name}' has its value in a plain file.`;
    const hint = `Store it with 'secret set', and make "[secret('${name}')]" the parameter's default.`;
    return [{ severity: 'warning', code: 'plain-secret', message, hint, place }];
  });
}

/** A schema may describe the values themselves, or a file that has them under `parameters`. */
export function schemaProblems(parameters: SuppliedParameters, { declared, schema }: LayerRules): SchemaProblem[] {
  if (!schema) return [];
  const values = valuesOf(markSecureAsSecret(parameters, declared));
  const isOfFile = valueAt(schema, ['properties', 'parameters']) !== undefined && !declared.has('parameters');
  if (!isOfFile) return validateAgainst(schema, values);
  return validateAgainst(schema, new Map([['parameters', values]]))
    .filter(({ path }) => path.length > 0)
    .map((problem) => ({ ...problem, path: problem.path.slice(1) }));
}

/** Checks one layer's file on its own. A missing value is not an error, since another layer may supply it. */
export function checkLayer(layer: LayerText, rules: LayerRules): Diagnostic[] {
  const { parsed, parameters, pathInFile } = layer;
  const { declared } = rules;
  const wellTyped = new Map(
    [...parameters].filter(([name, { value }]) => {
      const parameter = declared.get(name);
      return parameter && !whyInvalid(value, { type: parameter.type });
    }),
  );
  const againstSchema = schemaProblems(wellTyped, rules)
    .filter(({ code, path }) => code !== 'missing-property' && path.length > 0)
    .map(({ code, path, message, hint }) => {
      const place = parsed.placeOf(pathInFile(path), code === 'unknown-property' ? 'key' : 'value');
      return errorDiagnostic(code, message, { place, hint });
    });
  const offsetOf = ({ place }: Diagnostic): number => place?.range.start ?? 0;
  return [...ineffectiveNames(layer, declared), ...invalidValues(parameters, declared), ...againstSchema].sort(
    (a, b) => offsetOf(a) - offsetOf(b),
  );
}
