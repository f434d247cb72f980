import { z } from 'zod';
import { capitalized } from '#shared/text/words';
import { jsonSchemaOf, looseModel } from '#shared/value/model';
import { version } from '../../../package.json';
import type { Route } from './route';

const errorModel = looseModel({
  error: looseModel({ code: z.string().describe('A stable name for the kind of fault.'), message: z.string() }),
});

function schemaOf(model: z.ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...schema } = jsonSchemaOf(model);
  return schema;
}

const json = (schema: object): object => ({ content: { 'application/json': { schema } } });

function operationOf({ method, path, summary, forNodes, query = {}, body, response, status }: Route): object {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries(schemaOf(z.object(query)).properties ?? {}).map(([name, schema]) => ({
    name,
    in: 'query',
    schema,
  }));
  const words = path
    .replace(/^\/api\/v\d+/, '')
    .replaceAll('{', 'by-')
    .split(/\W+/);
  return {
    operationId: method + words.map(capitalized).join(''),
    summary,
    security: [{ admin: [] }, ...(forNodes ? [{ node: [] }] : [])],
    parameters: [...inPath, ...inQuery],
    requestBody: body && { required: true, ...json(schemaOf(body)) },
    responses: {
      [status]: { description: 'Success.', ...(response && json(schemaOf(response))) },
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

export function openApiDocument(routes: readonly Route[]): object {
  const paths: Record<string, object> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operationOf(route) };
  const bearer = (description: string): object => ({ type: 'http', scheme: 'bearer', description });
  return {
    openapi: '3.1.0',
    info: {
      title: 'DSC Console',
      version,
      description: 'The nodes, scopes, configurations and reports of one workspace.',
    },
    paths,
    components: {
      responses: { Error: { description: 'The request was refused, or it failed.', ...json(schemaOf(errorModel)) } },
      securitySchemes: {
        admin: bearer("The admin's token."),
        node: bearer("A node's token, for that node's data alone."),
      },
    },
  };
}
