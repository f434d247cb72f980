import { nounOf } from '#shared/export/from-state';
import type { NewInstance } from '#shared/language/edit/action';
import { isTypeName, sameType } from '#shared/manifest/type-name';
import { useMemo } from 'react';
import { useKnownTypes } from '../stores/catalog/known-types';
import { listTypes, type ListedType } from '../stores/catalog/type-list';
import { matchesSearch } from '../ui/components/format';
import { Detail, Row, Truncated } from '../ui/components/layout';
import { SearchList } from '../ui/components/SearchList';
import { Tag } from '../ui/components/Tag';

export type TypeChoice = NewInstance['known'] & { readonly key: string; readonly description?: string };

/** A type name that is not installed here is offered too, as the document may be for another machine. */
function choicesFor(types: readonly ListedType[], search: string): TypeChoice[] {
  const rank = ({ entry: { type } }: TypeChoice): number => {
    const [noun, wanted] = [nounOf(type).toLowerCase(), search.toLowerCase()];
    return Number(noun === wanted) + Number(noun.startsWith(wanted)) + Number(matchesSearch(search, type));
  };
  const found = types
    .filter(({ versions: [{ entry }] }) => matchesSearch(search, entry.type, entry.description ?? '', ...entry.tags))
    .map(({ key, versions: [{ entry }] }) => ({ key, entry, description: entry.description }))
    .sort((a, b) => rank(b) - rank(a));
  const isUnlisted = isTypeName(search) && !found.some(({ entry }) => sameType(entry.type, search));
  const description = 'Not listed on this machine. Add it all the same.';
  return isUnlisted ? [...found, { key: search, entry: { type: search }, description }] : found;
}

interface TypeChoicesProps {
  readonly onPick: (choice: TypeChoice) => void;
  /** Makes the rows draggable. */
  readonly onDrag?: (choice: TypeChoice | undefined) => void;
}

export function TypeChoices({ onPick, onDrag }: TypeChoicesProps) {
  const { types } = useKnownTypes();
  const listed = useMemo(() => listTypes(types ?? []), [types]);
  return (
    <SearchList
      label="Search types to add"
      find={(search) => choicesFor(listed, search)}
      keyOf={({ key }) => key}
      rowHeight={42}
      onPick={onPick}
    >
      {(choice) => (
        <div
          draggable={onDrag !== undefined}
          onDragStart={() => onDrag?.(choice)}
          onDragEnd={() => onDrag?.(undefined)}
          title={`${choice.entry.type}\n${choice.description ?? ''}`}
          style={{ flex: 1, minWidth: 0, cursor: onDrag && 'grab' }}
        >
          <Row>
            <Truncated style={{ fontWeight: 500 }}>{choice.entry.type}</Truncated>
            {choice.entry.requireAdapter !== undefined && <Tag title={choice.entry.requireAdapter}>adapted</Tag>}
          </Row>
          <Detail style={{ display: 'block' }}>{choice.description}</Detail>
        </div>
      )}
    </SearchList>
  );
}
