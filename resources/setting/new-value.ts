import { refusal } from '#shared/problem/refusal';
import type { Value } from '#shared/value/value';
import type { SettingState } from './setting';

export function newValue({ value }: SettingState, path: string): Value {
  if (value === undefined) throw refusal(`The key is not in '${path}', and there is no 'value' to add it with.`);
  return value;
}
