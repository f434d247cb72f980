import OutlinedInput, { type OutlinedInputProps } from '@mui/material/OutlinedInput';
import { useState, type KeyboardEvent } from 'react';

interface NameFieldProps extends Pick<OutlinedInputProps, 'sx' | 'inputRef' | 'autoFocus' | 'onFocus'> {
  readonly label: string;
  readonly name: string;
  readonly onRename: (name: string) => void;
}

/** A rename updates every reference, so it is committed on Enter or blur and not on each keystroke. */
export function NameField({ label, name, onRename, ...input }: NameFieldProps) {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    setTyped(undefined);
    const wanted = typed?.trim();
    if (wanted && wanted !== name) onRename(wanted);
  };
  const onKeyDown = ({ key, nativeEvent }: KeyboardEvent): void => {
    if (key === 'Enter' && !nativeEvent.isComposing) commit();
    if (key === 'Escape') setTyped(undefined);
  };
  return (
    <OutlinedInput
      {...input}
      value={typed ?? name}
      placeholder={label}
      inputProps={{ 'aria-label': label, 'data-saved': typed === undefined, title: name }}
      onChange={({ target }) => setTyped(target.value)}
      onKeyDown={onKeyDown}
      onBlur={commit}
    />
  );
}
