import { commandsIn } from '#shared/manifest/command';
import type { ExtensionEntry, ResourceEntry } from '#shared/manifest/entry';
import { parseVersion } from '#shared/manifest/version';
import { messageOf } from '#shared/problem/failure';
import { isShown } from '#shared/run/log';
import type { Context } from '../context';
import { locateExecutable } from '../process/locate';

const executablesOf = ({ manifest }: ResourceEntry | ExtensionEntry): Set<string> =>
  new Set(commandsIn(manifest).map(({ command }) => command.executable));

/** Logs problems that did not stop a manifest from loading. */
export async function remarkOn(entries: readonly (ResourceEntry | ExtensionEntry)[], context: Context): Promise<void> {
  for (const { type, version } of entries) {
    if (parseVersion(version).sort !== 'date') continue;
    context.log(
      'warn',
      `${type} has the version ${version}. Dates as versions are deprecated: use a semantic version.`,
    );
  }
  // Looking for every executable is slow, so skip it unless the messages will be shown.
  if (!isShown('info', context.traceLevel)) return;
  for (const entry of entries) {
    for (const executable of executablesOf(entry)) {
      await locateExecutable(executable, entry.directory, context).catch((error: unknown) => {
        context.log('info', `${entry.type} in '${entry.path}' will fail when it runs. ${messageOf(error)}`);
      });
    }
  }
}
