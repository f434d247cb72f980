import { expect, test } from 'vitest';
import type { InstanceView } from '../../run/run-view';
import { applyEdits } from '../../text/edit/text-edits';
import { toMap } from '../../value/plain';
import { acceptActual } from './accept-actual';

const text = `resources:
  - name: Site
    properties:
      title: plain # stays
      port: "[parameters('port')]"
      limits: { files: 1, user: "[variables('user')]" }
`;

function accepted(property: string, desired: unknown, actual: unknown, keys: Partial<InstanceView> = {}) {
  const states = { desired: toMap({ [property]: desired }), actual: toMap({ [property]: actual }) };
  const outcome = {
    state: 'differs' as const,
    seconds: 0,
    differing: [property],
    restarts: [],
    problems: [],
    ...states,
  };
  const place = { file: 'site.yaml', path: ['resources', 0], dependsOn: [], children: [] };
  const instance = { key: 'k', name: 'Site', type: 'A/B', state: outcome.state, outcome, ...place, ...keys };
  return applyEdits(text, acceptActual({ file: 'site.yaml', text }, instance, property));
}

test('a value that looks like an expression is written as text, and the comment stays', () => {
  expect(accepted('title', 'plain', '[draft]')).toBe(text.replace('plain', '"[[draft]"'));
});

test('of an object, only the part that differs is changed', () => {
  const actual = { files: 2, user: 'web', unmanaged: true };
  expect(accepted('limits', { files: 1, user: 'web' }, actual)).toBe(text.replace('files: 1', 'files: 2'));
});

test.each([
  ['worked out by an expression', () => accepted('port', 80, 81)],
  ['is a secret', () => accepted('title', 'plain', 'a <secureValue>')],
  ['is a secret', () => accepted('title', '<secureValue>', '<secureValue>')],
  ['has no value', () => accepted('title', 'plain', undefined)],
  ['written in base.yaml', () => accepted('title', 'plain', 'x', { file: 'base.yaml' })],
  ['member of a loop', () => accepted('title', 'plain', 'x', { copyIndex: 0 })],
])('nothing is written, and the reason says: %s', (reason, attempt) => {
  expect(attempt).toThrow(reason);
});
