import { basename } from 'node:path';
import { z } from 'zod';
import { exportsOf, pascalCase } from './modules';

export type JsonSchema = z.core.JSONSchema.BaseSchema;
export type SchemaNames = Map<z.ZodType, string>;

const PREFIX = '#/components/schemas/';
const NAMED_KINDS = ['object', 'union', 'enum'];

const isNamed = (value: unknown): value is z.ZodType =>
  NAMED_KINDS.includes((value as Partial<z.ZodType> | null)?.def?.type ?? '');

/** The model's schemas, under the names that it exports. A name that two files use gets the file's name in front. */
export async function modelNames(): Promise<SchemaNames> {
  const all = await exportsOf(import.meta.glob(['/lib/model/*.ts', '!/lib/model/*.test.ts']));
  const schemas = all.flatMap(({ value, ...origin }) => (isNamed(value) ? [{ value, ...origin }] : []));
  return new Map(
    schemas.map(({ file, name, value }) => {
      const shared = schemas.some((other) => other.name === name && other.value !== value);
      return [value, shared ? pascalCase(basename(file, '.ts')) + name : name];
    }),
  );
}

const referencesIn = (schema: JsonSchema) =>
  JSON.stringify(schema)
    .split(`"$ref":"${PREFIX}`)
    .slice(1)
    .map((rest) => rest.slice(0, rest.indexOf('"')));

/** The JSON Schemas of one direction: a request may leave out a field that has a default, and a reply never does. */
export class Components {
  /** The named schemas that have been referred to. */
  readonly used: Record<string, JsonSchema> = {};
  private readonly ids: SchemaNames;
  private readonly converted: Record<string, JsonSchema>;

  constructor(
    private readonly names: SchemaNames,
    roots: z.ZodType[],
    io: 'input' | 'output',
  ) {
    this.ids = new Map([...roots.map((root, at) => [root, `unnamed${at}`] as const), ...names]);
    const registry = z.registry<{ id: string }>();
    for (const [schema, id] of this.ids) registry.add(schema, { id });
    this.converted = z.toJSONSchema(registry, {
      io,
      uri: (id) => PREFIX + id,
      // Replies gain fields over time, which a generated client must not refuse.
      override: ({ jsonSchema }) => {
        if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      },
    }).schemas;
  }

  private take(id: string): JsonSchema {
    const { $schema, $id, id: _id, ...schema } = this.converted[id] as JsonSchema;
    return schema;
  }

  private gather(schema: JsonSchema): void {
    for (const id of referencesIn(schema)) {
      if (id in this.used) continue;
      const named = this.take(id);
      this.used[id] = named;
      this.gather(named);
    }
  }

  /** A reference to a named schema, or a root that has no name in full. */
  of(schema: z.ZodType): JsonSchema {
    const id = String(this.ids.get(schema));
    const result = this.names.has(schema) ? { $ref: PREFIX + id } : this.take(id);
    this.gather(result);
    return result;
  }
}
