import { isExpressionValue } from '#shared/expression/parse';
import { validateAgainst } from '#shared/schema/validate';
import { formatPath, type Path, type ValueMap } from '#shared/value/value';
import Box from '@mui/material/Box';
import { useCallback, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { FormChange } from './change';
import { FieldProblems } from './FieldLayout';
import { ObjectFields } from './FieldRow';
import { FormContext, type FormSettings } from './form-context';
import { shapeFor } from './match-shape';
import { ShapePicker } from './ShapePicker';
import { FREE, shapesOf, type Shape } from './shapes';
import { useStableValue } from './use-stable-value';

interface SchemaFormProps {
  readonly label: string;
  readonly schema: ValueMap;
  readonly value: ValueMap;
  readonly onChange: (change: FormChange) => void;
  /** The value is a part of a document, so any field can hold an expression in place of a value. */
  readonly expressions?: boolean;
  /** Hides "missing property" errors, for a form that the user has not filled in yet. */
  readonly pristine?: boolean;
}

const ANY_OBJECT: Shape = { ...FREE, kind: 'object' };

/** Edits an object by its JSON Schema. It holds no copy of the value: each edit is reported as a change at a path. */
export function SchemaForm({ label, schema, value, onChange, expressions = false, pristine = false }: SchemaFormProps) {
  const shapes = useMemo(() => {
    const objects = shapesOf(schema, [schema]).filter(({ kind }) => kind === 'object');
    return objects.length > 0 ? objects : [ANY_OBJECT];
  }, [schema]);
  const [picked, setPicked] = useState(-1);
  const shape = shapes[picked] ?? shapeFor(schema, shapes, value);

  const problems = useMemo(
    () =>
      validateAgainst(schema, value, { isUnknown: (leaf) => expressions && isExpressionValue(leaf) })
        .filter(({ code }) => !pristine || code !== 'missing-property')
        .map((problem) => {
          const path = problem.property === undefined ? problem.path : [...problem.path, problem.property];
          return { problem, where: formatPath(path) };
        }),
    [schema, value, expressions, pristine],
  );
  // Keep the context value stable while the problems are the same, so that a keystroke re-renders only its own row.
  const stableProblems = useStableValue(
    problems,
    problems.map(({ where, problem }) => `${where} ${problem.message}`).join(),
  );
  const problemsAt = useCallback(
    (path: Path) => stableProblems.filter(({ where }) => where === formatPath(path)).map(({ problem }) => problem),
    [stableProblems],
  );
  const latestOnChange = useRef(onChange);
  useLayoutEffect(() => {
    latestOnChange.current = onChange;
  });
  const settings = useMemo(
    (): FormSettings => ({
      schema,
      expressions,
      problemsAt,
      onChange: (change) => latestOnChange.current(change),
    }),
    [schema, expressions, problemsAt],
  );

  return (
    <FormContext value={settings}>
      <Box role="group" aria-label={label} sx={{ display: 'grid', gap: 1.25, containerType: 'inline-size' }}>
        {shapes.length > 1 && <ShapePicker name={label} shapes={shapes} current={shape} onPick={setPicked} />}
        <ObjectFields shape={shape} path={[]} value={value} sensitive={false} />
        <FieldProblems problems={problemsAt([])} />
      </Box>
    </FormContext>
  );
}
