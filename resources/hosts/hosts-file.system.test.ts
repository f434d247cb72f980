import { expect } from 'vitest';
import { BOM, inImage, runOnImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { hostEntry } from './host-entry';

const FILES = ['etc/hosts', 'etc/host.conf', 'etc/nsswitch.conf'];
const [IPV4, IPV6] = ['192.0.2.5', '2001:db8::5'];

const CASES = [
  [IPV4, '192.0.2.5 BOX\r\n'],
  [IPV4, '192.0.2.5\vweb\fbox#note'],
  [IPV4, '192.0.2.5\xc2\xa0box\n'],
  [IPV4, '192.0.2.05 box\n192.0.2.5 box.\n'],
  [IPV4, '192.0.2.1 box web\n192.0.2.2 box mail\n'],
  [IPV4, '192.0.2.1 web box\n192.0.2.5 box\n'],
  [IPV4, '192.0.2.5 box\n192.0.2.6 web box\n'],
  [IPV4, '192.0.2.1 web\r192.0.2.5 box\n'],
  [IPV4, `${BOM}192.0.2.5 box\n192.0.2.1 web\n`],
  [IPV4, `${BOM}192.0.2.1 box\n192.0.2.5 box\n`],
  [IPV6, '2001:0DB8::0:5 box\n192.0.2.1 box web\n'],
  [IPV6, '2001:db8::5%eth0 box\n'],
  [IPV6, '::1 web box\n2001:db8::5 box\n'],
];

async function addressesOf(folder, name: string, like: string) {
  const database = like.includes(':') ? 'ahostsv6' : 'ahostsv4';
  const answer = await runOnImage(folder, FILES, 'getent -A "$1" "$2"; true', database, name);
  return [...new Set(answer.match(/^\S+(?=\s+STREAM)/gm))];
}

async function imageWith(folder, hosts: string, multi: string) {
  const image = inImage(hostEntry, folder);
  await image.write('etc/hosts', hosts);
  await image.write('etc/host.conf', `multi ${multi}\n`);
  await image.write('etc/nsswitch.conf', 'hosts: files\n');
  return image;
}

const asRoot = test.runIf(process.getuid() === 0);

asRoot.for(CASES.flatMap((each) => ['on', 'off'].map((multi) => [...each, multi])))(
  'a test agrees with getent, and a set changes only its name: %s in %j with multi %s',
  async ([address, hosts, multi], { folder }) => {
    const image = await imageWith(folder, hosts, multi);
    const neighbours = async () => [
      await addressesOf(folder, 'web', address),
      await addressesOf(folder, 'mail', address),
    ];
    const before = await neighbours();
    expect(await image.passes({ name: 'box', address })).toBe(
      String(await addressesOf(folder, 'box', address)) === address,
    );
    await image.set({ name: 'box', address });
    expect(await addressesOf(folder, 'box', address)).toEqual([address]);
    await image.set({ name: 'box', _exist: false });
    expect(await addressesOf(folder, 'box', address)).toEqual([]);
    expect(await neighbours()).toEqual(before);
  },
);

asRoot.for(['::1', '::ffff:192.0.2.1'])('an earlier line of %s shadows an IPv4 entry', async (earlier, { folder }) => {
  const image = await imageWith(folder, `${earlier} box\n${IPV4} box\n`, 'off');
  expect(await addressesOf(folder, 'box', IPV4)).not.toEqual([IPV4]);
  await image.set({ name: 'box', address: IPV4 });
  expect(await addressesOf(folder, 'box', IPV4)).toEqual([IPV4]);
  expect(await runOnImage(folder, FILES, 'getent hosts box')).toContain(earlier);
});
