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

/** Gives what an expression in the form can refer to. It is asked only when the user looks. */
export const Suggestions = createContext<() => readonly string[]>(() => []);

export function useForm(): FormSettings {
  const settings = use(FormContext);
  if (!settings) throw new Error('A field is outside a SchemaForm.');
  return settings;
}
