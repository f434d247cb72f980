import type { Value } from '#shared/value/value';
import { refusal } from '../kit/refusal';
import type { SettingState } from './setting';

export function newValue({ value }: SettingState, path: string): Value {
  if (value === undefined) throw refusal(`The key is not in '${path}', and there is no 'value' to add it with.`);
  return value;
}
