import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeProperties } from '#shared/schema/properties';
import { decodeText } from '#shared/text/encoding';
import { parseStrictly } from '#shared/text/parse';
import { formatPath, isList, isMap } from '#shared/value/value';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { fieldOf, fieldsOf } from './fields';
import { blankOf } from './match-shape';
import { SchemaForm } from './SchemaForm';
import { shapesOf } from './shapes';

// DSC_CORPUS names a folder of files that other people have published.
const corpus = process.env.DSC_CORPUS ?? '';

function schemasIn(value) {
  if (isMap(value) && isMap(value.get('embedded'))) return [value.get('embedded')];
  return isMap(value) || isList(value) ? [...value.values()].flatMap(schemasIn) : [];
}

/** The value after a user has opened every object and added an item to every list. */
function opened(schema, shape) {
  if (shape.kind === 'array') return [opened(schema, fieldOf(schema, shape, 0).shapes[0])];
  if (shape.kind !== 'object') return blankOf(schema, shape);
  return new Map(fieldsOf(schema, shape, []).map(({ step, shapes }) => [step, opened(schema, shapes[0])]));
}

/** The path of each property that holds a plain value and can be set, as the property table sees them. */
const settablePaths = (properties, parent = []) =>
  properties
    .filter(({ readOnly, types }) => !readOnly && !(types.includes('array') && types[0] !== 'array'))
    .flatMap(({ name, types, children }) => {
      const path = [...parent, name, ...(types[0] === 'array' ? [0] : [])];
      return children.length > 0 ? settablePaths(children, path) : [formatPath(path)];
    });

test.runIf(corpus)('every published schema gives a form with a named control for each property that can be set', () => {
  const folder = join(corpus, 'manifests');
  const schemas = readdirSync(folder).flatMap((file) => {
    const { value } = parseStrictly({ file, text: decodeText(readFileSync(join(folder, file))).text });
    return schemasIn(value).map((schema) => ({ file, schema }));
  });
  expect(schemas.length).toBeGreaterThan(20);
  for (const { file, schema } of schemas) {
    const value = opened(schema, shapesOf(schema, [schema])[0]);
    const form = createElement(SchemaForm, {
      label: file,
      schema,
      value,
      expressions: true,
      onChange: () => undefined,
    });
    const names = Array.from(renderToStaticMarkup(form).matchAll(/aria-label="([^"]*)"/g), ([, name]) => name);
    expect(
      settablePaths(describeProperties(schema)).filter((path) => !names.includes(path)),
      file,
    ).toEqual([]);
  }
});
