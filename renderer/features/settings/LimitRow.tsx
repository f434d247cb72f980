import Box from '@mui/material/Box';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useId, useState } from 'react';
import { Muted } from '../../ui/components/layout';
import { runInBackground } from '../../ui/components/Toasts';
import { color } from '../../ui/theme/tokens';
import { SettingRow } from './Section';

interface LimitRowProps {
  readonly title: string;
  readonly detail: string;
  readonly minimum: number;
  readonly stored: number;
  readonly save: (limit: number) => Promise<unknown>;
}

/** A whole number, saved on Enter and on leaving the field. */
export function LimitRow({ title, detail, minimum, stored, save }: LimitRowProps) {
  const id = useId();
  const [text, setText] = useState(String(stored));
  const isValid = /^\d{1,9}$/.test(text) && Number(text) >= minimum;
  const saveIfValid = (): void => {
    if (isValid) runInBackground('The limit could not be saved', () => save(Number(text)));
  };
  return (
    <SettingRow>
      <Box sx={{ flex: 1, display: 'grid' }}>
        <label htmlFor={id}>{title}</label>
        <Muted role="status" style={{ fontSize: 12, color: isValid ? undefined : color.danger }}>
          {isValid ? detail : `Give a whole number of ${minimum} or more.`}
        </Muted>
      </Box>
      <OutlinedInput
        id={id}
        value={text}
        error={!isValid}
        inputProps={{ inputMode: 'numeric' }}
        onChange={({ target }) => setText(target.value.trim())}
        onBlur={saveIfValid}
        onKeyDown={({ key }) => {
          if (key === 'Enter') saveIfValid();
        }}
        sx={{ width: 96, '& input': { textAlign: 'right' } }}
      />
    </SettingRow>
  );
}
