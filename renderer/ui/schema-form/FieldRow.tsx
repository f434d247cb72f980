import { isExpressionValue } from '#shared/expression/parse';
import { formatPath, isList, isMap, type Path, type Value, type ValueMap } from '#shared/value/value';
import AddIcon from '@mui/icons-material/Add';
import CloseIcon from '@mui/icons-material/Close';
import ExpressionIcon from '@mui/icons-material/DataArray';
import Button from '@mui/material/Button';
import { memo, useId, useMemo, useState } from 'react';
import { IconAction } from '../components/IconAction';
import { Row } from '../components/layout';
import { color } from '../theme/tokens';
import { AddProperty } from './AddProperty';
import { Control } from './Control';
import { ExpressionControl } from './ExpressionControl';
import { FieldGrid, FieldName, FieldProblems, Help, Nested } from './FieldLayout';
import { fieldOf, fieldsOf, type Field } from './fields';
import { FormContext, useForm } from './form-context';
import { blankOf, shapeFor } from './match-shape';
import { ShapePicker } from './ShapePicker';
import { acceptsExtraProperties, type Shape } from './shapes';
import { plainText } from './text-codecs';
import { useStableValue } from './use-stable-value';

// FieldRow, ObjectFields and ListItems render each other recursively, so they share a file.

interface FieldState {
  readonly shape: Shape;
  readonly isExpression: boolean;
  /** The user has just switched to an expression, and will want to type it. */
  readonly wantsFocus: boolean;
  readonly change: (value: Value | undefined, typed?: boolean) => void;
  readonly remove: () => void;
  readonly pickShape: (index: number) => void;
  readonly toggleExpression: () => void;
}

/** A row's local state: the shape that the user picked, and the value to restore when the expression toggle flips. */
function useField(field: Field, path: Path, value: Value | undefined): FieldState {
  const { schema, expressions, onChange } = useForm();
  const [picked, setPicked] = useState(-1);
  const [wantsExpression, setWantsExpression] = useState(false);
  const [stashed, setStashed] = useState<Value>();

  const isBlank = value === undefined || value === null || value === '';
  const isExpression = expressions && (isBlank ? wantsExpression : isExpressionValue(value));
  const shape = shapeFor(schema, field.shapes, isExpression ? undefined : value, field.shapes[picked]);
  const emit = (next: Value | undefined, typed?: boolean): void => onChange({ path, value: next, typed });
  const emptied = field.declared ? undefined : '';

  return {
    shape,
    isExpression,
    wantsFocus: wantsExpression && isBlank,
    change(next, typed) {
      // A half-typed value must not move the row to another control.
      setPicked(field.shapes.indexOf(shape));
      setWantsExpression(isExpression);
      if (next === undefined) emit(emptied, typed);
      else emit(next, typed);
    },
    remove: () => emit(undefined),
    pickShape(index) {
      const next = field.shapes[index];
      if (!next) return;
      setPicked(index);
      const needsValue = !field.declared || next.kind === 'object' || next.kind === 'array';
      emit(needsValue ? blankOf(schema, next) : undefined);
    },
    toggleExpression() {
      setWantsExpression(!isExpression);
      setStashed(value);
      const canRestore = stashed !== undefined && isExpressionValue(stashed) !== isExpression;
      emit(canRestore ? stashed : isExpression && !field.declared ? blankOf(schema, shape) : emptied);
    },
  };
}

interface PartProps<Held> {
  readonly path: Path;
  readonly value: Held;
  /** Everything inside a sensitive value is masked. */
  readonly sensitive: boolean;
}

function placeholderOf(field: Field, shape: Shape, value: Value | undefined): string {
  if (value === '') return shape.kind === 'string' || shape.kind === 'free' ? 'Empty text' : '';
  if (value === null) return field.required ? 'Required' : 'null';
  if (field.default !== undefined && !field.sensitive) return `Default: ${plainText(field.default)}`;
  return shape.kind === 'free' ? 'Not set. Takes YAML or JSON.' : 'Not set';
}

type RowProps = PartProps<Value | undefined> & { readonly field: Field };

const isSameRow = (a: RowProps, b: RowProps): boolean =>
  a.field === b.field &&
  a.value === b.value &&
  a.sensitive === b.sensitive &&
  formatPath(a.path) === formatPath(b.path);

