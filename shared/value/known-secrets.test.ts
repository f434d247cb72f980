import { execFileSync } from 'node:child_process';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { KnownSecrets } from './known-secrets';
import { toValue } from './plain';
import { REDACTED, Secret } from './secret';
import { markSecret, reveal } from './value';

function knownSecretsOf(...secrets) {
  const known = new KnownSecrets();
  for (const secret of secrets) known.remember([markSecret(toValue(secret))]);
  return known;
}

test('a secret that is logged, serialised or cloned by mistake gives nothing away', () => {
  const secret = new Secret('hunter2');
  const forms = [`${secret}`, JSON.stringify(secret), inspect(secret, { showHidden: true }), structuredClone(secret)];
  expect(inspect(forms)).not.toContain('hunter2');
});

test.each([
  ['each time that it appears', ['hunter2'], 'hunter2 and hunter2', `${REDACTED} and ${REDACTED}`],
  ['as text, not as a pattern', ['a.c(+'], 'a.c(+ abc(+', `${REDACTED} abc(+`],
  ['inside a JSON string', ['say "hi"'], String.raw`{"p":"say \"hi\""}`, `{"p":"${REDACTED}"}`],
  ['a line at a time', ['first line\r\nsecond line'], 'bad: second line', `bad: ${REDACTED}`],
  ['whole, when a shorter one starts it', ['pass', 'password'], 'password', REDACTED],
  ['when it is inside a secure object', [{ login: ['hunter2'] }], 'hunter2', REDACTED],
  ['when it is also a line of another', ['a "quoted" line\nmore', 'a "quoted" line'], 'a \\"quoted\\" line', REDACTED],
])('a secret is redacted %s', (_, secrets, text, expected) => {
  expect(knownSecretsOf(...secrets).redact(text)).toBe(expected);
});

test('an empty secret and plain values redact nothing', () => {
  const secrets = knownSecretsOf('');
  secrets.remember(toValue({ user: 'admin' }));
  expect(secrets.redact('admin')).toBe('admin');
});

test('redacting twice changes nothing, even when a secret is a part of the placeholder', () => {
  const secrets = knownSecretsOf('secure');
  expect(secrets.redact(secrets.redact('not secure'))).toBe(`not ${REDACTED}`);
});

test('a secret that is learnt later is redacted too', () => {
  const secrets = knownSecretsOf('first');
  expect(secrets.redact('first second')).toBe(`${REDACTED} second`);
  secrets.remember(new Secret('second'));
  expect(secrets.redact('first second')).toBe(`${REDACTED} ${REDACTED}`);
});

test('a state that repeats a secret shows the placeholder, and keeps its real text for expressions', () => {
  const secrets = knownSecretsOf('hunter2');
  const state = toValue({ url: 'db://admin:hunter2@db', port: 5432 });
  expect(secrets.redact(state)).toEqual(toValue({ url: `db://admin:${REDACTED}@db`, port: 5432 }));
  expect(reveal(secrets.markSecrets(state))).toEqual(state);
});

test('a secret as long as a key store, and two secrets that overlap, are redacted whole', () => {
  const store = 'MIIKcQIBAzCC'.repeat(10_000);
  const secrets = new KnownSecrets();
  secrets.remember([new Secret(store), new Secret('walnut'), new Secret('nutmeg')]);
  expect(secrets.redact(`a ${store} b walnutmeg c`)).toBe('a <secureValue> b <secureValue> c');
});

const AWKWARD = ` Zq7 it's "pä$$" \\n 50%41 & <Kx9>+/w4Tt `;

