import { expect, test } from 'vitest';
import { readTree } from '../../text/edit/read-tree';
import { applyEdits } from '../../text/edit/text-edits';
import { toMap } from '../../value/plain';
import { actualValues } from './actual-values';
import { addInstance } from './new-instance';

const schema = toMap({
  required: ['user'],
  properties: { user: { type: 'string' }, id: { readOnly: true }, password: { 'x-sensitive': true } },
});
const known = { entry: { type: 'Example/Account', version: '1.2.0' }, schema };

function added(text, properties, more = {}) {
  const { edits, withheld } = addInstance(readTree(text), { known, properties: toMap(properties), ...more });
  return { text: applyEdits(text, edits), withheld };
}

test('an instance goes at the end under a name of its own, and the rest of the text stays', () => {
  const before = 'resources:\n  # The first\n  - {name: Account, type: Example/Account}\n';
  expect(added(before, { user: 'ada' }, { pinsVersion: true }).text).toBe(
    `${before}  - name: Account 2\n    type: Example/Account\n    requireVersion: =1.2.0\n    properties:\n      user: ada\n`,
  );
});

test('a secret or its placeholder is never written into the document', () => {
  const given = { user: 'ada', password: 'hunter2', url: 'db://<secureValue>@host', token: { secureString: 'abc' } };
  const { text, withheld } = added('resources:\n', given);
  expect(withheld).toEqual(['password', 'url', 'token']);
  expect(text).not.toMatch(/hunter2|secure|abc/);
});

test('what only the resource reports is left out, and text in brackets stays text', () => {
  const { text } = added('resources:\n', { user: '[main]', id: 7, _name: 'x', shell: null });
  expect(text).toMatch(/properties:\n +user: ['"]\[\[main\]['"]\n$/);
});

test('actual values leave expressions, secrets and defaults alone, and add nothing that the schema would refuse', () => {
  const file = toMap({
    properties: { mode: { default: '0644' }, token: { 'x-sensitive': true } },
    not: { required: ['source', 'content'] },
  });
  const written = toMap({ path: "[parameters('path')]", source: '/a', owner: 'ada' });
  const state = toMap({ path: '/etc/x', content: 'x', mode: '0644', owner: 'root', group: '[g]', token: 'abc' });
  expect(actualValues(written, state, file)).toEqual({
    properties: toMap({ owner: 'root', group: '[[g]' }),
    kept: ['path'],
    withheld: ['token'],
  });
});
