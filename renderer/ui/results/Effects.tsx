import { describeItem, describePath, ITEM_NOTES, notesOnPath } from '#shared/render/plan-notes';
import type { ItemEffect } from '#shared/run/change';
import type { EffectSummary, PathSummary } from '#shared/run/events';
import { capitalized } from '#shared/text/words';
import { styled } from '@mui/material/styles';
import { Frame } from '../components/PropertyTable';
import { TextDiff } from '../components/TextDiff';
import { color, hairline, monospaced } from '../theme/tokens';

const SIGNS = { create: '+', update: '~', delete: '−' };

const Effect = styled('div')({
  lineHeight: '19px',
  '& + &': { borderTop: hairline },
  '& > p': { margin: 0, padding: '3px 8px', overflowWrap: 'anywhere' },
  '& > p:first-of-type': { background: color.chrome },
  '&[data-action=delete] > p:first-of-type': { background: color.dangerTint },
  '& > * + *': { borderTop: hairline },
  '& code': monospaced,
  '& small': { color: color.muted, fontSize: 12 },
  '& ul': {
    ...monospaced,
    maxHeight: 196,
    overflowY: 'auto',
    margin: 0,
    padding: '3px 8px',
    listStyle: 'none',
    lineHeight: '19px',
    overflowWrap: 'anywhere',
    background: color.dangerTint,
  },
});

function PathEffect({ effect }: { readonly effect: PathSummary }) {
  const { action, path, diff, entries = [] } = effect;
  return (
    <Effect role="figure" aria-label={path}>
      <p>
        <code>
          {SIGNS[action]} {path}
        </code>{' '}
        <small>{describePath(effect)}</small>
      </p>
      {diff && <TextDiff lines={diff} />}
      {entries.length > 0 && (
        <ul aria-label="Removed with it" tabIndex={0}>
          {entries.map((entry, index) => (
            <li key={index}>− {entry}</li>
          ))}
        </ul>
      )}
      {notesOnPath(effect, Infinity).map((note) => (
        <p key={note}>
          <small>{capitalized(note)}.</small>
        </p>
      ))}
    </Effect>
  );
}

function Item({ effect }: { readonly effect: ItemEffect }) {
  return (
    <Effect data-action={effect.action}>
      <p>
        <code>
          {SIGNS[effect.action]} {describeItem(effect)}
        </code>{' '}
        <small>{ITEM_NOTES[effect.action]}</small>
      </p>
    </Effect>
  );
}

/** What a change touches beyond its properties: the diff of a file, the folders it makes, all that a removal takes. */
export function Effects({ effects }: { readonly effects: readonly EffectSummary[] }) {
  return (
    <Frame>
      {effects.map((effect, index) =>
        effect.kind === 'message' ? (
          <Effect key={index}>
            <p>{effect.text}</p>
          </Effect>
        ) : effect.kind === 'item' ? (
          <Item key={index} effect={effect} />
        ) : (
          <PathEffect key={index} effect={effect} />
        ),
      )}
    </Frame>
  );
}
