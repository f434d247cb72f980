import { parameterLayout } from '../../document/parameter-source';
import { isSecureType } from '../../expression/parameter-type';
import type { Range } from '../../problem/diagnostic';
import { asFailure } from '../../problem/failure';
import { checkLayer, type LayerRules } from '../../scopes/check-layer';
import { parameterSchema } from '../../scopes/implied-schema';
import { readLayerText } from '../../scopes/layer-text';
import { readWorkspace, workspaceModel } from '../../scopes/workspace';
import { withValueAt } from '../../text/edit/edit';
import { parseText, type ParsedText } from '../../text/parse';
import { jsonSchemaOf } from '../../value/model';
import { toMap } from '../../value/plain';
import { EMPTY_MAP, isList, isMap, valueAt, type Value, type ValueMap } from '../../value/value';
import type { InspectionInput } from '../analysis/inspect';
import type { Language } from './language';
import { schemaLanguage } from './schema-language';

const objectOf = (properties: object): ValueMap => toMap({ type: 'object', properties });

/** Merges in the folder's parameter schema, which can say more than a document, such as the keys of an object. */
function valuesSchema({ declared, schema }: LayerRules, wrap: (schema: ValueMap) => ValueMap): ValueMap {
  const entries = Array.from(declared, ([name, parameter]): [string, Value] => {
    const stated = valueAt(schema, ['properties', name]);
    return [name, wrap(new Map([...parameterSchema(parameter), ...(isMap(stated) ? stated : [])]))];
  });
  return objectOf(new Map(entries));
}

function parameterFileSchema({ value = EMPTY_MAP }: ParsedText, rules: LayerRules): ValueMap {
  const { entries, base } = parameterLayout(value);
  // The entry that is being typed has no `value` yet.
  const isArm = isMap(entries) && [...entries.values()].some((entry) => valueAt(entry, ['value']) !== undefined);
  const values = valuesSchema(rules, (schema) => (isArm ? objectOf({ value: schema }) : schema));
  return base.length > 0 ? objectOf({ parameters: values }) : values;
}

/** Until the folder's documents are known, any value may be a secure one. */
function secureRanges({ source, layerRules }: InspectionInput): Range[] {
  const parsed = parseText(source);
  const { entries, pathOf } = parameterLayout(parsed.value ?? EMPTY_MAP);
  return (isMap(entries) ? [...entries.keys()] : [])
    .filter((name) => !layerRules?.declared.has(name) || isSecureType(layerRules.declared.get(name)?.type))
    .map((name) => parsed.rangeOf(pathOf(name)));
}

export const parameterFileLanguage: Language = {
  ...schemaLanguage({
    schemaOf: (parsed, { layerRules }) => layerRules && parameterFileSchema(parsed, layerRules),
    problemsOf({ source }, { layerRules }) {
      try {
        const layer = readLayerText(source);
        return layerRules ? checkLayer(layer, layerRules) : [];
      } catch (error) {
        return asFailure(error).diagnostics;
      }
    },
  }),
  secretsIn: secureRanges,
};

/** The workspace schema, extended to complete a node's scope types and the values that other nodes have for them. */
function workspaceSchema({ value }: ParsedText): ValueMap | undefined {
  const [scopes, nodes] = [valueAt(value, ['scopes']), valueAt(value, ['nodes'])];
  const valuesOf = (type: string): Value[] =>
    (isMap(nodes) ? [...nodes.values()] : [])
      .map((tags) => valueAt(tags, [type]) ?? null)
      .filter((tag) => typeof tag === 'string' && /^[\p{L}\p{N}_. -]+$/u.test(tag));
  const types = (isList(scopes) ? scopes : []).filter((type) => typeof type === 'string');
  const tags = new Map(types.map((type) => [type, toMap({ type: 'string', enum: [...new Set(valuesOf(type))] })]));
  const schema = withValueAt(
    toMap(jsonSchemaOf(workspaceModel)),
    ['properties', 'nodes', 'additionalProperties'],
    objectOf(tags),
  );
  return isMap(schema) ? schema : undefined;
}

export const workspaceLanguage = schemaLanguage({
  schemaOf: workspaceSchema,
  problemsOf({ source }) {
    const reading = readWorkspace(source);
    return reading.ok ? [] : reading.diagnostics;
  },
});
