// Whether a unit starts at boot, and what else a change of that touches.
import { rm, symlink } from 'node:fs/promises';
import { posix } from 'node:path';
import { withFileLock } from '#platform/files/file-lock';
import { makeFolder } from '#platform/make-folder';
import { attempt, refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { systemFile } from '../disk/system-file';
import type { Host } from '../kit/built-in';
import { readActivity, readStartup, runSystemctl } from './systemctl';
import {
  isTemplate,
  listLinks,
  locateEntry,
  OWN_UNITS,
  readCompanions,
  readUnit,
  startsUnit,
  type Unit,
  type UnitLink,
} from './unit-files';

/** The nouns of the plan's items. The history stores them, and a revert goes by them. */
export const NOUNS = { unit: 'unit', running: 'running unit', alias: 'alias', link: 'link' } as const;

const CANNOT_BE_ENABLED = ['static', 'generated', 'transient'];

export interface EnablementChange {
  /** The unit as the document names it, with its ending. */
  readonly name: string;
  readonly enabled: boolean;
  /** Whether the units of `Also=` follow. */
  readonly withAlso: boolean;
}

export interface Enablement {
  readonly startup: string;
  readonly enabled: boolean;
  readonly aliasOf?: string;
}

/** A unit that has nothing to enable but the units of its `Also=`. */
const isIndirect = ({ also, aliases, startLinks }: Unit): boolean =>
  also.length > 0 && aliases.length + startLinks.length === 0;

/** The units of `Also=` that have links of their own to make, and whether each is enabled. */
async function readCompanionStates(unit: Unit, host: Host): Promise<Map<Unit, boolean>> {
  const states = new Map<Unit, boolean>();
  for (const companion of await readCompanions(unit, host)) {
    const startup = await readStartup(companion.name, host);
    if (startup === 'enabled' || companion.aliases.length + companion.startLinks.length > 0)
      states.set(companion, startup === 'enabled');
  }
  return states;
}

/** @param wanted Decides for a unit that stands for several others, of which only some are enabled. */
export async function readEnablement(
  name: string,
  wanted: boolean | undefined,
  host: Host,
): Promise<Enablement | undefined> {
  const startup = await readStartup(name, host);
  if (startup === undefined) return undefined;
  // For the instance of a template's alias, systemctl does not say 'alias'.
  const unit = ['alias', 'indirect'].includes(startup) || name.includes('@') ? await readUnit(name, host) : undefined;
  if (!unit) return { startup, enabled: startup === 'enabled' };
  if (unit.name !== name)
    return { startup, enabled: (await readEnablement(unit.name, wanted, host))?.enabled ?? false, aliasOf: unit.name };
  if (startup !== 'indirect') return { startup, enabled: startup === 'enabled' };

  if ((await listLinks(host)).some((link) => startsUnit(link, unit))) return { startup, enabled: true };
  const states = isIndirect(unit) ? [...(await readCompanionStates(unit, host)).values()] : [];
  return { startup, enabled: states.includes(true) && (wanted === false || !states.includes(false)) };
}

function checkEnabling(unit: Unit, links: readonly UnitLink[]): void {
  // Another template can want a template, and then gives it its own instance.
  const isWantedByTemplates = unit.startLinks.every((path) => posix.dirname(path).includes('@'));
  if (isTemplate(unit.name) && unit.defaultInstance === undefined && !isWantedByTemplates) {
    throw refusal(
      `The unit '${unit.name}' is a template.`,
      `Name an instance, such as '${unit.name.replace('@.', '@one.')}'.`,
    );
  }
  for (const { path, target } of links.filter((link) => unit.aliases.includes(link.path))) {
    const holder = posix.basename(target);
    if (holder.replace(/@.*/, '') === unit.name.replace(/@.*/, '') || target === '/dev/null') continue;
    throw refusal(
      `Cannot enable '${unit.name}': its alias '${path}' belongs to '${holder}'.`,
      `Disable '${holder}' first.`,
    );
  }
}

/** The links that go with a unit. Those that `enable` would make again are only named beside others that it would not. */
async function planLostLinks(unit: Unit, links: readonly UnitLink[], host: Host): Promise<ItemEffect[]> {
  const starting = links.filter((link) => startsUnit(link, unit));
  const aliases = links.filter(({ path }) => unit.aliases.includes(path));
  if (starting.every(({ path }) => unit.startLinks.includes(path))) {
    return aliases.map(({ path }) => ({ kind: 'item', action: 'delete', noun: NOUNS.alias, name: path }));
  }
  return Promise.all(
    [...aliases, ...starting].map(async ({ path, target }) => {
      const name = await locateEntry(`${OWN_UNITS}/${path}`, host);
      return { kind: 'item', action: 'delete', noun: NOUNS.link, name, before: target } as const;
    }),
  );
}

const wordFor = (enabled: boolean): string => (enabled ? 'enabled' : 'disabled');

/** Lists what else the change touches. Throws a `refusal` if it cannot be made. */
export async function planEnablement({ name, enabled, withAlso }: EnablementChange, host: Host): Promise<ItemEffect[]> {
  const unit = await readUnit(name, host);
  const startup = (await readStartup(unit?.name ?? name, host)) ?? '';
  if (enabled && CANNOT_BE_ENABLED.includes(startup)) {
    throw refusal(`The unit '${unit?.name ?? name}' is ${startup}, so it cannot be enabled.`, "Leave 'enabled' out.");
  }
  if (!unit) return [];
  if (!withAlso && startup === 'indirect' && isIndirect(unit)) {
    throw refusal(`The unit '${unit.name}' has nothing to enable but the units of its 'Also='.`, "Leave 'also' out.");
  }

  const companions = withAlso
    ? [...(await readCompanionStates(unit, host))].filter(([, isEnabled]) => isEnabled !== enabled)
    : [];
  const units = [unit, ...companions.map(([companion]) => companion)];
  const [before, after] = [wordFor(!enabled), wordFor(enabled)];
  const items = units
    .filter((each) => each.name !== name)
    .map((each): ItemEffect => ({ kind: 'item', action: 'update', noun: NOUNS.unit, name: each.name, before, after }));

  const links = await listLinks(host);
  for (const each of units) {
    if (enabled) checkEnabling(each, links);
    else items.push(...(await planLostLinks(each, links, host)));
  }
  return items;
}

/** What `systemctl is-enabled` will say after the change. Nothing if that stays the same. */
export async function predictStartup({ name, enabled }: EnablementChange, host: Host): Promise<string | undefined> {
  const unit = await readUnit(name, host);
  if (!unit) return wordFor(enabled);
  if (unit.name !== name) return name.includes('@') ? wordFor(enabled) : undefined;
  if (isIndirect(unit)) return 'indirect';
  if (enabled) return 'enabled';
  const kept = (await listLinks(host)).filter(({ path }) => !path.includes('/') && !unit.aliases.includes(path));
  if (kept.some(({ path }) => path === name)) return 'linked';
  if (kept.some(({ target }) => posix.basename(target) === name)) return 'indirect';
  return unit.aliases.length + unit.startLinks.length === 0 ? 'static' : 'disabled';
}

/** Makes the links that `isKept` picks as they were before. Tells whether any had changed. */
async function restoreLinks(
  before: readonly UnitLink[],
  isKept: (link: UnitLink) => boolean,
  host: Host,
): Promise<boolean> {
  const now = await listLinks(host);
  const onlyIn = (some: readonly UnitLink[], others: readonly UnitLink[]) =>
    some.filter((link) => isKept(link) && !others.some(({ path }) => path === link.path));
  const [added, removed] = [onlyIn(now, before), onlyIn(before, now)];
  for (const { path } of added) await rm(await locateEntry(`${OWN_UNITS}/${path}`, host));
  for (const { path, target } of removed) {
    const location = await locateEntry(`${OWN_UNITS}/${path}`, host);
    await makeFolder(posix.dirname(location));
    await symlink(target, location);
  }
  return added.length + removed.length > 0;
}

/**
 * `systemctl disable` removes every link to a unit: an alias that someone made by hand, and even the link that puts a
 * linked unit in the search path. Those are put back, as are the links of `Also=` units that are to stay as they are.
 */
export async function changeEnablement({ name, enabled, withAlso }: EnablementChange, host: Host): Promise<void> {
  const unit = await readUnit(name, host);
  const verb = enabled ? 'enable' : 'disable';
  if (!unit) return runSystemctl([verb, name], host);

  const companions = await readCompanions(unit, host);
  const changing = withAlso ? [unit, ...companions] : [unit];
  const belongsTo = (link: UnitLink) => (each: Unit) => startsUnit(link, each) || each.aliases.includes(link.path);
  const isKept = (link: UnitLink): boolean =>
    !changing.some(belongsTo(link)) && (companions.some(belongsTo(link)) || (!enabled && !link.path.includes('/')));

  const folder = await systemFile(host, OWN_UNITS);
  await attempt(`change the links in '${folder}'`, async () => {
    await makeFolder(folder);
    await withFileLock(folder, host, async () => {
      const before = await listLinks(host);
      await runSystemctl([verb, unit.name], host);
      const wasRestored = await restoreLinks(before, isKept, host);
      if (wasRestored && (await readActivity(unit.name, host)) !== undefined)
        await runSystemctl(['daemon-reload'], host);
    });
  });
}
