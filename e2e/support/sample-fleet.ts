import { ReportStore } from '#main/fleet/reports/report-store';
import type { Folder } from '#testing/folder';
import { sampleFleet } from '#testing/reports';

const DOCUMENT = `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  root: { type: string }
resources:
  - name: Message of the day
    type: DscConsole/File
    properties:
      path: "[concat(parameters('root'), '/motd')]"
      content: "Welcome to {{ host }}\\n"
`;

const NODES = ['web-01', 'web-02'];

/** Writes the workspace `site` into the home. Its two hosts are folders of this machine, reached without SSH. */
export async function writeSite(home: Folder) {
  await home.write('site/dsc-console.yaml', 'formatVersion: 1\nscopes: [Environment, Role]\n');
  await home.write('site/site.dsc.yaml', DOCUMENT);
  await home.write('site/ansible.cfg', `[defaults]\nremote_tmp = ${home.path('tmp')}\nno_target_syslog = true\n`);
  const hosts = NODES.map((node) => `${node} ansible_connection=local ansible_python_interpreter=python3\n`);
  await home.write('site/inventory.ini', hosts.join(''));
  for (const node of NODES) await home.write(`site/Node/${node}/parameters.yaml`, `root: ${home.path(node)}`);
  return home.path('site');
}

/** Stores what a fleet's agents would have reported on the workspace's document. */
export async function addReports(home: Folder, nodes: number, instances: number) {
  const store = new ReportStore(home.path('site'), { env: { HOME: home.root }, log: () => undefined });
  for (const report of sampleFleet(nodes, instances)) await store.add(report);
}
