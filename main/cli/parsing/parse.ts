import { Argument, Command as Parser, CommanderError, Option } from 'commander';
import { DSC_VERSION } from '#shared/document/schema-uri';
import type { Failure } from '#shared/problem/failure';
import { capitalized } from '#shared/text/words';
import { version } from '../../../package.json';
import { optionsOf, PROGRAM_NAME, subcommandsOf, type Action, type Command } from './command';
import { describeOption, helpFooter, helpLayout, type HelpStyle } from './help';
import {
  isPositional,
  nameOf,
  spellingsOf,
  takesValue,
  usageFailure,
  type OptionSpec,
  type OptionTexts,
} from './options';

/** `given` holds what was read so far, so that even wrong usage is reported in the trace format that was asked for. */
export type ParsedCommandLine = { readonly given: OptionTexts } & (
  | { readonly kind: 'command'; readonly action: Action }
  /** The help or the version. A group without a subcommand also shows its help, with `wasAskedFor` false. */
  | { readonly kind: 'text'; readonly text: string; readonly wasAskedFor: boolean }
  | { readonly kind: 'wrongUsage'; readonly failure: Failure }
);

/** `-o=json` is `-o json` to Microsoft's `dsc`, but commander would keep the `=` in the value. */
const splitShortOptions = (arg: string): string[] => (/^-[a-z]=/i.test(arg) ? [arg.slice(0, 2), arg.slice(3)] : [arg]);

const pathOf = (parser: Parser): string =>
  parser.parent ? `${pathOf(parser.parent)} ${parser.name()}` : parser.name();

/** Declares commands to commander one level at a time, as the arguments select them, and collects the options. */
class ParserState {
  readonly given = new Map<string, string[]>();
  action: Action | undefined;
  /** The help or the version, when commander has one to print. */
  printed = '';
  /** The selected commands, from the root down. */
  readonly levels: { readonly parser: Parser; readonly command: Command }[] = [];

  constructor(private readonly style: HelpStyle) {}

  declare(parser: Parser, command: Command): void {
    this.levels.push({ parser, command });
    parser.description([parser.summary(), command.details].filter(Boolean).join('\n\n'));
    parser.addHelpText('after', () => helpFooter(command, pathOf(parser), this.style));
    for (const option of optionsOf(command)) {
      if (isPositional(option)) this.#declareArgument(parser, option);
      else this.#declareOption(parser, option);
    }
    this.#declareSubcommands(parser, command);
    const { action } = command;
    if (!action) return;
    parser.action(() => {
      for (const [index, { flags }] of optionsOf(command).filter(isPositional).entries()) {
        this.given.set(flags, parser.args.slice(index, flags.includes('...') ? undefined : index + 1));
      }
      this.action = action(this.given);
    });
  }

  #declareArgument(parser: Parser, option: OptionSpec): void {
    parser.addArgument(new Argument(option.flags, describeOption(option)));
  }

  #declareOption(parser: Parser, option: OptionSpec): void {
    const name = nameOf(option.flags);
    const aliases = (option.aliases ?? []).map((alias) => new Option(takesValue(option) ? `${alias} <value>` : alias));
    for (const declared of [new Option(option.flags, describeOption(option)), ...aliases.map((it) => it.hideHelp())]) {
      parser.addOption(declared).on(`option:${declared.name()}`, (text: string | undefined) => {
        this.given.set(name, [...(this.given.get(name) ?? []), text ?? '']);
      });
    }
  }

  #declareSubcommands(parser: Parser, command: Command): void {
    if (!command.commands) return;
    for (const [name, { summary, aliases = [], hidden }] of subcommandsOf(command)) {
      parser.command(name, { hidden }).summary(summary).aliases(aliases);
    }
    // Commander's own help command would describe a subcommand without loading it.
    parser
      .helpCommand(false)
      .command('help', { hidden: true })
      .argument('[command...]')
      .action(async (names: string[]) => {
        await parser.parseAsync([...names, '--help'], { from: 'user' });
      });
    parser.hook('preSubcommand', async (current, chosen) => {
      const entry = current === parser ? command.commands?.[chosen.name()] : undefined;
      if (entry) this.declare(chosen, (await entry.load()).command);
    });
  }

  /** Commander stops with an error both for wrong usage and after it has printed something. */
  invocationAfter({ code, exitCode, message }: CommanderError): ParsedCommandLine {
    const { given, printed: text } = this;
    const wrong = (complaint: string): ParsedCommandLine => ({
      given,
      kind: 'wrongUsage',
      failure: this.#explain(complaint),
    });
    if (exitCode !== 0)
      return code === 'commander.help' ? { given, kind: 'text', text, wasAskedFor: false } : wrong(message);
    // For help on a command that does not exist, commander would show the parent's help.
    const { parser, command } = this.levels.at(-1) ?? {};
    const word = command?.commands && parser?.args[0];
    if (word !== undefined && !word.startsWith('-')) return wrong(`unknown command '${word}'`);
    return { given, kind: 'text', text, wasAskedFor: true };
  }

  /** Turns commander's error message into a sentence with a hint. */
  #explain(message: string): Failure {
    const [complaint = '', nearMiss] = message.replace(/^error: /, '').split('\n');
    // Drop what follows the `=`, which may be a secret.
    const cause = complaint.replace(/^(unknown option '[^=]*)=.*/, "$1'").replace(/\.?$/, '.');
    const unknown = /^unknown option '(.*)'/.exec(cause)?.[1] ?? '';
    const owner = this.levels.find(({ command }) => optionsOf(command).flatMap(spellingsOf).includes(unknown));
    const here = this.levels.map(({ parser }) => pathOf(parser)).at(-1) ?? PROGRAM_NAME;
    const takesFile = this.levels.at(-1)?.parser.options.some(({ long }) => long === '--file') ?? false;
    const advice = takesFile && cause.startsWith('too many') ? "A file is given with '-f'." : `See '${here} --help'.`;
    const hint = owner ? `Put it straight after '${pathOf(owner.parser)}'.` : (nearMiss?.slice(1, -1) ?? advice);
    return usageFailure(capitalized(cause), hint);
  }
}

/** The colours and the width that help is formatted for. */
interface Screen {
  readonly style: HelpStyle;
  readonly columns: number | undefined;
}

/** Decides what the arguments ask for. */
export async function parseCommandLine(
  root: Command,
  args: readonly string[],
  screen: Screen,
): Promise<ParsedCommandLine> {
  const state = new ParserState(screen.style);
  const print = (text: string): void => void (state.printed += text);
  const width = (): number => Math.min(screen.columns ?? 100, 120);
  const parser = new Parser(PROGRAM_NAME)
    .enablePositionalOptions()
    .exitOverride()
    .helpOption('-h, --help', 'Show this help.')
    .configureHelp(helpLayout(screen.style))
    .configureOutput({
      writeOut: print,
      writeErr: print,
      outputError: () => undefined,
      getOutHelpWidth: width,
      getErrHelpWidth: width,
      getOutHasColors: () => true,
      getErrHasColors: () => false,
    });
  state.declare(parser, root);
  parser.version(`${PROGRAM_NAME} ${version} (DSC ${DSC_VERSION})`, '-V, --version', 'Show the version.');
  try {
    await parser.parseAsync(args.flatMap(splitShortOptions), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return state.invocationAfter(error);
  }
  if (!state.action) throw new Error('The command has neither an action nor subcommands.');
  return { given: state.given, kind: 'command', action: state.action };
}
