import { z } from 'zod';
import { describeOs } from '#platform/os-info';
import { differingProperties } from '#shared/run/diff';
import { numeric, strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { withEntry, type Value, type ValueMap } from '#shared/value/value';
import { defineBuiltIn, readInput } from '../kit/define-built-in';
import { readOnly } from '../kit/property';

const model = once(() =>
  strictModel({
    family: z.enum(['Linux', 'macOS', 'Windows']).optional().describe('Any Unix but macOS counts as Linux.'),
    version: z.string().optional().describe("The product's version. A test may start it with >, >=, <, <= or =."),
    edition: z.string().optional().describe('The edition of Windows.'),
    codename: z.string().optional().describe("The Linux distribution's name for this release."),
    bitness: numeric(z.literal([32, 64]))
      .optional()
      .describe('Whether the system is a 32-bit or a 64-bit one.'),
    architecture: z.string().optional().describe('The processor, as `uname -m` names it.'),
    $id: readOnly(z.string()).describe('An identifier of the instance.'),
    _name: readOnly(z.string()).describe('The name of the instance in an export.'),
    _inDesiredState: readOnly(z.boolean()).describe('The verdict of a test.'),
  }),
);

function compareVersions(left: string, right: string): number {
  const [a = [], b = []] = [left, right].map((text) => text.split('.').map((part) => parseInt(part, 10) || 0));
  const steps = Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) - (b[i] ?? 0));
  return steps.find((step) => step !== 0) ?? 0;
}

function meets(actual: string, requirement: string): boolean {
  const [, operator = '=', version = requirement] = /^([<>]=?|=) *(\d.*)$/.exec(requirement) ?? [];
  if (operator === '=') return actual === version;
  const order = compareVersions(actual, version);
  return order === 0 ? operator.endsWith('=') : order > 0 === operator.startsWith('>');
}

function holds(name: string, wanted: Value, actual: Value | undefined): boolean {
  if (actual === undefined || wanted === null) return true;
  if (name === 'version' && typeof actual === 'string' && typeof wanted === 'string') return meets(actual, wanted);
  return typeof wanted === 'number' ? wanted === Number(actual) : wanted === actual;
}

function readState(input: ValueMap | undefined): Promise<ValueMap> {
  readInput(model(), input);
  return describeOs();
}

export const osInfo = defineBuiltIn({
  type: 'Microsoft/OSInfo',
  version: '0.1.0',
  description: 'Reports the operating system, or tests that it is the expected one.',
  tags: ['os', 'linux', 'windows', 'macos'],
  remarks: ['It cannot be set. To make a set depend on the system, put it in a `Microsoft.DSC/Assertion`.'],
  examples: [{ title: 'Require a 64-bit system', properties: { bitness: 64 } }],
  exporting: { when: 'byName' },
  model,
  operations: { get: {}, test: { return: 'state' }, export: {} },
  get: readState,
  async test(input) {
    const state = await readState(input);
    const inDesiredState = [...input].every(([name, wanted]) => holds(name, wanted, state.get(name)));
    // As in Microsoft's engine, a version requirement that is met is still listed as differing.
    const differing = differingProperties(input, state);
    return { state: withEntry(state, '_inDesiredState', inDesiredState), differing, inDesiredState };
  },
  async export(input) {
    const state = await readState(input);
    const words = ['family', 'version', 'architecture'].map((name) => state.get(name));
    return [withEntry(state, '_name', words.filter((word) => typeof word === 'string').join(' '))];
  },
});
