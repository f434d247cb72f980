import type { Parameter } from '#shared/document/model';
import { isSecureType } from '#shared/expression/parameter-type';
import Switch from '@mui/material/Switch';
import { Detail, Row } from '../components/layout';
import { ChoiceControl } from '../schema-form/ChoiceControls';
import type { ControlProps } from '../schema-form/control-props';
import { NUMBER, TEXT, YAML } from '../schema-form/text-codecs';
import { TextControl } from '../schema-form/TextControl';

/** The control that suits a parameter. Without a type, as for a member of an object, it takes any YAML. */
export function ValueControl({ parameter, ...control }: ControlProps & { readonly parameter: Partial<Parameter> }) {
  const { type, allowedValues } = parameter;
  const masked = isSecureType(type);
  if (type === 'bool') {
    const { id, name, describedBy, value, placeholder, onChange } = control;
    return (
      <Row sx={{ flex: 1, minHeight: 28, gap: 0.5 }}>
        <Switch
          id={id}
          checked={value === true}
          onChange={(_, checked) => onChange(checked)}
          slotProps={{ input: { 'aria-label': name, 'aria-describedby': describedBy, role: 'switch' } }}
        />
        <Detail>{typeof value === 'boolean' ? (value ? 'On' : 'Off') : placeholder}</Detail>
      </Row>
    );
  }
  if (allowedValues && !masked) return <ChoiceControl {...control} options={allowedValues} />;
  if (type === 'int') return <TextControl {...control} codec={NUMBER} />;
  if (type === 'string' || type === 'secureString') return <TextControl {...control} codec={TEXT} masked={masked} />;
  return <TextControl {...control} codec={YAML} masked={masked} multiline={type !== undefined} />;
}

/** For a dialog that has just opened: puts the focus in its first `ValueControl`. */
export function focusControl(dialog: HTMLElement): void {
  dialog.querySelector<HTMLElement>('textarea, [role="switch"], [role="combobox"]')?.focus();
}
