import { expect, test } from 'vitest';
import { isSecretName } from '../value/secret';
import { holdsCredential, withoutCredential } from './credentials';

test('a name is judged by its words', () => {
  const secret = ['API_TOKEN', 'smtpPass', 'db.pw', 'clientSecret', 'license-key'];
  const other = ['compass', 'author', 'keymap', 'bypass', 'PATH'];
  expect([...secret, ...other].filter(isSecretName)).toEqual(secret);
});

test('an address is a credential only if it has a password', () => {
  const secret = [
    'https://ida:pw@host/',
    'https://ida@corp:pw@host',
    'ida:pw@proxy:3128',
    'proxy=CORP\\ida:pw@10.0.0.1',
  ];
  const other = ['git@host:team/site.git', 'ssh://git@host:22/a', 'mailto:ida@host', 'nginx:1.25@sha256:4c0f', 'a:b'];
  expect([...secret, ...other].filter(holdsCredential)).toEqual(secret);
});

test.each([
  ['\tsmtpPass = one', '\tsmtpPass = <secureValue>'],
  ['  "db.password": "one",', '  "db.password": <secureValue>'],
  ['\thelper = "!f() { echo password=one; }; f"', '\thelper = <secureValue>'],
  ['[url "https://ida:one@host/"]', '<secureValue>'],
  ['ida:one@proxy:3128', '<secureValue>'],
  ['port = 5432', 'port = 5432'],
])('the line %j is shown as %j', (line, shown) => {
  expect(withoutCredential(line)).toBe(shown);
});
