import { expect, test } from 'vitest';
import { toMap } from '#shared/value/plain';
import { addInstance } from './new-instance';

const schema = toMap({
  required: ['user'],
  properties: { user: { type: 'string' }, id: { readOnly: true }, password: { 'x-sensitive': true } },
});
const known = { entry: { type: 'Example/Account', version: '1.2.0' }, schema };

function added(text, properties, more = {}) {
  const { edits, withheld } = addInstance(text, { known, properties: toMap(properties), ...more });
  const apply = (before, { range, text }) => before.slice(0, range.start) + text + before.slice(range.end);
  return { text: edits.reduceRight(apply, text), withheld };
}

test('an instance goes at the end under a name of its own, and the rest of the text stays', () => {
  const before = 'resources:\n  # The first\n  - {name: Account, type: Example/Account}\n';
  expect(added(before, { user: 'ada' }, { pinsVersion: true }).text).toBe(
    `${before}  - name: Account 2\n    type: Example/Account\n    requireVersion: =1.2.0\n    properties:\n      user: ada\n`,
  );
});

test('a secret, or the mask of one, never lands in the document', () => {
  const given = { user: 'ada', password: 'hunter2', url: 'db://<secureValue>@host', token: { secureString: 'abc' } };
  const { text, withheld } = added('resources:\n', given);
  expect(withheld).toEqual(['password', 'url', 'token']);
  expect(text).not.toMatch(/hunter2|secure|abc/);
});

test('what only the resource reports is left out, and text in brackets stays text', () => {
  const { text } = added('resources:\n', { user: '[main]', id: 7, _name: 'x', shell: null });
  expect(text).toMatch(/properties:\n +user: ['"]\[\[main\]['"]\n$/);
});
