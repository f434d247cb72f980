import { expect } from 'vitest';
import { sampleReport } from '#testing/reports';
import { serve, writeWorkspace } from '#testing/server';
import { test } from '#testing/test';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';

test("'name' is taken for 'id', and 'nodeId' for 'node'", async ({ folder, onTestFinished }) => {
  await writeWorkspace(folder);
  const server = await serve(folder);
  onTestFinished(async () => void (await server.stop()));
  for (const path of ['scope-types', 'scope-types/Canary/values', 'nodes']) {
    const answer = await server.call('POST', `/api/v1/${path}`, { body: { name: 'west' } });
    expect(answer, path).toMatchObject({ status: 201, body: { id: 'west' } });
  }
  for (const node of ['web01', 'web02']) {
    await server.call('POST', '/api/v1/reports', { body: formatJson(toValue(sampleReport(node))) });
  }
  expect((await server.call('GET', '/api/v1/reports?nodeId=web02')).body.items).toMatchObject([{ node: 'web02' }]);
});
