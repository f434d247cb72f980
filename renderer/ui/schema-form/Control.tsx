import { plural } from '#shared/text/words';
import { isList, isMap } from '#shared/value/value';
import AddIcon from '@mui/icons-material/Add';
import Button from '@mui/material/Button';
import { countOf } from '../components/format';
import { Detail, Row } from '../components/layout';
import { BooleanControl, ChoiceControl } from './ChoiceControls';
import type { ControlProps } from './control-props';
import type { Field } from './fields';
import { useForm } from './form-context';
import { blankOf } from './match-shape';
import type { Shape } from './shapes';
import { DOCUMENT_TEXT, NUMBER, TEXT, YAML } from './text-codecs';
import { TextControl } from './TextControl';

/** JSON Schema cannot mark a string as multi-line, so guess from the property's name. */
const LONG_TEXT = /(?:content|script|body|block|text)s?$/i;

type ShapedProps = ControlProps & { readonly field: Field; readonly shape: Shape; readonly masked: boolean };

/** The control on the row of an object or list. Its members are rendered as rows below. */
function ContainerControl({ name, id, shape, value, placeholder, onChange }: ShapedProps) {
  const { schema } = useForm();
  const summary = isList(value)
    ? countOf(value.length, 'item')
    : isMap(value)
      ? `${value.size} ${plural(value.size, 'property', 'properties')}`
      : undefined;
  return (
    <Row sx={{ flex: 1, minHeight: 28 }}>
      {summary === undefined && (
        <Button
          id={id}
          aria-label={`Set ${name}`}
          startIcon={<AddIcon />}
          onClick={() => onChange(blankOf(schema, shape))}
        >
          Set
        </Button>
      )}
      <Detail>{summary ?? placeholder}</Detail>
    </Row>
  );
}

/** The control that suits a shape. */
export function Control(props: ShapedProps) {
  const { expressions } = useForm();
  const { field, shape, ...control } = props;
  switch (shape.kind) {
    case 'object':
    case 'array':
      return <ContainerControl {...props} />;
    case 'boolean':
      return <BooleanControl {...control} />;
    case 'choice':
      return <ChoiceControl {...control} options={shape.options} />;
    case 'integer':
    case 'number':
      return <TextControl {...control} codec={NUMBER} />;
    case 'free':
      return <TextControl {...control} codec={YAML} multiline />;
    case 'string': {
      const multiline = LONG_TEXT.test(String(field.step));
      const codec = expressions ? DOCUMENT_TEXT : TEXT;
      return <TextControl {...control} codec={codec} multiline={multiline} offersEmpty={!field.required} />;
    }
  }
}
