import { bicepTypeFiles } from '../../../engine/authoring/bicep-types';
import { discover } from '../../../engine/catalog/discover';
import { installedTypes } from '../../../engine/resource/installed-types';
import { defineCommand } from '../../parsing/command';
import { folderArgument, writeFiles } from './write-files';

export const command = defineCommand({
  details: "It writes index.json and types.json, from which 'bicep publish-extension' makes an extension.",
  examples: { 'Give Bicep authors completion': 'schema bicep bicep-types' },
  options: { folder: folderArgument },
  async run({ folder }, session) {
    const { context } = session;
    const types = await installedTypes(await discover(context), context);
    await writeFiles(folder, Object.entries(bicepTypeFiles(types)), session);
  },
});
