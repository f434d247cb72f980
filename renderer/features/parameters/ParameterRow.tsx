import type { Parameter } from '#shared/document/model';
import { whyInvalid } from '#shared/document/parameter-check';
import { isSecureType } from '#shared/expression/parameter-type';
import { descriptionOf, literalDefault } from '#shared/scopes/declarations';
import type { ValueSource } from '#shared/scopes/merge';
import { formatPath, type Value } from '#shared/value/value';
import LockIcon from '@mui/icons-material/LockOutlined';
import UndoIcon from '@mui/icons-material/Undo';
import Box from '@mui/material/Box';
import { useId } from 'react';
import { THIS_RUN } from '../../stores/parameters/parameter-inputs';
import { override, type DocumentValues } from '../../stores/parameters/parameter-store';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Mono, Row, Truncated } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { ValueControl } from '../../ui/parameters/ValueControl';
import { FieldProblems, Help } from '../../ui/schema-form/FieldLayout';
import { plainText } from '../../ui/schema-form/text-codecs';
import { color, monospaced } from '../../ui/theme/tokens';

function limitsOf({ minValue, maxValue, minLength, maxLength }: Partial<Parameter>): string {
  const [least, most, unit] =
    (minValue ?? maxValue) === undefined ? [minLength, maxLength, 'length '] : [minValue, maxValue, ''];
  if (least === undefined) return most === undefined ? '' : `, ${unit}up to ${most}`;
  return most === undefined ? `, ${unit}from ${least}` : `, ${unit}${least} to ${most}`;
}

function SourceTags({ layers, hasDefault }: { readonly layers: readonly string[]; readonly hasDefault: boolean }) {
  if (layers.length === 0)
    return hasDefault ? <Tag title="The document's default">Document</Tag> : <Tag tone="warning">No value</Tag>;
  const text = layers.length > 1 ? `${layers.length} layers` : layers.join();
  return (
    <Tag tone={layers.includes(THIS_RUN) ? 'warning' : 'accent'} title={`From ${layers.join(', ')}`}>
      <Truncated sx={{ maxWidth: '45cqi' }}>{text}</Truncated>
    </Tag>
  );
}

function MemberSources({ sources }: { readonly sources: readonly ValueSource[] }) {
  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplateColumns: 'auto 1fr',
        columnGap: 1.5,
        mt: 0.5,
        fontSize: 12,
        color: color.muted,
        overflowWrap: 'anywhere',
      }}
    >
      {sources.map(({ path, layer }) => [
        <Mono key={formatPath(path)}>{formatPath(path.slice(1))}</Mono>,
        <span key={`${formatPath(path)} source`}>from {layer}</span>,
      ])}
    </Box>
  );
}

function placeholderOf({ type, defaultValue }: Partial<Parameter>, layer: string | undefined): string {
  if (isSecureType(type) && (layer ?? defaultValue) !== undefined)
    return `Hidden. It comes from ${layer ?? 'the document'}.`;
  return defaultValue === undefined ? 'Not set' : plainText(defaultValue);
}

interface ParameterRowProps {
  readonly documentId: string;
  readonly name: string;
  readonly values: DocumentValues;
}

export function ParameterRow({ documentId, name, values: { declared, inputs, resolution } }: ParameterRowProps) {
  const id = useId();
  const parameter = declared.get(name) ?? {};
  const isSecure = isSecureType(parameter.type);
  const sources = resolution.sources.filter(({ path }) => path[0] === name);
  const layers = [...new Set(sources.map(({ layer }) => layer))];
  const supplied = isSecure ? inputs.secure.get(name) : resolution.parameters.get(name)?.value;
  const fault = supplied === undefined ? undefined : whyInvalid(supplied, parameter);
  const description = descriptionOf(parameter);
  const kind = `${parameter.type ?? ''}${limitsOf(parameter)}`;
  const change = (value: Value | undefined): void => override(documentId, name, value);

  return (
    <Box role="group" aria-label={name}>
      <Row sx={{ gap: 0.75, minHeight: 24 }}>
        <Truncated as="label" title={name} sx={{ ...monospaced, fontWeight: 600 }} {...{ htmlFor: id }}>
          {name}
        </Truncated>
        {isSecure && <LockIcon titleAccess="Secure: never saved" sx={{ fontSize: 13, color: color.muted }} />}
        <Detail title={kind}>{kind}</Detail>
        {layers.includes(THIS_RUN) && (
          <IconAction label={`Reset ${name}`} onClick={() => change(undefined)} sx={{ p: '2px' }}>
            <UndoIcon sx={{ fontSize: 14 }} />
          </IconAction>
        )}
        <SourceTags layers={layers} hasDefault={parameter.defaultValue !== undefined} />
      </Row>
      <Row>
        <ValueControl
          parameter={parameter}
          name={name}
          id={id}
          describedBy={`${id}-help`}
          value={supplied === undefined && !isSecure ? literalDefault(parameter) : supplied}
          placeholder={placeholderOf(parameter, layers.at(-1))}
          invalid={fault !== undefined}
          onChange={change}
        />
      </Row>
      <div id={`${id}-help`}>
        {fault && <FieldProblems problems={[{ message: `It ${fault}.` }]} />}
        {description && <Help title={description}>{description}</Help>}
        {layers.length > 1 && <MemberSources sources={sources} />}
      </div>
    </Box>
  );
}
