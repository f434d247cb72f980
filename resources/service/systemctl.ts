import { failure } from '#shared/problem/failure';
import type { Host } from '../kit/built-in';
import { systemRootOf } from '../kit/system-root';
import { describeEnd, IN_ENGLISH, runTool, tryTool } from '../kit/tool';

const NO_SUCH_UNIT = /^not-found$|No such file or directory/;
export const RUNNING = ['active', 'activating', 'reloading', 'refreshing'];

function argumentsFor(words: readonly string[], host: Host): string[] {
  const root = systemRootOf(host);
  return [...(root === undefined ? [] : [`--root=${root}`]), ...words];
}

export const querySystemd = (words: readonly string[], host: Host) =>
  tryTool('systemctl', argumentsFor(words, host), host, IN_ENGLISH);

export async function runSystemctl(words: readonly string[], host: Host): Promise<void> {
  await runTool('systemctl', argumentsFor([...words, '--no-ask-password'], host), host, IN_ENGLISH);
}

/** The result of `systemctl is-enabled`. Undefined if there is no such unit. */
export async function readStartup(unit: string, host: Host): Promise<string | undefined> {
  const result = await querySystemd(['is-enabled', unit], host);
  const word = result.stdout.trim();
  if (NO_SUCH_UNIT.test(word || result.stderr)) return undefined;
  if (word === '') throw failure('failed', describeEnd('systemctl', result));
  return word;
}

/** The result of `systemctl is-active`. Undefined if systemd is not running, as in an image or a container. */
export async function readActivity(unit: string, host: Host): Promise<string | undefined> {
  if (systemRootOf(host) !== undefined) return undefined;
  return (await querySystemd(['is-active', unit], host)).stdout.trim() || undefined;
}

/** The words of some properties of a loaded unit. */
export async function readProperties(unit: string, names: readonly string[], host: Host): Promise<string[]> {
  const { stdout } = await querySystemd(['show', unit, `--property=${names.join()}`], host);
  const rows = [...stdout.matchAll(/^(\w+)=(.*)/gm)].filter(([, name = '']) => names.includes(name));
  return rows.flatMap(([, , value]) => value?.match(/\S+/g) ?? []);
}
