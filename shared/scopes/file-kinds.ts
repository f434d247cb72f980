import type { Source } from '../text/source';

const WORKSPACE_NAME = /(?:^|[\\/])dsc-console\.yaml$/;
const PARAMETERS_NAME = /(?:^|[\\/._-])parameters(?:\.[\w-]+)?\.(?:ya?ml|json)$/i;
const CONFIGURATION_NAME = /\.(?:dsc(?:\.config)?\.(?:ya?ml|json)|winget)$/i;
const hasKey = (key: string, text: string): boolean => new RegExp(`^(?:${key}|[ \\t{]*"${key}") *:`, 'm').test(text);

export const isWorkspaceFile = ({ file }: Source): boolean => WORKSPACE_NAME.test(file);

/**
 * Recognises a parameter file by its name, or by having `parameters` but no `resources`. A file whose name or `$schema`
 * marks it as a configuration is never one.
 */
export function isParameterFile({ file, text }: Source): boolean {
  if (CONFIGURATION_NAME.test(file) || text.includes('config/document')) return false;
  return PARAMETERS_NAME.test(file) || (hasKey('parameters', text) && !hasKey('resources', text));
}

export const isScopeFile = (source: Source): boolean => isWorkspaceFile(source) || isParameterFile(source);
