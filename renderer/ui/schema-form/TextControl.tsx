import type { Value } from '#shared/value/value';
import HideIcon from '@mui/icons-material/VisibilityOffOutlined';
import ShowIcon from '@mui/icons-material/VisibilityOutlined';
import Box from '@mui/material/Box';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useState, type KeyboardEvent, type ReactNode, type Ref } from 'react';
import { IconAction } from '../components/IconAction';
import { color, font, monospaced } from '../theme/tokens';
import type { ControlProps } from './control-props';
import { FieldProblems } from './FieldLayout';
import { EXPRESSION, type TextCodec } from './text-codecs';

interface TextControlProps extends ControlProps {
  readonly codec: TextCodec;
  readonly masked?: boolean;
  /** Enter starts a new line. Elsewhere that takes Shift+Enter, and Enter submits the form. */
  readonly multiline?: boolean;
  /** Offers the empty text, since emptying the box unsets the value. */
  readonly offersEmpty?: boolean;
  readonly autoFocus?: boolean;
  readonly inputRef?: Ref<HTMLTextAreaElement>;
  /** A button at the end of the box. */
  readonly action?: ReactNode;
}

/** The text being typed. It is discarded on blur, unless it does not parse. */
interface TypedText {
  readonly text: string;
  readonly fault?: string;
  /** The stored value as text. If that changes, as after an undo, the typed text is discarded. */
  readonly stored: string;
}

const areaStyle = {
  ...monospaced,
  height: 'auto',
  maxHeight: 240,
  lineHeight: '19px',
  resize: 'none',
  fieldSizing: 'content',
  '&::placeholder': { fontFamily: font.ui, fontSize: 12.5, WebkitTextSecurity: 'none' },
} as const;

const bracket = (text: '[' | ']') => (
  <Box
    aria-hidden
    sx={{
      ...monospaced,
      alignSelf: text === '[' ? 'flex-start' : 'flex-end',
      lineHeight: '27px',
      mx: -0.5,
      px: 1,
      color: color.syntaxExpression,
    }}
  >
    {text}
  </Box>
);

export function TextControl(props: TextControlProps) {
  const { name, id, describedBy, value, placeholder, invalid, onChange, codec, masked, multiline, offersEmpty } = props;
  const [lastTyped, setTyped] = useState<TypedText>();
  const [revealed, setRevealed] = useState(false);
  const show = (shown: Value | undefined): string => (shown === undefined || shown === null ? '' : codec.show(shown));
  const stored = show(value);
  const pending = lastTyped?.stored === stored ? lastTyped : undefined;
  const text = pending?.text ?? stored;
  const isExpression = codec === EXPRESSION;

  const type = (typed: string): void => {
    // A text area turns every line end into a line feed.
    const parsed =
      typed === ''
        ? { value: undefined }
        : codec.read(stored.includes('\r\n') ? typed.replaceAll('\n', '\r\n') : typed);
    setTyped({ text: typed, ...('fault' in parsed ? { ...parsed, stored } : { stored: show(parsed.value) }) });
    if ('value' in parsed) onChange(parsed.value, true);
  };
  const submitOnEnter = (event: KeyboardEvent<HTMLInputElement | HTMLTextAreaElement>): void => {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    if (multiline || text.includes('\n')) return;
    event.preventDefault();
    event.currentTarget.form?.requestSubmit();
  };

  return (
    <Box sx={{ flex: 1, minWidth: 0 }}>
      <OutlinedInput
        fullWidth
        id={id}
        autoFocus={props.autoFocus}
        inputRef={props.inputRef}
        inputComponent="textarea"
        value={text}
        placeholder={placeholder}
        error={invalid || pending?.fault !== undefined}
        onChange={({ target }) => type(target.value)}
        onKeyDown={submitOnEnter}
        onBlur={() => setTyped(pending?.fault === undefined ? undefined : pending)}
        inputProps={{ 'aria-label': name, 'aria-describedby': describedBy, type: undefined, rows: 1 }}
        startAdornment={isExpression && bracket('[')}
        endAdornment={
          <>
            {isExpression && bracket(']')}
            {props.action}
            {offersEmpty && value === undefined && (
              <IconAction className="on-demand" label={`Set ${name} to empty text`} onClick={() => onChange('')}>
                <Box sx={{ ...monospaced, lineHeight: '16px' }}>{"''"}</Box>
              </IconAction>
            )}
            {masked && (
              <IconAction label={`${revealed ? 'Hide' : 'Show'} ${name}`} onClick={() => setRevealed(!revealed)}>
                {revealed ? <HideIcon /> : <ShowIcon />}
              </IconAction>
            )}
          </>
        }
        sx={{
          px: 0.25,
          '& textarea': {
            ...areaStyle,
            px: 0.75,
            color: isExpression ? color.syntaxExpression : undefined,
            // Unlike a password box, this keeps the line ends of a pasted key or certificate.
            WebkitTextSecurity: masked && !revealed ? 'disc' : 'none',
          },
        }}
      />
      {pending?.fault !== undefined && (
        <FieldProblems problems={[{ message: pending.fault, hint: 'The last valid value still counts.' }]} />
      )}
    </Box>
  );
}
