import { inspect } from 'node:util';
import { expect, test } from 'vitest';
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
  expect(secrets.redact(secrets.redact('insecure'))).toBe(`in${REDACTED}`);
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
