import { failure } from '#shared/problem/failure';
import { toMap } from '#shared/value/plain';
import { isMap } from '#shared/value/value';
import { perform, refuseGroup } from '../../../engine/run/call-resource';
import { outputFormat, printValue, printValues } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { prepareCall } from './call';
import { callOptions } from './options';

export const command = defineCommand({
  details: 'The format pass-through prints the bare state, and json-array prints those of --all as one array.',
  examples: {
    'Read the state of a file': "resource get -r DscConsole/File -i 'path: /etc/motd'",
    'A type that needs no input': 'resource get -r Microsoft/OSInfo -o pass-through',
    'Read every instance': 'resource get -r Microsoft/Process --all -o json-array',
  },
  options: {
    ...callOptions,
    all: flag('-a, --all', 'Read every instance that exists, with no input.'),
    format: outputFormat(['pass-through', 'json-array']),
  },
  async run({ all, format, ...options }, session) {
    const { stdout, context } = session;
    if (all) {
      const { resource } = await prepareCall({ ...options, input: undefined, file: undefined }, session);
      refuseGroup(resource.entry, 'export');
      const states = await resource.export({}, context);
      if (format === 'json-array') return printValue(stdout, states, 'json');
      const results = states.map((actualState) => toMap({ actualState }));
      return printValues(stdout, results, format === 'pass-through' ? 'json' : format);
    }

    if (format === 'json-array') throw failure('argument', "The format 'json-array' needs '--all'.");
    const result = await perform('get', await prepareCall(options, session), context);
    if (format !== 'pass-through') return printValue(stdout, result, format);
    return printValue(stdout, isMap(result) ? (result.get('actualState') ?? null) : result, 'json');
  },
});
