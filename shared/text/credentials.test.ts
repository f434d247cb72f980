import { expect, test } from 'vitest';
import { isSecretName } from '../value/secret';
import { holdsCredential, withoutCredential } from './credentials';

test('a name is judged by its words', () => {
  const secret = ['API_TOKEN', 'smtpPass', 'db.pw', 'clientSecret', 'license-key', 'SSHPASS', 'DB_PASS_PROD'];
  const other = ['compass', 'author', 'keymap', 'bypass', 'PATH', 'first_pass_only'];
  expect([...secret, ...other].filter(isSecretName)).toEqual(secret);
});

test('an address is a credential only if it has a password', () => {
  const secret = [
    'https://ida:pw@host/',
    'https://ida@corp:pw@host',
    'ida:pw@proxy:3128',
    'proxy=CORP\\ida:pw@10.0.0.1',
    'https://ida:p/w4@host/',
    'https://host/site.git?private_token=Zq7Kx9w4Tt',
  ];
  const other = [
    'git@host:team/site.git',
    'ssh://git@host:22/a',
    'mailto:ida@host',
    'nginx:1.25@sha256:4c0f',
    'a:b',
    'sip:ida@host',
    'jsr:std@1',
    'http://host:4873/@team/a',
    'http://host:80/a@2x.png',
    'https://host/?token=YOUR_TOKEN',
  ];
  expect([...secret, ...other].filter(holdsCredential)).toEqual(secret);
});

test.each([
  ['\tsmtpPass = one', '\tsmtpPass = <secureValue>'],
  ['  "db.password": "one",', '  "db.password": <secureValue>'],
  ['\thelper = "!f() { echo password=one; }; f"', '\thelper = <secureValue>'],
  ['[url "https://ida:one@host/"]', '<secureValue>'],
  ['ida:one@proxy:3128', '<secureValue>'],
  ['up = !curl -H "X-Auth: one" host', 'up = <secureValue>'],
  ['token_file = https://ida:one@host/', 'token_file = <secureValue>'],
  ['password=no-one', 'password=<secureValue>'],
  ['secret_key = /Zq7/Kx9w4Tt', 'secret_key = <secureValue>'],
  ['pin = 1234', 'pin = <secureValue>'],
  ['port = 5432', 'port = 5432'],
])('the line %j is shown as %j', (line, shown) => {
  expect(withoutCredential(line)).toBe(shown);
});

test.each([
  'password_encryption = md5',
  'token_ttl: 30',
  '  "maxTokens": 400,',
  'use_password=no',
  'auth = none',
  'ssl_key = /etc/ssl/site.key',
  'export PASSWORD_STORE_DIR=/srv/store',
])('the line %j is about a secret but holds none, and is shown', (line) => {
  expect(withoutCredential(line)).toBe(line);
});
