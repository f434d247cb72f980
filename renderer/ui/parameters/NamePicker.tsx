import Autocomplete, { createFilterOptions } from '@mui/material/Autocomplete';
import TextField from '@mui/material/TextField';
import { Detail, Truncated } from '../components/layout';

interface NamePickerProps {
  readonly label: string;
  readonly placeholder: string;
  readonly names: readonly string[];
  readonly value: string | undefined;
  readonly onChange: (name: string | undefined) => void;
  readonly detailOf?: (name: string) => string;
  /** Takes a name that is not on the list, too. */
  readonly free?: boolean;
  readonly disabled?: boolean;
  readonly width?: number | string;
}

/** Typing narrows a list of thousands down to what is drawn. */
const firstMatches = createFilterOptions<string>({ limit: 200 });

/** Chooses a node, a layer or a scope value. */
export function NamePicker({
  label,
  placeholder,
  names,
  value,
  onChange,
  detailOf,
  free,
  disabled,
  width = 180,
}: NamePickerProps) {
  const pick = (picked: string | null): void => {
    const name = picked?.trim() === '' ? undefined : picked?.trim();
    if (name !== value) onChange(name);
  };
  return (
    <Autocomplete
      options={names}
      value={value ?? null}
      freeSolo={free}
      autoHighlight={!free}
      disabled={disabled}
      filterOptions={firstMatches}
      onChange={(_, picked) => pick(picked)}
      renderOption={({ key, ...option }, name) => (
        <li key={key} {...option}>
          <Truncated sx={{ flex: 'none', maxWidth: '100%', mr: 1 }}>{name}</Truncated>
          <Detail sx={{ textAlign: 'right' }}>{detailOf?.(name)}</Detail>
        </li>
      )}
      renderInput={(field) => (
        <TextField
          {...field}
          placeholder={placeholder}
          onBlur={free ? ({ target }) => pick(target.value) : undefined}
          slotProps={{ ...field.slotProps, htmlInput: { ...field.slotProps.htmlInput, 'aria-label': label } }}
        />
      )}
      slotProps={{ popper: { placement: 'bottom-start', sx: { minWidth: detailOf ? 300 : 160 } } }}
      sx={{ width, minWidth: 0, '&& .MuiInputBase-root.MuiInputBase-root': { height: 26, py: 0, pl: 0 } }}
    />
  );
}
