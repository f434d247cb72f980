import { describe, expect } from 'vitest';
import { encodeText } from '#shared/text/encoding';
import { yamlDocument } from '#testing/authoring';
import { cli } from '#testing/cli';
import { manifest, printing, writeJson } from '#testing/manifests';
import { test } from '#testing/test';

describe('config lint', () => {
  test('holds an included file to the schema that its resource prints, and exits with 5', async ({ folder }) => {
    const schema = { command: printing({ properties: { port: { type: 'integer' } } }) };
    await writeJson(folder, 'site.dsc.resource.json', manifest('Web/Site', { get: printing({}), schema }));
    await folder.write('web/child.yaml', yamlDocument('\nresources: [{ type: Web/Site, properties: { port: many } }]'));
    const include = (file) =>
      `{ name: ${file}, type: Microsoft.DSC/Include, properties: { configurationFile: ${file} } }`;
    await folder.write(
      'web/top.yaml',
      yamlDocument(`\nresources:\n- ${include('child.yaml')}\n- ${include('gone.yaml')}`),
    );

    const { exitCode, stdout } = await cli(folder, ['config', 'lint', '-f', 'web/top.yaml']);

    expect(exitCode).toBe(5);
    expect(JSON.parse(stdout).diagnostics).toEqual([
      { severity: 'error', code: 'wrong-type', message: expect.stringContaining('child.yaml:2:'), line: 3, column: 85 },
      expect.objectContaining({ code: 'invalid-include', message: expect.stringContaining('gone.yaml'), line: 4 }),
    ]);
  });

  test('shows warnings on a terminal with their source line, and exits with 0', async ({ folder }) => {
    await folder.write('web.yaml', yamlDocument('\nresources: [{ type: Other/Machine }]'));
    const { exitCode, stdout } = await cli(folder, ['config', 'lint', '-f', 'web.yaml'], {
      columns: 100,
      env: { NO_COLOR: '1' },
    });
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^warning\[unknown-type\] web\.yaml:2:21: .*\n +2 \| resources.*0 errors, 1 warning\n$/s);
  });

  test("refuses with --portable an encoding that Microsoft's engine cannot read", async ({ folder }) => {
    await folder.write('web.yaml', encodeText({ text: yamlDocument('\nresources: []'), encoding: 'utf-16le' }));
    expect((await cli(folder, ['config', 'lint', '-f', 'web.yaml'])).stdout).toBe('{"diagnostics":[]}\n');
    expect((await cli(folder, ['config', 'lint', '-f', 'web.yaml', '--portable'])).exitCode).toBe(5);
  });
});

describe('config graph', () => {
  const DOCUMENT = yamlDocument(`
    resources:
      - { name: 'say "hi" <b>', type: Not/Here, typo: 1 }
      - name: group
        type: Microsoft.DSC/Group
        dependsOn: ['say "hi" <b>']
        properties: { resources: [{ name: inner, type: Not/Here }] }`);
  const graph = (folder, format) => cli(folder, ['config', 'graph', '-i', DOCUMENT, '-o', format]);

  test('gives the graph of a faulty document whose types are not installed', async ({ folder }) => {
    const { exitCode, stdout, stderr } = await graph(folder, 'json');
    expect([exitCode, stderr]).toEqual([0, expect.stringContaining("'typo'")]);
    expect(JSON.parse(stdout)).toEqual({
      nodes: [
        { id: 'resources[0]', name: 'say "hi" <b>', type: 'Not/Here' },
        { id: 'resources[1]', name: 'group', type: 'Microsoft.DSC/Group' },
        { id: 'resources[1].properties.resources[0]', name: 'inner', type: 'Not/Here', parent: 'resources[1]' },
      ],
      edges: [{ from: 'resources[0]', to: 'resources[1]' }],
    });
  });

  test('keeps names as text in DOT and in Mermaid', async ({ folder }) => {
    const [dot, mermaid] = [(await graph(folder, 'dot')).stdout, (await graph(folder, 'mermaid')).stdout];
    for (const line of ['n0 [label="say \\"hi\\" <b>\\nNot/Here"];', 'subgraph cluster_n1 {', 'n0 -> n1;'])
      expect(dot).toContain(line);
    for (const line of ['n0["say #34;hi#34; #60;b#62;<br>Not/Here"]', 'subgraph n1[', 'n0 --> n1'])
      expect(mermaid).toContain(line);
  });
});
