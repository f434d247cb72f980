import type { Value } from '#shared/value/value';

/** What every control of a form is given. */
export interface ControlProps {
  /** The path of the value, which is the control's accessible name. */
  readonly name: string;
  readonly id: string;
  /** The element that holds the field's description and problems. */
  readonly describedBy: string;
  readonly value: Value | undefined;
  /** Describes what applies while there is no value, such as the default. */
  readonly placeholder: string;
  readonly invalid: boolean;
  readonly onChange: (value: Value | undefined, typed?: boolean) => void;
}
