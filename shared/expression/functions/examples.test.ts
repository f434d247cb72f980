import { describe, expect, test } from 'vitest';
import { sampleScope } from '#testing/sample-scope';
import { formatJson } from '../../value/json';
import { toValue } from '../../value/plain';
import { evaluateText } from '../evaluate';
import { builtInFunctions } from './registry';

describe.each([...builtInFunctions.values()])('$name', ({ name, examples }) => {
  test('returns the values in its examples', async () => {
    expect(Object.keys(examples).join()).toContain(`${name}(`);
    for (const [expression, value] of Object.entries(examples)) {
      expect(formatJson(await evaluateText(expression, sampleScope)), expression).toBe(formatJson(toValue(value)));
    }
  });
});
