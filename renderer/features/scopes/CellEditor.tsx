import { whyInvalid } from '#shared/document/parameter-check';
import { isSecureType } from '#shared/expression/parameter-type';
import { formatPath, isMap, type Value } from '#shared/value/value';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Popover from '@mui/material/Popover';
import { useId, useState } from 'react';
import { Mono, Muted, Row, Spacer } from '../../ui/components/layout';
import { focusControl, ValueControl } from '../../ui/parameters/ValueControl';
import { FieldProblems } from '../../ui/schema-form/FieldLayout';
import type { LayerRow } from './layer-rows';
import { editLayers, type SavedDocument } from './scope-actions';

export interface EditedCell {
  readonly anchor: HTMLElement;
  readonly layer: string;
  readonly row: LayerRow;
  readonly value: Value | undefined;
}

interface CellEditorProps extends EditedCell {
  readonly document: SavedDocument;
  readonly onClose: () => void;
}

/** Opens over a cell of the table. */
export function CellEditor({ document, anchor, layer, row: { path, parameter }, value, onClose }: CellEditorProps) {
  const id = useId();
  const isSecure = isSecureType(parameter.type);
  const [typed, setTyped] = useState(value === undefined && parameter.type === 'bool' ? false : value);
  const fault =
    typed === undefined || isSecure
      ? undefined
      : whyInvalid(typed, isMap(typed) ? { type: parameter.type } : parameter);
  const canSave = typed !== undefined && fault === undefined && !isSecure;
  const save = async (saved: Value | undefined): Promise<void> => {
    if (await editLayers(document, { layer, path: [...path], value: saved })) onClose();
  };

  return (
    <Popover
      open
      anchorEl={anchor}
      onClose={onClose}
      transitionDuration={0}
      slotProps={{ transition: { onEntered: focusControl } }}
    >
      <Box
        component="form"
        role="dialog"
        aria-label={`${formatPath(path)} in ${layer}`}
        sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 1, width: 320, p: 1.25 }}
        onSubmit={(event) => {
          event.preventDefault();
          if (canSave) void save(typed);
        }}
      >
        <Box sx={{ overflowWrap: 'anywhere' }}>
          <Mono sx={{ fontWeight: 600 }}>{formatPath(path)}</Mono> <Muted>in {layer}</Muted>
        </Box>
        {!isSecure && (
          <Row>
            <ValueControl
              parameter={parameter}
              name="Value"
              id={id}
              describedBy={`${id}-help`}
              value={typed}
              placeholder="Not set"
              invalid={fault !== undefined}
              onChange={setTyped}
            />
          </Row>
        )}
        <Box id={`${id}-help`} sx={{ '&:empty': { display: 'none' } }}>
          {isSecure && (
            <Muted>
              A secure value does not belong in a file. Store it under Secrets in Settings, and read it with secret().
            </Muted>
          )}
          {fault && <FieldProblems problems={[{ message: `It ${fault}.` }]} />}
        </Box>
        <Row sx={{ gap: 0.75 }}>
          {value !== undefined && <Button onClick={() => void save(undefined)}>Unset</Button>}
          <Spacer />
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="contained" disabled={!canSave}>
            Save
          </Button>
        </Row>
      </Box>
    </Popover>
  );
}