test.each([
  ['trimmed', 'printf %s "$1" | sed "s/^ *//; s/ *$//"'],
  ['split into words', 'set -f; printf "%s\\t" $1'],
  ['in capitals', 'printf %s "$1" | tr a-z A-Z'],
  ['quoted by the shell', 'printf %q "$1"'],
  ['quoted by the shell without a locale', 'LC_ALL=C; printf %q "$1"'],
  ['traced by the shell', 'exec 2>&1; PS4=; set -x; : "$1"'],
  ['in base64', 'printf %s "$1" | base64'],
  ['in base64 with a line end', 'printf "%s\\n" "$1" | base64 -w 20'],
  ['in hexadecimal', 'printf %s "$1" | od -An -v -tx1'],
])('a secret is redacted when a program prints it %s', (_, script) => {
  const printed = execFileSync('bash', ['-c', script, 'bash', AWKWARD], { encoding: 'utf8' });
  expect(knownSecretsOf(AWKWARD).redact(printed)).toMatch(/^\W*<secureValue>\W*$/);
});

test.each([
  ['as a part of a URL', encodeURIComponent(AWKWARD)],
  ['as a field of a form', new URLSearchParams({ '': AWKWARD }).toString()],
  ['as JSON inside JSON', JSON.stringify(JSON.stringify(AWKWARD))],
  ['as JSON in ASCII', JSON.stringify(AWKWARD).replace('ä', '\\u00e4').replace('<', '\\u003c').replace('/', '\\/')],
  ['as XML', AWKWARD.replace('&', '&amp;').replace('<', '&lt;').replaceAll('"', '&quot;').replace("'", '&#39;')],
])('a secret is redacted %s', (_, text) => {
  expect(knownSecretsOf(AWKWARD).redact(text)).not.toMatch(/Zq7|Kx9|w4Tt/);
});

test.each(['a:', 'ab:', 'abc:'])('a secret is redacted in the base64 of a login that starts with %s', (user) => {
  const shown = knownSecretsOf('Zq7-Kx9-w4Tt').redact(`Basic ${btoa(`${user}Zq7-Kx9-w4Tt`)}`);
  expect(shown).toMatch(/^Basic \w{3,6}<secureValue>[\w=]{0,3}$/);
});

test('the short last line of a key is redacted where it is quoted as a line, and nowhere else', () => {
  const secrets = knownSecretsOf('MIIEvQIBADANBgkqhkiG9w0BAQEFAASC\nend\n');
  expect(secrets.redact("'sh' exited with code 1: end")).toBe(`'sh' exited with code 1: ${REDACTED}`);
  expect(secrets.redact('at the end')).toBe('at the end');
});

test('a piece of a secret is redacted in a message, unless it is a plain word', () => {
  const secrets = knownSecretsOf('Server=database;Password=q8Zr41xT0pLmW2');
  expect(secrets.redact('database refused q8Zr41xT0p… and r41xT0pLmW2')).toBe(
    `database refused ${REDACTED}… and ${REDACTED}`,
  );
});

test('the ordinary lines of a secret file do not make other files secret', () => {
  const secrets = knownSecretsOf('#!/bin/sh\n[database]\nq8Zr-41xT-0pLm\n');
  expect(['#!/bin/sh\n[database]\n', 'x q8Zr-41xT-0pLm'].map((text) => secrets.appearIn(text))).toEqual([false, true]);
});

describe('a secret that is a common word', () => {
  const secrets = knownSecretsOf('postgres');

  test.each(['/var/lib/postgresql', "Cannot write '/home/postgres/.psqlrc'.", 'C:\\Users\\postgres', 'postgresql'])(
    'is left alone in %s',
    (text) => expect(secrets.redact(text)).toBe(text),
  );

  test.each(['the word postgres was refused', 'mysql -ppostgres', 'POSTGRES', btoa('postgres'), 'scott/postgres@db'])(
    'is redacted in the message %s',
    (text) => expect(secrets.redact(text)).toContain(REDACTED),
  );

  test('is redacted in data only where it is labelled as a secret', () => {
    const open = { owner: 'postgres', key: 'postgres', line: 'local all postgres peer', groups: ['postgres'] };
    expect(secrets.redact(toValue(open))).toEqual(toValue(open));
    expect(
      secrets.redact(toValue({ dbPassword: 'postgres', url: 'db://postgres:postgres@db', line: 'pw = "postgres"' })),
    ).toEqual(toValue({ dbPassword: REDACTED, url: `db://postgres:${REDACTED}@db`, line: `pw = "${REDACTED}"` }));
  });
});
