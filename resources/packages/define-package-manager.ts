import { z } from 'zod';
import { isElevated } from '#platform/elevation';
import { differingProperties } from '#shared/run/diff';
import { strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import type { BuiltIn, Host } from '../kit/built-in';
import { defineBuiltIn, readInput, type TypeDescription } from '../kit/define-built-in';
import { key } from '../kit/property';
import { unavailable } from '../kit/provider';
import { whyNotUnderRoot } from '../kit/system-root';
import { whyMissing } from '../kit/tool';

export const UNATTENDED = { env: { NONINTERACTIVE: '1', DEBIAN_FRONTEND: 'noninteractive' } };

interface PackageManager extends TypeDescription {
  readonly tool: string;
  readonly needsRoot: boolean;
  readonly moreProperties?: () => z.ZodRawShape;
  readonly get: (name: string, host: Host) => Promise<object>;
  readonly set: (name: string, exists: boolean, host: Host) => Promise<unknown>;
  readonly list: (host: Host) => Promise<readonly object[]>;
}

/** Defines Apt or Brew. They share the state shapes of Microsoft's resources of the same names. */
export function definePackageManager(manager: PackageManager): BuiltIn {
  const model = once(() =>
    strictModel({
      packageName: key(z.string().regex(/^[^-]/, "must not be empty or start with '-'")).describe('The package.'),
      version: z.string().optional().describe('The installed version. A test compares it, but a set ignores it.'),
      ...manager.moreProperties?.(),
      _exist: z.boolean().default(true).describe('Whether it should be installed. False removes it.'),
    }),
  );
  const whyUnavailable = async (host: Host) => whyNotUnderRoot(host) ?? (await whyMissing(manager.tool, host));
  const available = async (host: Host): Promise<Host> => {
    const reason = await whyUnavailable(host);
    if (reason !== undefined) throw unavailable(manager.type, reason);
    return host;
  };
  const get: BuiltIn['get'] = async (input, host) =>
    toMap(await manager.get(readInput(model(), input).packageName, await available(host)));

  return defineBuiltIn({
    ...manager,
    version: '0.1.0',
    model,
    whyUnavailable,
    operations: {
      get: {},
      set: { implementsPretest: true, handlesExist: true },
      // The input is ignored, so it need not name a package.
      export: { schema: { embedded: new Map([['type', 'object']]) } },
    },
    get,
    async apply({ before }, input, host) {
      const { packageName, _exist } = readInput(model(), input);
      await manager.set(packageName, _exist, await available(host));
      const state = await get(input, host);
      return { state, changed: differingProperties(state, before) };
    },
    export: async (_input, host) => (await manager.list(await available(host))).map(toMap),
    needsElevation: async (_input, host) => manager.needsRoot && !(await isElevated(host)),
  });
}
