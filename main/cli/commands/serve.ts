import { once } from 'node:events';
import { asFailure } from '#shared/problem/failure';
import { startServer } from '../../server/rest/serve';
import { randomSecret, TOKEN_VARIABLE } from '../../workspace/tokens/token';
import { EXIT, ExitFailure } from '../exit-code';
import { readBytes } from '../input';
import { defineCommand } from '../parsing/command';
import { flag, number, text, usageFailure } from '../parsing/options';
import { requireWorkspaceFile, workspaceOption } from './workspace-option';

const DEFAULT_PORT = 8470;

export const command = defineCommand({
  details:
    'It prints its address when it is ready, and describes its routes at /openapi.json. ' +
    `The admin's token is ${TOKEN_VARIABLE}. Without that, one is made up and printed, and lasts until the server stops.`,
  examples: {
    'Serve this machine alone': 'serve --workspace .',
    'Serve a network of agents': 'serve --workspace /srv/dsc --host 0.0.0.0 --cert server.pem --key server.key',
  },
  options: {
    workspace: workspaceOption,
    port: number('--port <number>', `By default ${DEFAULT_PORT}. With 0, any that is free.`, {
      minimum: 0,
      whole: true,
    }),
    address: text('--host <address>', 'Listen here, and not on loopback. It needs --cert and --key.'),
    cert: text('--cert <path>', "The server's TLS certificate, as PEM.", { completes: 'file' }),
    key: text('--key <path>', 'Its private key, as PEM.', { completes: 'file' }),
    allowResources: flag('--allow-resources', "Let the admin's token read and change this machine, under /providers."),
  },
  async run({ workspace, port = DEFAULT_PORT, address, cert, key, allowResources }, session) {
    const { cliProcess, stdout, newContext } = session;
    if ((address ?? cert ?? key) !== undefined && (cert === undefined || key === undefined)) {
      throw usageFailure(
        `${address === undefined ? 'TLS' : "'--host'"} needs both '--cert' and '--key'.`,
        'Tokens and documents never cross a network in the clear.',
      );
    }
    const tls =
      cert === undefined || key === undefined
        ? undefined
        : { cert: await readBytes(cert, session), key: await readBytes(key, session) };
    const workspaceFile = await requireWorkspaceFile(workspace, session);
    const given = cliProcess.env[TOKEN_VARIABLE]?.trim() ?? '';
    const adminToken = given === '' ? `dsca_${randomSecret()}` : given;
    const server = await startServer({
      workspaceFile,
      port,
      host: address,
      tls,
      adminToken,
      allowResources,
      newContext,
    }).catch((error: unknown) => {
      throw new ExitFailure(EXIT.serverFailed, asFailure(error));
    });
    try {
      await stdout.write(`${given === '' ? `Admin token: ${adminToken}\n` : ''}Listening on ${server.url}\n`);
      if (!cliProcess.signal.aborted) await once(cliProcess.signal, 'abort');
    } finally {
      await server.close();
    }
    return EXIT.success;
  },
});
