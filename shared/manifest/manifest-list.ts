import { z } from 'zod';
import { looseModel } from '../value/model';
import { adaptedManifestModel } from './adapted-manifest';
import { extensionManifestModel } from './extension-manifest';
import { resourceManifestModel } from './resource-manifest';

export const manifestListModel = looseModel({
  resources: z.array(resourceManifestModel).optional().describe('Resource manifests.'),
  adaptedResources: z.array(adaptedManifestModel).optional().describe('Adapted resource manifests.'),
  extensions: z.array(extensionManifestModel).optional().describe('Extension manifests.'),
}).describe('Several manifests in one file. One broken member breaks them all.');
export type ManifestList = z.output<typeof manifestListModel>;
