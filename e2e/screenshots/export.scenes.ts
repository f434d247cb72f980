import { chmod } from 'node:fs/promises';
import { freshSystem } from '#testing/system-root';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const SET_UP_BY_HAND = {
  'etc/passwd': [
    'root:x:0:0:root:/root:/bin/bash',
    'www-data:x:33:33:www-data:/var/www:/usr/sbin/nologin',
    'deploy:x:1001:2000:Deployments:/srv/deploy:/bin/bash',
    'backup-agent:x:1002:1002:Nightly backups:/srv/backup:/bin/sh\n',
  ].join('\n'),
  'etc/group': 'root:x:0:\nsudo:x:27:deploy\nwww-data:x:33:\nbackup-agent:x:1002:\nweb:x:2000:\n',
  'etc/hosts': '127.0.0.1 localhost\n192.0.2.10 db.example.com db\n192.0.2.11 cache.example.com cache\n',
  'etc/environment': 'LANG=en_GB.UTF-8\nAPI_TOKEN=not-a-real-token\n',
  'etc/localtime': 'TZif2',
  'etc/timezone': 'Europe/Paris\n',
  'etc/cron.d/dsc-console': '# DSC job: backup\n30 2 * * * backup-agent /opt/backup --quiet\n',
};

const app = sharedApp(async (home) => {
  // An export withholds the files of a private folder.
  await chmod(home.root, 0o755);
  await home.write('site/site.conf', '[server]\nlisten = 8080\n');
  await home.write('site/public/robots.txt', 'User-agent: *\nDisallow: /drafts/\n');
  return { env: { DSC_SYSTEM_ROOT: await freshSystem(home, 'system', SET_UP_BY_HAND) } };
});

test('export', async () => {
  const { page } = app();
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('textbox', { name: 'Add a path' }).fill('~/site');
  await page.getByRole('button', { name: 'Export this machine' }).click();
  await expect(page.getByText('The document matches this machine')).toBeVisible();
  await expect(page.locator('.monaco-editor')).toContainText('resources');
  await capture(app(), 'export');
});
