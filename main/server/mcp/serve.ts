import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import {
  CallToolRequestSchema,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  type CallToolResult,
} from '@modelcontextprotocol/sdk/types.js';
import { asFailure, failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import { formatJson } from '#shared/value/json';
import { jsonSchemaOf } from '#shared/value/model';
import { toMap, toPlain } from '#shared/value/plain';
import { version } from '../../../package.json';
import type { Context } from '../../engine/context';
import { documentTools } from './document-tools';
import { languageTools } from './language-tools';
import { resourceTools } from './resource-tools';
import type { Tool, ToolSession } from './tool';

export interface McpOptions {
  readonly input: Readable;
  readonly output: Writable;
  readonly signal: AbortSignal;
  readonly readOnly: boolean;
  readonly newContext: (signal: AbortSignal) => Promise<Context>;
}

const TOOLS = new Map<string, Tool>(Object.entries({ ...resourceTools, ...documentTools, ...languageTools }));

async function callTool(name: string, input: unknown, session: ToolSession): Promise<CallToolResult> {
  try {
    const tool = TOOLS.get(name);
    if (!tool) throw failure('invalid', `There is no tool '${name}'.`, { hint: didYouMean(name, TOOLS.keys()) });
    const result = toMap(await tool.call(input, session));
    const fields = Array.from(result, ([key, value]) => [key, toPlain(value)] as const);
    // The text keeps all 64 bits of an integer, which the structured content cannot.
    return { content: [{ type: 'text', text: formatJson(result) }], structuredContent: Object.fromEntries(fields) };
  } catch (error) {
    const { kind, message } = asFailure(error);
    throw new McpError(
      kind === 'failed' ? ErrorCode.InternalError : ErrorCode.InvalidParams,
      session.context.secrets.redact(message),
    );
  }
}

/** Serves until the input ends and every call has been answered, or until the signal. */
export async function serveMcp({ input, output, signal, readOnly, newContext }: McpOptions): Promise<void> {
  // The SDK's own tool handling would turn a failure into a result, where clients of `dsc` expect a protocol error.
  const { server } = new McpServer({ name: 'dsc-console', version }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: Array.from(TOOLS, ([name, { description, input: model, changesMachine }]) => ({
      name,
      description,
      inputSchema: { ...jsonSchemaOf(model), type: 'object' },
      annotations: {
        readOnlyHint: readOnly || !changesMachine,
        destructiveHint: changesMachine && !readOnly,
        openWorldHint: false,
      },
    })),
  }));
  const pendingCalls = new Set<Promise<unknown>>();
  server.setRequestHandler(CallToolRequestSchema, ({ params }, request) => {
    const result = newContext(request.signal).then((context) =>
      callTool(params.name, params.arguments ?? {}, { context, readOnly }),
    );
    pendingCalls.add(result);
    return result.finally(() => pendingCalls.delete(result));
  });

  await server.connect(new StdioServerTransport(input, output));
  try {
    await once(input, 'end', { signal });
  } catch (error) {
    input.destroy();
    if (!signal.aborted) throw error;
  }
  // The SDK needs one turn of the event loop to start a call that it has read, and another to write the response.
  await yieldToEventLoop();
  await Promise.allSettled(pendingCalls);
  await yieldToEventLoop();
}
