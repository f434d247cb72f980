import { delimiter, resolve } from 'node:path';
import { splitPathList, variableOf, withVariables } from '#platform/environment';
import type { Context } from '../context';
import type { ResourcePathSetting } from './load-settings';

interface SearchPathOptions extends Pick<Context, 'env' | 'cwd' | 'programFolder'> {
  readonly extraSearchFolders?: readonly string[];
}

/** Decides where manifests are looked for, and the `PATH` on which executables are. */
export function searchPathsOf(
  { env, cwd, programFolder, extraSearchFolders = [] }: SearchPathOptions,
  { allowEnvOverride, appendEnvPath, directories }: ResourcePathSetting,
): Pick<Context, 'env' | 'searchFolders'> {
  const override = (name: string): string | undefined => (allowEnvOverride ? variableOf(env, name) : undefined);
  const absolute = (folders: readonly string[]): string[] => [
    ...new Set(folders.map((folder) => resolve(cwd, folder))),
  ];

  const restrictedPath = override('DSC_RESTRICTED_PATH');
  if (restrictedPath !== undefined) {
    return {
      env: withVariables(env, { PATH: restrictedPath }),
      searchFolders: absolute(splitPathList(restrictedPath)),
    };
  }

  const path = variableOf(env, 'PATH');
  const pathFolders = splitPathList(path);
  const resourcePath = override('DSC_RESOURCE_PATH');
  const usual = [...directories, ...(appendEnvPath ? pathFolders : []), programFolder];
  const folders = resourcePath === undefined ? usual : splitPathList(resourcePath);
  const longerPath = path ? path + delimiter + programFolder : programFolder;
  return {
    env: pathFolders.includes(programFolder) ? env : withVariables(env, { PATH: longerPath }),
    // If the settings forbid overriding the search path, the user's extra folders are ignored too.
    searchFolders: absolute(allowEnvOverride ? [...extraSearchFolders, ...folders] : folders),
  };
}
