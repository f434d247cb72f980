import { serveElevated } from '../../apply/elevation/serve';
import { defineCommand } from '../parsing/command';
import { required, text } from '../parsing/options';

export const command = defineCommand({
  details: "A run with '--elevate' starts this by itself.",
  options: { address: required(text('<address>', 'Where the run listens.')) },
  run: ({ address }, { context }) => serveElevated(address, context),
});
