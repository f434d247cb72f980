import { decodeText } from '#shared/text/encoding';
import { runAgent } from '../../fleet/agent/agent';
import { serverUrl } from '../../fleet/agent/client';
import { TOKEN_VARIABLE } from '../../workspace/tokens/token';
import { readBytes } from '../input';
import { defineCommand } from '../parsing/command';
import { required, text, usageFailure } from '../parsing/options';
import type { Session } from '../session';
import { runWatch, watchOptions } from './watching';

async function readToken(file: string | undefined, session: Session): Promise<string> {
  const token =
    (file === undefined
      ? session.cliProcess.env[TOKEN_VARIABLE]
      : decodeText(await readBytes(file, session)).text
    )?.trim() ?? '';
  if (/^[!-~]+$/.test(token)) return token;
  throw usageFailure(
    `${file ?? TOKEN_VARIABLE} holds no token.`,
    `Make one on the server with 'token create', and give it in ${TOKEN_VARIABLE} or with '--token-file'.`,
  );
}

export const command = defineCommand({
  details:
    "It pulls the node's document and parameters, tests them and posts the report. " +
    'While the server is away it keeps to the last good configuration, and sends the reports later.',
  examples: {
    'Report once': 'agent --server https://dsc.example:8470 --node web01 --token-file web01.token --once',
    'Keep this machine in its desired state': 'agent --server https://dsc.example:8470 --node web01 --remediate',
  },
  options: {
    server: required(text('--server <url>', "The address that 'serve' printed.")),
    node: required(text('--node <name>', "This machine's name in dsc-console.yaml.")),
    tokenFile: text('--token-file <path>', `A file that holds the node's token. By default it is ${TOKEN_VARIABLE}.`, {
      completes: 'file',
    }),
    ca: text('--ca <path>', "The certificate, as PEM, that the server's own must be signed with.", {
      completes: 'file',
    }),
    ...watchOptions,
  },
  async run({ server, node, tokenFile, ca, ...options }, session) {
    const connection = {
      server: serverUrl(server),
      token: await readToken(tokenFile, session),
      ca: ca === undefined ? undefined : await readBytes(ca, session),
    };
    return runWatch(options, session, (watch) => runAgent({ ...watch, connection, node }));
  },
});
