import { equals, type Value } from '#shared/value/value';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import ToggleButton from '@mui/material/ToggleButton';
import ToggleButtonGroup from '@mui/material/ToggleButtonGroup';
import { Detail, Mono, Muted, Row } from '../components/layout';
import type { ControlProps } from './control-props';
import { plainText } from './text-codecs';

export function BooleanControl({ name, describedBy, value, placeholder, onChange }: ControlProps) {
  const isSet = typeof value === 'boolean';
  return (
    <Row sx={{ flex: 1, minHeight: 28 }}>
      <ToggleButtonGroup
        exclusive
        aria-label={name}
        aria-describedby={describedBy}
        value={isSet ? value : null}
        onChange={(_, chosen: boolean | null) => onChange(chosen ?? undefined)}
      >
        <ToggleButton value={true}>true</ToggleButton>
        <ToggleButton value={false}>false</ToggleButton>
      </ToggleButtonGroup>
      {!isSet && <Detail>{placeholder}</Detail>}
    </Row>
  );
}

export function ChoiceControl(props: ControlProps & { readonly options: readonly Value[] }) {
  const { name, id, describedBy, value, placeholder, invalid, onChange, options } = props;
  const isSet = value !== undefined && value !== null;
  const index = isSet ? options.findIndex((option) => equals(option, value)) : -1;
  return (
    <Select<number | ''>
      id={id}
      value={index < 0 ? '' : index}
      displayEmpty
      error={invalid}
      renderValue={() =>
        isSet ? <Mono>{plainText(value)}</Mono> : <Muted sx={{ fontSize: 12.5 }}>{placeholder}</Muted>
      }
      inputProps={{ 'aria-label': name, 'aria-describedby': describedBy }}
      onChange={({ target }) => onChange(options[Number(target.value)])}
      sx={{ flex: 1, minWidth: 0, height: 28 }}
    >
      {options.map((option, at) => (
        <MenuItem key={at} value={at}>
          <Mono>{plainText(option)}</Mono>
        </MenuItem>
      ))}
    </Select>
  );
}
