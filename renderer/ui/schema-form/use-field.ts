import { isExpressionValue } from '#shared/expression/in-value';
import type { Path, Value } from '#shared/value/value';
import { useState } from 'react';
import type { Field } from './fields';
import { blankOf, shapeFor } from './fit';
import { useForm } from './form-context';
import type { Shape } from './shapes';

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

/** What a row must remember beyond its value: the shape that was picked, and the other side of the expression switch. */
export function useField(field: Field, path: Path, value: Value | undefined): FieldState {
  const { schema, expressions, onChange } = useForm();
  const [picked, setPicked] = useState(-1);
  const [wantsExpression, setWantsExpression] = useState(false);
  const [setAside, putAside] = useState<Value>();

  const isBlank = value === undefined || value === null || value === '';
  const isExpression = expressions && (isBlank ? wantsExpression : isExpressionValue(value));
  const shape = shapeFor(schema, field.shapes, isExpression ? undefined : value, field.shapes[picked]);
  const report = (next: Value | undefined, typed?: boolean): void => onChange({ path, value: next, typed });
  const emptied = field.declared ? undefined : '';

  return {
    shape,
    isExpression,
    wantsFocus: wantsExpression && isBlank,
    change(next, typed) {
      // A half-typed value must not move the row to another control.
      setPicked(field.shapes.indexOf(shape));
      setWantsExpression(isExpression);
      if (next === undefined) report(emptied, typed);
      else report(next, typed);
    },
    remove: () => report(undefined),
    pickShape(index) {
      const next = field.shapes[index];
      if (!next) return;
      setPicked(index);
      const needsValue = !field.declared || next.kind === 'object' || next.kind === 'array';
      report(needsValue ? blankOf(schema, next) : undefined);
    },
    toggleExpression() {
      setWantsExpression(!isExpression);
      putAside(value);
      const canRestore = setAside !== undefined && isExpressionValue(setAside) !== isExpression;
      report(canRestore ? setAside : isExpression && !field.declared ? blankOf(schema, shape) : emptied);
    },
  };
}
