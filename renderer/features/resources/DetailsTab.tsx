import type { KnownType } from '#shared/language/analysis/known-type';
import type { Capability } from '#shared/manifest/capabilities';
import type { ResourceEntry } from '#shared/manifest/entry';
import { styled } from '@mui/material/styles';
import { Fragment, type ReactNode } from 'react';
import { Mono, Row, Scroll } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { color } from '../../ui/theme/tokens';
import { PathText } from '../../views/PathText';

const MEANINGS: Partial<Record<string, string>> = {
  get: 'Reads the state of an instance.',
  set: 'Changes an instance.',
  setHandlesExist: 'Removes an instance as a part of set.',
  setWhatIf: 'Says what a change would do, so a preview is exact.',
  test: 'Judges for itself whether an instance matches.',
  delete: 'Removes an instance.',
  deleteWhatIf: 'Says what a removal would do.',
  export: 'Lists the instances on this machine.',
  resolve: 'Gives the configuration that it stands for.',
} satisfies Record<Capability, string>;

const Terms = styled('dl')({
  display: 'grid',
  gridTemplateColumns: 'max-content minmax(0, 1fr)',
  alignItems: 'baseline',
  gap: '12px 28px',
  margin: 0,
  overflowWrap: 'anywhere',
  '& dt': { color: color.muted },
  '& dd': { margin: 0 },
  '& dl': { gap: '2px 16px', '& dt': { color: color.text } },
});

type Term = readonly [name: string, meaning: ReactNode];

const termsOf = (terms: readonly Term[], Name: typeof Mono | typeof Fragment = Mono): ReactNode =>
  terms.length > 0 && (
    <Terms>
      {terms.map(([name, meaning]) => (
        <Fragment key={name}>
          <dt>
            <Name>{name}</Name>
          </dt>
          <dd>{meaning}</dd>
        </Fragment>
      ))}
    </Terms>
  );

const placeOf = ({ implementation, path }: ResourceEntry): ReactNode =>
  implementation === 'built-in' || implementation === 'engine' ? 'Built into DSC Console' : <PathText path={path} />;

export function DetailsTab({
  entry,
  versions,
}: {
  readonly entry: ResourceEntry;
  readonly versions: readonly KnownType[];
}) {
  const facts: Term[] = [
    ['Kind', entry.kind],
    [entry.implementation === 'adapted' ? 'Path' : 'Manifest', placeOf(entry)],
    ['Adapter', entry.requireAdapter],
    ['Author', entry.author],
    [
      'Versions',
      versions.length > 1 ? termsOf(versions.map((each) => [each.entry.version, placeOf(each.entry)])) : entry.version,
    ],
    ['Capabilities', termsOf(entry.capabilities.map((name) => [name, MEANINGS[name]]))],
    ['Exit codes', termsOf([...(entry.manifest?.exitCodes ?? [])])],
    [
      'Tags',
      entry.tags.length > 0 && (
        <Row sx={{ flexWrap: 'wrap', gap: 0.5 }}>
          {[...new Set(entry.tags)].map((tag) => (
            <Tag key={tag}>{tag}</Tag>
          ))}
        </Row>
      ),
    ],
  ];
  return (
    <Scroll tabIndex={0} role="region" aria-label="Details" sx={{ p: 1.75 }}>
      {termsOf(
        facts.filter(([, meaning]) => Boolean(meaning)),
        Fragment,
      )}
    </Scroll>
  );
}
