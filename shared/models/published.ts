import type { z } from 'zod';
import { includeModel } from '../document/include';
import { documentModel, instanceModel } from '../document/model';
import { functionListingModel } from '../expression/function-list';
import { adaptedManifestModel } from '../manifest/adapted-manifest';
import { discoverResultModel, extensionManifestModel } from '../manifest/extension-manifest';
import { manifestListModel } from '../manifest/read-manifest';
import { resourceManifestModel } from '../manifest/resource-manifest';
import { restartModel } from '../run/restart';
import { jsonSchemaOf } from '../value/model';
import { toMap } from '../value/plain';
import type { ValueMap } from '../value/value';
import { resourceListingModel } from './listings';
import * as results from './results';

/** Each model whose JSON Schema is published, under the name that Microsoft's `dsc schema` gives it. */
export const PUBLISHED_MODELS = {
  'adapted-dsc-resource-manifest': adaptedManifestModel,
  configuration: documentModel,
  'configuration-export-result': results.configurationExportResultModel,
  'configuration-get-result': results.configurationGetResultModel,
  'configuration-set-result': results.configurationSetResultModel,
  'configuration-test-result': results.configurationTestResultModel,
  'dsc-resource': resourceListingModel,
  'extension-discover-result': discoverResultModel,
  'extension-manifest': extensionManifestModel,
  'function-definition': functionListingModel,
  'get-result': results.getResultModel,
  include: includeModel,
  'manifest-list': manifestListModel,
  'resolve-result': results.resolveResultModel,
  resource: instanceModel,
  'resource-get-result': results.instanceGetResultModel,
  'resource-set-result': results.instanceSetResultModel,
  'resource-test-result': results.instanceTestResultModel,
  'resource-manifest': resourceManifestModel,
  'restart-required': restartModel,
  'set-result': results.setResultModel,
  'test-result': results.testResultModel,
} satisfies Record<string, z.ZodType>;

export type SchemaName = keyof typeof PUBLISHED_MODELS;
export const SCHEMA_NAMES = Object.keys(PUBLISHED_MODELS) as SchemaName[];

/** A model that is one of several objects lists their keys at the top too, where a reader looks for them. */
export function publishedSchema(name: SchemaName): ValueMap {
  const schema = jsonSchemaOf(PUBLISHED_MODELS[name]);
  const keys = (schema.anyOf ?? []).flatMap(({ properties = {} }) => Object.entries(properties));
  return toMap(keys.length > 0 ? { ...schema, properties: Object.fromEntries(keys) } : schema);
}
