import type { ExtensionEntry } from '#shared/manifest/entry';
import { customCommandName } from '#shared/manifest/extension-manifest';
import { discoverExtensions } from '../engine/catalog/discover';
import type { Context } from '../engine/context';
import { createContext } from '../engine/create-context';
import type { Installation } from './cli-process';
import { printableLine } from './output/style';
import { defineCommand, isBuiltInCommand, subcommand, type Command, type Subcommand } from './parsing/command';
import { repeated, text } from './parsing/options';
import { parseCommandLine, type ParsedCommandLine } from './parsing/parse';
import type { SplitArguments } from './parsing/unknown-command';
import type { Session } from './session';

/** The extensions that add a command, by its name. If two use the same name, the first in order of type wins. */
async function findCustomCommands(root: Command, context: Context): Promise<Map<string, ExtensionEntry>> {
  const found = new Map<string, ExtensionEntry>();
  for (const extension of (await discoverExtensions(context)).extensions) {
    const name = customCommandName(extension.manifest);
    if (name === undefined) continue;
    const owner = isBuiltInCommand(root, name) ? 'a built-in command' : found.get(name)?.type;
    if (owner === undefined) found.set(name, extension);
    else
      context.log('warn', `The extension ${extension.type} cannot add the command '${name}': ${owner} has that name.`);
  }
  return found;
}

function entryFor(extension: ExtensionEntry, args: readonly string[]): Subcommand {
  const { type, version, manifest } = extension;
  const command = defineCommand({
    details: `The extension ${type} ${version} adds this command, and may have help of its own under --help.`,
    options: { args: repeated(text('[arguments...]', 'Passed on as they are.', { completes: 'file' })) },
    run: async (_options, session) => (await import('./run-custom-command')).runCustomCommand(extension, args, session),
  });
  return subcommand(printableLine(manifest.description ?? `Run the extension ${type}.`), command);
}

/** The tree of commands, with those that extensions add. `args` go to whichever of them is run. */
export async function withCustomCommands(
  root: Command,
  { context }: Session,
  args: readonly string[] = [],
): Promise<Command> {
  const found = await findCustomCommands(root, context);
  const added = Array.from(found, ([name, extension]) => [name, entryFor(extension, args)] as const);
  return { ...root, commands: { ...root.commands, ...Object.fromEntries(added) } };
}

export const parseWithCustomCommands = async (
  root: Command,
  { head, rest }: SplitArguments,
  session: Session,
): Promise<ParsedCommandLine> => parseCommandLine(await withCustomCommands(root, session, rest), head, session.stdout);

export const isCustomCommand = async (root: Command, name: string, installation: Installation): Promise<boolean> =>
  (await findCustomCommands(root, await createContext({ ...installation, onLog: () => undefined }))).has(name);
