import { tryParseExpression } from '#shared/language/analysis/expression-locations';
import InsertIcon from '@mui/icons-material/PlaylistAdd';
import Box from '@mui/material/Box';
import { use, useRef, useState } from 'react';
import { matchesSearch } from '../components/format';
import { IconAction } from '../components/IconAction';
import { Mono } from '../components/layout';
import { SearchPopover } from '../components/SearchList';
import { truncated } from '../theme/tokens';
import type { ControlProps } from './control-props';
import { FieldProblems } from './FieldLayout';
import { Suggestions } from './form-context';
import { EXPRESSION } from './text-codecs';
import { TextControl } from './TextControl';

const INSERT = 'Insert a parameter, variable or result';

/** An input for the text between an expression's brackets, with a list of references to insert. */
export function ExpressionControl(props: ControlProps & { readonly autoFocus?: boolean }) {
  const { value, invalid, onChange } = props;
  const suggest = use(Suggestions);
  const box = useRef<HTMLTextAreaElement>(null);
  const [anchor, setAnchor] = useState<HTMLElement>();
  const [isFocused, setFocused] = useState(false);
  // Show syntax errors only after blur, as an expression is incomplete while it is being typed.
  const fault = typeof value === 'string' && !isFocused ? tryParseExpression(value).parseError : undefined;

  const insert = (suggestion: string): void => {
    const { value: text = '', selectionStart = 0, selectionEnd = 0 } = box.current ?? {};
    onChange(`[${text.slice(0, selectionStart)}${suggestion}${text.slice(selectionEnd)}]`);
  };
  const opener = (
    <IconAction label={INSERT} onClick={() => setAnchor(box.current ?? undefined)}>
      <InsertIcon />
    </IconAction>
  );
  return (
    <Box sx={{ flex: 1, minWidth: 0 }} onFocus={() => setFocused(true)} onBlur={() => setFocused(false)}>
      <TextControl
        {...props}
        inputRef={box}
        codec={EXPRESSION}
        invalid={invalid || fault !== undefined}
        action={opener}
      />
      {fault && <FieldProblems problems={[fault]} />}
      <SearchPopover
        label={INSERT}
        anchor={anchor}
        onClose={() => setAnchor(undefined)}
        find={(search) => suggest().filter((suggestion) => matchesSearch(search, suggestion))}
        keyOf={String}
        onPick={insert}
      >
        {(suggestion) => (
          <Mono title={suggestion} sx={truncated}>
            {suggestion}
          </Mono>
        )}
      </SearchPopover>
    </Box>
  );
}