const FieldRow = memo(function FieldRow({ field, path, value, sensitive }: RowProps) {
  const { expressions, problemsAt } = useForm();
  const { shape, isExpression, wantsFocus, change, remove, pickShape, toggleExpression } = useField(field, path, value);
  const id = useId();
  const name = formatPath(path);
  const found = problemsAt(path);
  // A new instance has a null in each property that is still to be filled in.
  const problems = value === null && field.required && found.length > 0 ? [{ message: 'It needs a value.' }] : found;
  const masked = sensitive || field.sensitive;
  const control = { name, id, describedBy: `${id}-help`, value, invalid: problems.length > 0, onChange: change };

  return (
    <>
      <FieldGrid depth={path.length - 1} data-item={typeof field.step === 'number'}>
        <FieldName field={field} controlId={id} isSet={value !== undefined} />
        <div>
          <Row sx={{ alignItems: 'flex-start', gap: 0.5, '& > button': { mt: 0.25 } }}>
            {!isExpression && field.shapes.length > 1 && (
              <ShapePicker name={name} shapes={field.shapes} current={shape} onPick={pickShape} />
            )}
            {isExpression ? (
              <ExpressionControl {...control} autoFocus={wantsFocus} placeholder="parameters('name')" />
            ) : (
              <Control
                {...control}
                field={field}
                shape={shape}
                masked={masked}
                placeholder={placeholderOf(field, shape, value)}
              />
            )}
            {expressions && (
              <IconAction
                label={`Use an expression for ${name}`}
                aria-pressed={isExpression}
                onClick={toggleExpression}
                sx={isExpression ? { color: color.syntaxExpression, background: color.selected } : undefined}
              >
                <ExpressionIcon />
              </IconAction>
            )}
            <IconAction
              label={`${field.declared ? 'Unset' : 'Remove'} ${name}`}
              onClick={remove}
              style={{ visibility: value === undefined ? 'hidden' : undefined }}
            >
              <CloseIcon />
            </IconAction>
          </Row>
          <div id={control.describedBy}>
            <FieldProblems problems={problems} />
            {field.description && <Help title={field.description}>{field.description}</Help>}
          </div>
        </div>
      </FieldGrid>
      {shape.kind === 'object' && isMap(value) && (
        <Nested role="group" aria-label={name}>
          <ObjectFields shape={shape} path={path} value={value} sensitive={masked} />
        </Nested>
      )}
      {shape.kind === 'array' && isList(value) && (
        <Nested role="group" aria-label={name}>
          <ListItems shape={shape} path={path} value={value} sensitive={masked} />
        </Nested>
      )}
    </>
  );
}, isSameRow);

export function ObjectFields({ shape, path, value, sensitive }: PartProps<ValueMap> & { readonly shape: Shape }) {
  const form = useForm();
  const { schema, onChange } = form;
  const names = useStableValue([...value.keys()], [...value.keys()].join('\n'));
  // Properties that were set when the form opened come first. Setting another later does not move its row.
  const [leading] = useState(names);
  const fields = useMemo(() => fieldsOf(schema, shape, names, leading), [schema, shape, names, leading]);
  const add = (name: string): void =>
    onChange({ path: [...path, name], value: blankOf(schema, fieldOf(schema, shape, name).shapes[0]) });
  return (
    <>
      {fields.map((field) => (
        <FormContext key={field.step} value={field.literal ? { ...form, expressions: false } : form}>
          <FieldRow
            field={field}
            path={[...path, field.step]}
            value={value.get(String(field.step))}
            sensitive={sensitive}
          />
        </FormContext>
      ))}
      {fields.length === 0 && (
        <Help>
          {acceptsExtraProperties(shape)
            ? 'The schema names no properties here, so add your own.'
            : 'There is nothing to set.'}
        </Help>
      )}
      {acceptsExtraProperties(shape) && (
        <AddProperty owner={formatPath(path)} isTaken={(name) => value.has(name)} onAdd={add} />
      )}
    </>
  );
}

function ListItems({ shape, path, value, sensitive }: PartProps<readonly Value[]> & { readonly shape: Shape }) {
  const { schema, onChange } = useForm();
  const add = (): void =>
    onChange({ path: [...path, value.length], value: blankOf(schema, fieldOf(schema, shape, value.length).shapes[0]) });
  return (
    <>
      {value.map((item, index) => (
        // The key includes the length, so that a row's local state is reset when items may have moved.
        <FieldRow
          key={`${index} of ${value.length}`}
          field={fieldOf(schema, shape, index)}
          path={[...path, index]}
          value={item}
          sensitive={sensitive}
        />
      ))}
      <Button
        aria-label={`Add an item to ${formatPath(path)}`}
        startIcon={<AddIcon />}
        onClick={add}
        sx={{ justifySelf: 'start' }}
      >
        Add an item
      </Button>
    </>
  );
}
