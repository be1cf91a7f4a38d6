import { z } from 'zod';
import type { Marks } from './marks';

export type Schema = z.core.$ZodType;
type Definition = z.core.$ZodTypes['_zod']['def'];

/** What a schema takes as input, with its wrappers (optional, default, transform, ...) taken off. */
export interface Outline {
  definition: Definition;
  marks: Marks;
  /** The default, as the settings file would write it. */
  fallback?: unknown;
}

export const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def;

/** The values that an enum or a literal allows. */
export const choicesOf = (schema: Schema | undefined): unknown[] =>
  [...(schema?._zod.values ?? [])].filter((choice) => choice !== undefined && choice !== null);

export const matchChoice = (written: unknown, choices: unknown[]): unknown =>
  choices.find((choice) => choice === written) ??
  choices.find((choice) => String(choice).toLowerCase() === String(written).trim().toLowerCase());

export function fieldsOf(schema: Schema): Readonly<Record<string, Schema>> {
  const { definition } = outlineOf(schema, undefined);
  return definition.type === 'object' ? definition.shape : {};
}

export const discriminatorOf = (union: z.core.$ZodUnionDef): string | undefined =>
  (union as Partial<z.core.$ZodDiscriminatedUnionDef>).discriminator;

function optionFor(union: z.core.$ZodUnionDef, value: unknown): Schema | undefined {
  const tag = discriminatorOf(union);
  if (tag) {
    if (!isMap(value)) return undefined;
    return union.options.find((option) => matchChoice(value[tag], choicesOf(fieldsOf(option)[tag])) !== undefined);
  }
  const written = Array.isArray(value) ? 'list' : isMap(value) ? 'map' : 'scalar';
  const fitting = union.options.filter((option) => {
    const { type } = outlineOf(option, value).definition;
    return written === (type === 'array' ? 'list' : type === 'object' || type === 'record' ? 'map' : 'scalar');
  });
  return (
    fitting.find((option) => z.safeParse(option, value).success) ??
    fitting.find((option) => choicesOf(option).length === 0) ??
    fitting[0]
  );
}

function innerOf(definition: Definition, value: unknown): Schema | undefined {
  if ('innerType' in definition) return definition.innerType;
  if (definition.type === 'lazy') return definition.getter();
  if (definition.type === 'union') return optionFor(definition, value);
  if (definition.type !== 'pipe') return undefined;
  return definitionOf(definition.in).type === 'transform' ? definition.out : definition.in;
}

/** Of a union, it outlines the option that `value` is meant for. */
export function outlineOf(schema: Schema, value: unknown): Outline {
  const definition = definitionOf(schema);
  const inner = innerOf(definition, value);
  const outline: Outline = inner ? outlineOf(inner, value) : { definition, marks: {} };
  return {
    definition: outline.definition,
    marks: { ...outline.marks, ...(z.globalRegistry.get(schema) as Marks | undefined) },
    fallback: 'defaultValue' in definition ? definition.defaultValue : outline.fallback,
  };
}
