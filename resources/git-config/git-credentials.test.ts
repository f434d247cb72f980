import { expect, test } from 'vitest';
import { hasCredentialInName, isCredential, isHarmless } from './git-credentials';

test.each([
  ['sendemail.smtppass', 'one'],
  ['sendemail.work.smtppass', 'one'],
  ['imap.pass', 'one'],
  ['credential.https://host.username', 'q7w4e9r2t5y8u1i3o6p0a4s7'],
  ['http.cookie', 'one'],
  ['github.oauth-token', 'one'],
  ['http.proxy', 'ida:o/ne@proxy:3128'],
  ['http.https://host/.extraheader', 'Cookie: session=one'],
  ['remote.origin.url', 'https://one@host/site.git'],
  ['credential.helper', '!f() { echo password=one; }; f'],
  ['credential.https://host.helper', "!printf '%s=%s\\n' password one"],
  ['credential.helper', 'vault --token one'],
  ['alias.ci', '!curl -su ida:one https://host/build'],
  ['alias.up', '!sshpass -p one git push'],
  ['alias.db', '!mysql -u ida -pone'],
  ['alias.pr', '!GH_TOKEN=one gh pr list'],
  ['core.sshcommand', 'sshpass -pone ssh'],
])('%s = %s is a credential', (name, value) => {
  expect([isCredential(name, value), isHarmless(name, value)]).toEqual([true, false]);
});

test.each([
  ['user.email', 'ida@example.com'],
  ['credential.https://host.username', 'build-agent-for-releases-2024'],
  ['user.signingkey', '4AEE18F83AFDEB23'],
  ['credential.helper', 'cache --timeout=3600'],
  ['core.askpass', ''],
  ['http.sslcertpasswordprotected', 'true'],
  ['url.git@host:.insteadof', 'https://host/'],
  ['remote.origin.fetch', '+refs/heads/*:refs/remotes/origin/*'],
  ['alias.pass', 'log --graph --format=%h:%s @{u}..'],
])('%s = %s is harmless', (name, value) => {
  expect([isCredential(name, value), isHarmless(name, value)]).toEqual([false, true]);
});

test('a script or the setting of an unknown tool is not known to be harmless', () => {
  expect([isHarmless('alias.go', '!deploy one'), isHarmless('jira.login', 'one')]).toEqual([false, false]);
});

test('a URL in a name is a credential if it signs in', () => {
  const secret = ['url.https://one@host/.insteadof', 'url.https://oauth2:one@host/.pushinsteadof'];
  const other = ['url.ssh://git@host/.insteadof', 'url.git@host:.insteadof', 'credential.https://ida@host.helper'];
  expect([...secret, ...other].filter(hasCredentialInName)).toEqual(secret);
});
