import { expect, test } from 'vitest';
import { toMap } from '../../value/plain';
import { schemaLanguage } from './schema-language';

const SCHEMA = toMap({
  properties: { mode: { enum: ['fast', 'safe'], description: 'How to go about it.' }, name: { type: 'string' } },
});
const language = schemaLanguage({ schemaOf: () => SCHEMA, problemsOf: () => [] });
const inputOf = (text) => ({ source: { file: 'settings.yaml', text }, types: [] });
const labelsAtEnd = async (text) =>
  (await language.completionsAt(inputOf(text), text.length)).map(({ label }) => label);

test('a file that only has a schema gets its keys, values and help from it', async () => {
  expect(await labelsAtEnd('name: a\nm')).toEqual(['mode']);
  expect(await labelsAtEnd('mode: ')).toEqual(['fast', 'safe']);
  expect((await language.hoverAt(inputOf('mode: fast'), 1)).help.paragraphs).toContain('How to go about it.');
  expect((await language.analyze(inputOf('mode: [fast'))).diagnostics).toMatchObject([{ code: 'syntax' }]);
});
