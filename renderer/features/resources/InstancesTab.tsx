import type { KnownType } from '#shared/language/analysis/known-type';
import { keyProperties } from '#shared/schema/keys';
import { formatCount } from '#shared/text/words';
import { EMPTY_MAP, isMap, type Value, type ValueMap } from '#shared/value/value';
import ListIcon from '@mui/icons-material/ManageSearch';
import RefreshIcon from '@mui/icons-material/Refresh';
import Button from '@mui/material/Button';
import { useMemo, useState } from 'react';
import { countOf, matchesSearch } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Pane, Scroll, Toolbar, Truncated } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { SearchField } from '../../ui/components/SearchField';
import { SelectList } from '../../ui/components/SelectList';
import { plainText } from '../../ui/schema-form/text-codecs';
import { Split } from '../../views/Split';
import { AddButton } from './AddButton';
import { useSchema } from './browser-store';
import { ResourceCallView } from './ResourceCallView';
import { StateTable } from './StateTable';
import { tryResource, useTypeState } from './trial-store';

interface Instance {
  readonly key: string;
  readonly name: string;
  readonly state: ValueMap;
  /** The whole state, for searching. */
  readonly text: string;
}

const keyOf = ({ key }: Instance): string => key;

/** Names each instance by its `_name`, its key properties, its `name`, or else its first string value. */
function instancesOf(states: readonly Value[], schema: ValueMap): Instance[] {
  const keys = keyProperties(schema);
  return states.filter(isMap).map((state, index) => {
    const texts = (names: readonly string[]): string[] =>
      names.flatMap((name) => (state.has(name) ? plainText(state.get(name) ?? null) : []));
    const name =
      texts(['_name']).join() ||
      texts(keys).join(' · ') ||
      texts(['name']).join() ||
      ([...state.values()].find((value) => typeof value === 'string') ?? `Instance ${index + 1}`);
    return { key: String(index), name, state, text: plainText(state) };
  });
}

interface InstanceListProps {
  readonly known: KnownType;
  readonly states: readonly Value[];
  readonly onRefresh: () => void;
}

function InstanceList({ known, states, onRefresh }: InstanceListProps) {
  const loaded = useSchema(known);
  const schema = (loaded.status === 'loaded' ? loaded.value : undefined) ?? EMPTY_MAP;
  const [search, setSearch] = useState('');
  const [selectedKey, setSelectedKey] = useState<string>();
  const all = useMemo(() => instancesOf(states, schema), [states, schema]);
  const shown = useMemo(() => all.filter(({ text }) => matchesSearch(search, text)), [all, search]);
  const selected = shown.find(({ key }) => key === selectedKey) ?? shown[0];
  const list = (
    <Pane sx={{ pt: 0.5 }}>
      <SelectList
        label="Instances"
        items={shown}
        keyOf={keyOf}
        selectedKey={selected?.key}
        onSelect={({ key }) => setSelectedKey(key)}
      >
        {({ name }) => <Truncated title={name}>{name}</Truncated>}
      </SelectList>
    </Pane>
  );

  return (
    <Pane>
      <Toolbar sx={{ px: 1.75 }}>
        <SearchField label="Search instances" value={search} onChange={setSearch} />
        <Detail role="status">
          {shown.length < all.length && `${formatCount(shown.length)} of `}
          {countOf(all.length, 'instance')}
        </Detail>
        <IconAction label="List the instances again" onClick={onRefresh}>
          <RefreshIcon />
        </IconAction>
        {/* An exporter lists instances of other types, not states of its own. */}
        {selected && known.entry.kind !== 'exporter' && (
          <AddButton label="Add this instance" known={known} name={selected.name} properties={selected.state} />
        )}
      </Toolbar>
      {selected ? (
        <Split id="instances" label="the list of instances" side="left" defaultSize="34%" pane={list}>
          <Scroll key={selected.key} tabIndex={0} role="region" aria-label={selected.name} sx={{ p: 1.5 }}>
            <StateTable reported={{ state: 'read', actual: selected.state, differing: [] }} />
          </Scroll>
        </Split>
      ) : (
        <EmptyView title={all.length > 0 ? 'No instance matches' : 'This machine has no instances of the type'} />
      )}
    </Pane>
  );
}

export function InstancesTab({ known }: { readonly known: KnownType }) {
  const { listing } = useTypeState(known.entry);
  const list = (): void => void tryResource(known.entry, 'export');
  if (!listing) {
    return (
      <EmptyView
        icon={<ListIcon />}
        title="See what this machine has"
        actions={
          <Button variant="contained" onClick={list}>
            List the instances
          </Button>
        }
      >
        The resource is asked for every instance that it can find. That changes nothing.
      </EmptyView>
    );
  }
  return (
    <ResourceCallView call={listing} onRetry={list}>
      {(trial) =>
        trial.operation === 'export' && <InstanceList known={known} states={trial.instances} onRefresh={list} />
      }
    </ResourceCallView>
  );
}
