import { eventSchemas } from '@/lib/model/events';
import { ErrorReply } from '@/lib/model/fault';
import { Job } from '@/lib/model/job';
import { version } from '@/package.json';
import { Components, modelNames, type SchemaNames } from './components';
import { jobResults } from './job-results';
import { exportsOf, type Files } from './modules';
import { errorResponses, jsonContent, operationOf, type Route } from './operation';

const DESCRIPTION =
  'Times are Unix milliseconds, ratios run from 0 to 1, and an unknown figure is null, never 0. ' +
  'Replies may gain fields. Each role includes those before it: viewer, inspector, operator, admin.';

async function routesIn(files: Files): Promise<Route[]> {
  return (await exportsOf(files))
    .filter(({ name }) => /^[A-Z]+$/.test(name))
    .map(({ file, name, value }) => ({
      method: name,
      path: file.replace(/^\/app|\/route\.ts$/g, '').replace(/\[(\w+)]/g, '{$1}'),
      spec: (value as Pick<Route, 'spec'>).spec,
    }));
}

function repliesOf(routes: Route[], names: SchemaNames): Components {
  const schemas = routes.flatMap(({ spec: { reply } }) => ('contentType' in reply ? [] : [reply]));
  const roots = [...schemas, ...Object.values(jobResults), ...Object.values(eventSchemas), ErrorReply, Job];
  const replies = new Components(names, roots, 'output');
  for (const root of roots) replies.of(root);
  const oneOf = Object.entries(jobResults).map(([kind, result]) => ({
    title: kind,
    properties: { kind: { const: kind }, result: replies.of(result) },
  }));
  replies.used.Job = { ...replies.used.Job, oneOf };
  return replies;
}

/** OpenAPI 3.1, from what each route file declares. */
export async function openApiDocument(routeFiles: Files, publicUrl: string | undefined) {
  const [routes, names] = await Promise.all([routesIn(routeFiles), modelNames()]);
  const replies = repliesOf(routes, names);
  const requests = new Components(
    new Map([...names].map(([schema, name]) => [schema, name in replies.used ? `${name}Input` : name])),
    routes.flatMap(({ spec }) => spec.body ?? []),
    'input',
  );
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route, requests, replies) };
  }
  const content = jsonContent(replies.of(ErrorReply));
  return {
    openapi: '3.1.0',
    info: { title: 'Cachescope', version, description: DESCRIPTION, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: publicUrl ?? '/' }],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'One of auth.tokens. Not needed while logins are off' },
      },
      responses: Object.fromEntries(
        Object.entries(errorResponses).map(([name, description]) => [name, { description, content }]),
      ),
      schemas: { ...replies.used, ...requests.used },
    },
  };
}
