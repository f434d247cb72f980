import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { scopeValuesIn } from '#shared/fleet/totals';
import type { fleetCalls } from '#shared/ipc/fleet';
import { failure } from '#shared/problem/failure';
import { hasAnsible } from '../../../fleet/push/ansible';
import { push } from '../../../fleet/push/push';
import { openReportsFor, ReportStore } from '../../../fleet/reports/report-store';
import { exists } from '../../../workspace/files/exists';
import { ScopedFolder } from '../../../workspace/scopes/scoped-folder';
import { findWorkspaceRoot } from '../../../workspace/scopes/workspace-file';
import type { EngineHandlers } from '../session';

const NAMED_AS_INVENTORY = /^(?:.+[.-])?(?:inventory|hosts)(?:\.(?:ini|ya?ml))?$/i;

/** Ansible reads the ansible.cfg of its working folder: that of the workspace, or else the one beside the inventory. */
async function findAnsibleFolder(document: string, inventory: string): Promise<string> {
  const root = await findWorkspaceRoot(dirname(document));
  return (await exists(join(root, 'ansible.cfg'))) ? root : dirname(inventory);
}

export const fleetHandlers: EngineHandlers<typeof fleetCalls> = {
  hasAnsible: (_input, { context }) => hasAnsible(context),

  async lookAtFleetFolder({ path }, { context }) {
    const root = await findWorkspaceRoot(path);
    const documents = await new ReportStore(root, context).documents();
    const names = (await readdir(path)).filter((name) => NAMED_AS_INVENTORY.test(name)).sort();
    return { reported: documents.map((name) => join(root, name)), inventories: names.map((name) => join(path, name)) };
  },

  async readCompliance({ path }, { context, onLog }) {
    const warnings: string[] = [];
    onLog((level, text) => level === 'warn' && warnings.push(text));
    const { store, document } = await openReportsFor(path, context);
    // Show the reports even if the workspace file is invalid. A push reports that error.
    const folder = await ScopedFolder.open(dirname(path)).catch(() => undefined);
    const scopes = scopeValuesIn([...(folder?.workspace?.nodes.values() ?? [])]);
    return { grid: await store.grid(document), scopes, warnings };
  },

  async readNodeReport({ path, id }, { context }) {
    const report = await (await openReportsFor(path, context)).store.read(id);
    if (report) return report;
    throw failure('failed', 'The report is no longer kept.', { hint: 'Test the node again.' });
  },

  async forgetNode({ path, node }, { context }) {
    await (await openReportsFor(path, context)).store.forget(node);
  },

  async pushToFleet({ path, ...request }, { context, catalog, report }) {
    await push(
      {
        ...request,
        file: path,
        // Leave out the reports, which are too large for a whole fleet. The page requests the ones that it shows.
        onEvent: (event) => report(event.kind === 'nodeFinished' ? { ...event, report: undefined } : event),
      },
      await catalog({ refresh: true }),
      { ...context, cwd: await findAnsibleFolder(path, request.inventory) },
    );
  },
};
