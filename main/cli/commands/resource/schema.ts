import { failure } from '#shared/problem/failure';
import { discover } from '../../../engine/catalog/discover';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { findResource } from './call';
import { typeOptions } from './options';

export const command = defineCommand({
  examples: { 'See which properties a type has': 'resource schema -r DscConsole/File -o yaml' },
  options: { ...typeOptions, format: outputFormat() },
  async run(options, { context, stdout }) {
    const resource = await findResource(options, await discover(context), context);
    const schema = await resource.schema(context);
    if (!schema) throw failure('failed', `${resource.entry.type} has no schema.`);
    await printValue(stdout, schema, options.format);
  },
});
