import type { Section } from '#shared/language/edit/action';
import { unusedName } from '#shared/language/edit/new-instance';
import { toMap } from '#shared/value/plain';
import { valueAt, type Value, type ValueMap } from '#shared/value/value';
import AddIcon from '@mui/icons-material/Add';
import DeleteIcon from '@mui/icons-material/DeleteOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useState } from 'react';
import { editOrWarn } from '../../stores/editing/edit-queue';
import { warnAboutRenamedParameter } from '../../stores/parameters/rename-warning';
import { Chevron } from '../../ui/components/Chevron';
import { IconAction } from '../../ui/components/IconAction';
import { Detail } from '../../ui/components/layout';
import { SchemaForm } from '../../ui/schema-form/SchemaForm';
import { plainText } from '../../ui/schema-form/text-codecs';
import { monospaced } from '../../ui/theme/tokens';
import { changesOf, mapAt, type FormTarget } from './form-target';
import { EntryRow, FormSection, Hint } from './FormSection';
import { OUTPUT_SCHEMA, schemaOfParameter, VARIABLE_SCHEMA } from './model-schemas';
import { NameField } from './NameField';

interface Kind {
  readonly title: string;
  readonly noun: string;
  readonly hint: string;
  readonly blank: Value;
  readonly schemaOf: (entry: Value) => ValueMap;
  readonly summarize: (entry: Value) => (Value | undefined)[];
}

const isSecure = (entry: Value): boolean => /^secure/i.test(plainText(valueAt(entry, ['type']) ?? ''));
const typeAnd = (key: string) => (entry: Value) => [
  valueAt(entry, ['type']),
  isSecure(entry) ? undefined : valueAt(entry, [key]),
];

const KINDS: Record<Section, Kind> = {
  parameters: {
    title: 'Parameters',
    noun: 'parameter',
    hint: 'A parameter is a value that is supplied for each run, such as a port or a password.',
    blank: toMap({ type: 'string' }),
    schemaOf: (entry) => schemaOfParameter(valueAt(entry, ['type'])),
    summarize: typeAnd('defaultValue'),
  },
  variables: {
    title: 'Variables',
    noun: 'variable',
    hint: 'A variable gives a name to a value that several instances use.',
    blank: '',
    schemaOf: () => VARIABLE_SCHEMA,
    summarize: (entry) => [entry],
  },
  outputs: {
    title: 'Outputs',
    noun: 'output',
    hint: 'An output is a value to report after a run.',
    blank: toMap({ type: 'string', value: '' }),
    schemaOf: () => OUTPUT_SCHEMA,
    summarize: typeAnd('value'),
  },
};

const nameStyle = {
  flex: '0 1 190px',
  height: 24,
  '& input': monospaced,
  '&:not(:hover, .Mui-focused)': { background: 'none', '& fieldset': { border: 0 } },
};

interface EntryProps {
  readonly formTarget: FormTarget;
  readonly section: Section;
  readonly name: string;
}

function EntryForm({ formTarget, section, name }: EntryProps) {
  const entry = valueAt(formTarget.data, [section, name]) ?? null;
  const change = changesOf(formTarget, section, name);
  const form = { label: name, schema: KINDS[section].schemaOf(entry), expressions: true };
  if (section !== 'variables') return <SchemaForm {...form} value={mapAt(entry, [])} onChange={change} />;
  // A variable is a bare value, which the form shows as the one property of an object.
  return (
    <SchemaForm
      {...form}
      value={new Map([['value', entry]])}
      onChange={({ path, value, typed }) =>
        change({ path: path.slice(1), value: path.length > 1 ? value : (value ?? ''), typed })
      }
    />
  );
}

/** The parameters, the variables or the outputs of a document. One entry at a time is open. */
export function EntriesSection({ formTarget, section }: Omit<EntryProps, 'name'>) {
  const { title, noun, hint, blank, summarize } = KINDS[section];
  const entries = [...mapAt(formTarget.data, [section])];
  const [open, setOpen] = useState<{ readonly index: number; readonly isNew?: boolean }>();
  const set = (name: string, value: Value | undefined): void => changesOf(formTarget, section)({ path: [name], value });
  const add = (): void => {
    set(
      unusedName(noun, (name) => entries.some(([taken]) => taken === name), ''),
      blank,
    );
    setOpen({ index: entries.length, isNew: true });
  };
  const remove = (name: string): void => {
    set(name, undefined);
    setOpen(undefined);
  };
  const rename = async (entry: string, name: string, isNew = false): Promise<void> => {
    const { documentId, at } = formTarget;
    const isRenamed = await editOrWarn(documentId, { kind: 'renameEntry', at, section, entry, name });
    if (isRenamed && !isNew && section === 'parameters' && at.length === 0)
      warnAboutRenamedParameter(documentId, entry);
  };

  return (
    <FormSection title={title} action={<Button startIcon={<AddIcon />} onClick={add}>{`Add ${noun}`}</Button>}>
      {entries.length === 0 && <Hint>{hint}</Hint>}
      {entries.map(([name, entry], index) => {
        const isOpen = open?.index === index;
        const toggle = (): void => setOpen(isOpen ? undefined : { index });
        const summary = summarize(entry)
          .flatMap((part) => (part === undefined ? [] : plainText(part)))
          .join(' · ');
        // Keyed by position, so that a row keeps the focus when it is renamed.
        return (
          <div key={index}>
            <EntryRow sx={{ pl: 0.25, gap: 0.25 }}>
              <IconAction label={`Edit ${name}`} aria-expanded={isOpen} onClick={toggle}>
                <Chevron open={isOpen} />
              </IconAction>
              <NameField
                label={`Name of the ${noun}`}
                name={name}
                autoFocus={isOpen && open.isNew}
                onFocus={({ target }) => isOpen && open.isNew && target.select()}
                onRename={(next) => void rename(name, next, isOpen && open.isNew)}
                sx={nameStyle}
              />
              <Detail
                title={summary}
                onClick={toggle}
                sx={{ pl: 1, lineHeight: '28px', minHeight: 28, cursor: 'pointer' }}
              >
                {summary}
              </Detail>
              <IconAction label={`Delete ${name}`} onClick={() => remove(name)}>
                <DeleteIcon />
              </IconAction>
            </EntryRow>
            {isOpen && (
              <Box sx={{ py: 1.25, pl: 1.5 }}>
                <EntryForm formTarget={formTarget} section={section} name={name} />
              </Box>
            )}
          </div>
        );
      })}
    </FormSection>
  );
}
