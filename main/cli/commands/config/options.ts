import { inputOptions } from '../../input';
import { flag, number, repeated, text, type OptionValues } from '../../parsing/options';

/** These may stand before the subcommand or after it. */
export const parameterOptions = {
  parameters: text('-p, --parameters <text>', "Parameter values, as JSON or YAML. They win over a file's."),
  parametersFile: text('--parameters-file <path>', 'A file of parameter values, or - for stdin.', {
    completes: 'file',
  }),
  node: text('--node <name>', "Use this node's values from the layers beside the document. The two above win."),
  systemRoot: text('-r, --system-root <path>', 'The root of the system to manage, such as a mounted image.', {
    completes: 'folder',
  }),
};

/** For each command that reads a document and binds its parameters. */
export const documentOptions = { ...inputOptions('document'), ...parameterOptions };
export type DocumentOptions = OptionValues<typeof documentOptions>;

/** For each command that runs one. */
export const runOptions = {
  ...documentOptions,
  parallel: number('--parallel <count>', 'How many instances may run at once: by default 1 in a set, otherwise 8.', {
    minimum: 1,
    whole: true,
  }),
  only: repeated(text('--only <name>', 'Run only this instance and what it depends on. May be repeated.')),
  keepGoing: flag('--keep-going', 'After a failure, go on with the instances that do not depend on it.'),
  elevate: flag(
    '--elevate',
    "Ask once for an administrator's rights, and use them only for the instances that need them.",
  ),
};
export type RunOptions = OptionValues<typeof runOptions>;

export const noHistory = flag('--no-history', 'Keep no journal of a set, which then cannot be reverted.');
