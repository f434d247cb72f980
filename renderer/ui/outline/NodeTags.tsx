import type { OutlineNode } from '#shared/language/analysis/outline';
import LoopIcon from '@mui/icons-material/Repeat';
import { Tag } from '../components/Tag';

const CONDITIONS = {
  on: { word: 'if', title: 'Its condition holds' },
  off: { word: 'off', title: 'Its condition does not hold' },
  unknown: { word: 'if', title: 'Its condition is decided in a run' },
};

/** Marks a loop and a condition, in the outline and the graph alike. */
export function NodeTags({ node: { loop, condition } }: { readonly node: OutlineNode }) {
  return (
    <>
      {loop && (
        <Tag title={loop.count === undefined ? 'A loop' : `A loop of ${loop.count}`}>
          <LoopIcon />
          {loop.count}
        </Tag>
      )}
      {condition && <Tag title={CONDITIONS[condition].title}>{CONDITIONS[condition].word}</Tag>}
    </>
  );
}
