import { z } from 'zod';
import { eventSchemas } from '@/lib/model/events';
import type { RouteSpec } from '../api/route-spec';
import type { Components } from './components';
import { pascalCase } from './modules';

export interface Route {
  method: string;
  /** As OpenAPI writes it: `/api/v1/jobs/{job}`. */
  path: string;
  spec: RouteSpec<unknown, unknown, unknown>;
}

const pathParameters: Record<string, string> = {
  cluster: "A cluster's id",
  node: "A node's id, as the cluster lists it",
  job: "A job's id",
};

export const errorResponses = {
  BadRequest: 'bad-request: the input is not valid. not-confirmed: confirm is not the id of the cluster',
  Unauthenticated: 'unauthenticated: logins are on, and the token or password is missing or wrong',
  Forbidden: 'forbidden: the role or the cluster is not granted. Also read-only, cross-site and foreign-host',
  NotFound: 'not-found: the path or the query names something that is not there',
  Failure: 'Any other failure: 409, 413, 429, 422 from a node that will not, 502 to 504 from one that cannot, or 500',
};

const errorReference = (name: keyof typeof errorResponses) => ({ $ref: `#/components/responses/${name}` });

export const jsonContent = (schema: object) => ({ 'application/json': { schema } });

function parametersOf({ path, spec }: Route) {
  const inPath = [...path.matchAll(/{(\w+)}/g)].map(([, name = '']) => ({
    name,
    in: 'path',
    required: true,
    description: pathParameters[name],
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries<z.ZodType>(spec.query?.shape ?? {}).map(([name, field]) => {
    // As it is once parsed, since a number's limits apply after it is read from text.
    const { $schema, description, ...schema } = z.toJSONSchema(field, { io: 'output' });
    return { name, in: 'query', required: !field.safeParse(undefined).success, description, schema };
  });
  return [...inPath, ...inQuery];
}

function requestBodyOf({ body, upload }: Route['spec'], requests: Components) {
  if (upload) return { required: true, content: { [upload.contentType]: {} } };
  return body && { required: !body.safeParse({}).success, content: jsonContent(requests.of(body)) };
}

/** OpenAPI 3.1 has no way to describe the events of a stream, so an extension gives each one's data by its name. */
function streamedContent(contentType: string, replies: Components) {
  const [mediaType = contentType] = contentType.split(';');
  if (mediaType !== 'text/event-stream') return { [mediaType]: {} };
  const events = Object.entries(eventSchemas).map(([name, schema]) => [name, replies.of(schema)]);
  return { [mediaType]: { 'x-events': Object.fromEntries(events) } };
}

function accessOf({ needs, dryRun, audit }: Route['spec']): string {
  const role =
    needs === 'nobody' ? 'Needs no login.' : `Needs the role ${needs}${dryRun ? ', or inspector for a dry run' : ''}.`;
  return audit ? `${role} The audit log records it as ${audit.action}.` : role;
}

export function operationOf(route: Route, requests: Components, replies: Components) {
  const { method, spec } = route;
  const { reply, status = 200 } = spec;
  const path = route.path.replace('/api/v1', '');
  return {
    operationId:
      method.toLowerCase() + pascalCase(path.replace(/\w+\/{(cluster|node|job)}/g, (all) => all.replace(/s?\/.*/, ''))),
    tags: [path.includes('{node}') ? 'nodes' : path.split(/[/.]/)[1]],
    summary: spec.summary,
    description: accessOf(spec),
    'x-role': spec.needs,
    security: spec.needs === 'nobody' ? [] : undefined,
    parameters: parametersOf(route),
    requestBody: requestBodyOf(spec, requests),
    responses: {
      [status]: {
        description: status === 202 ? 'The job has started. Ask for it until its state is not running' : 'Success',
        content: 'contentType' in reply ? streamedContent(reply.contentType, replies) : jsonContent(replies.of(reply)),
      },
      400: (spec.query || spec.body) && errorReference('BadRequest'),
      401: spec.needs !== 'nobody' || spec.body ? errorReference('Unauthenticated') : undefined,
      403: errorReference('Forbidden'),
      404: path.includes('{') ? errorReference('NotFound') : undefined,
      default: errorReference('Failure'),
    },
  };
}
