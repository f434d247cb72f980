import { expect, test } from 'vitest';
import { rowLayout } from '../../ui/outline/row-layout';
import { graphSvg } from './graph-svg';

const node = (id, name, children = []) => ({ id, name, type: 'T/Thing', children });

test('a saved graph has every instance as text, and markup in a name stays text', () => {
  const outline = {
    nodes: [node('a', '<script>&'), node('g', 'Group', [node('g.b', 'Inner')])],
    edges: [{ from: 'a', to: 'g', implied: true }],
  };
  const svg = graphSvg('web', outline, rowLayout(outline));
  expect(svg).toContain('>&lt;script&gt;&amp;</text>');
  expect(svg).toContain('>Inner</text>');
  expect(svg).toContain('stroke-dasharray');
  expect(svg).not.toMatch(/<script|var\(|NaN/);
});
