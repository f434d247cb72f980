import { adaptedManifestModel } from '../../../manifest/adapted-manifest';
import { extensionManifestModel } from '../../../manifest/extension-manifest';
import type { ManifestSort } from '../../../manifest/manifest-file';
import { manifestListModel } from '../../../manifest/manifest-list';
import { resourceManifestModel } from '../../../manifest/resource-manifest';
import { jsonSchemaOf } from '../../../value/model';
import { toMap } from '../../../value/plain';
import type { ValueMap } from '../../../value/value';

const MODELS = {
  resource: resourceManifestModel,
  adaptedresource: adaptedManifestModel,
  extension: extensionManifestModel,
  manifests: manifestListModel,
};

const schemas: Partial<Record<ManifestSort, ValueMap>> = {};

export const manifestSchema = (sort: ManifestSort): ValueMap => (schemas[sort] ??= toMap(jsonSchemaOf(MODELS[sort])));
