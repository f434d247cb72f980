import type { SchemaProblem } from '#shared/schema/validate';
import type { Path, ValueMap } from '#shared/value/value';
import { createContext, use } from 'react';
import type { FormChange } from './change';

export interface FormSettings {
  readonly schema: ValueMap;
  readonly expressions: boolean;
  readonly problemsAt: (path: Path) => readonly SchemaProblem[];
  readonly onChange: (change: FormChange) => void;
}

export const FormContext = createContext<FormSettings | undefined>(undefined);

/** Returns the references that an expression can use. Called only when the user opens the list. */
export const Suggestions = createContext<() => readonly string[]>(() => []);

export function useForm(): FormSettings {
  const settings = use(FormContext);
  if (!settings) throw new Error('A field is outside a SchemaForm.');
  return settings;
}
