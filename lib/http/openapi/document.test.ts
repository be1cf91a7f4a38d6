import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { openApiDocument } from './document';

const written = await openApiDocument(import.meta.glob('/app/**/route.ts'), 'https://ops.example.com/cache');
const document = JSON.parse(JSON.stringify(written));
const { schemas } = document.components;

test('it is valid OpenAPI 3.1, with every reference resolved and no operation id twice', async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  expect(() => validator.resolveRefs()).not.toThrow();
  const ids = JSON.stringify(document).match(/"operationId":"\w+"/g);
  expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
  expect(Object.keys(schemas).filter((name) => !/^[A-Z][A-Za-z]+$/.test(name))).toEqual([]);
  expect(document.servers).toEqual([{ url: 'https://ops.example.com/cache' }]);
});

test('an operation has its role, parameters, body and named reply', () => {
  expect(document.paths['/api/v1/clusters/{cluster}/deletions'].post).toMatchObject({
    operationId: 'postClusterDeletions',
    'x-role': 'operator',
    parameters: [{ name: 'cluster', in: 'path', required: true }],
    requestBody: { content: { 'application/json': { schema: { $ref: '#/components/schemas/DeletionRequest' } } } },
    responses: { 202: { content: { 'application/json': { schema: { $ref: '#/components/schemas/Job' } } } } },
  });
  expect(document.paths['/api/v1/scans/{job}/keys'].get.parameters).toContainEqual({
    name: 'limit',
    in: 'query',
    required: false,
    schema: { type: 'integer', minimum: 0, maximum: 1000, default: 100 },
  });
  expect(document.paths['/api/v1/health'].get.security).toEqual([]);
  expect(schemas.Cluster.properties.totals).toEqual({ $ref: '#/components/schemas/Metrics' });
});

test('a request may leave out defaults but not add fields, and a reply may gain fields', () => {
  expect(schemas.ScanRequest.required).toBeUndefined();
  expect(schemas.ScanRequest.additionalProperties).toBe(false);
  expect(schemas.Cluster).not.toHaveProperty('additionalProperties');
});
