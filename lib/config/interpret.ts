import type { z } from 'zod';
import { Fault, isFault } from '@/lib/model/fault';
import { nearestName } from './nearest-name';
import { choicesOf, discriminatorOf, fieldsOf, isMap, matchChoice, outlineOf, type Schema } from './outline';
import { type Environment, expandVariables, readPem, readSecret, resolvePath } from './references';

export interface Mistake {
  path: PropertyKey[];
  message: string;
  /** The last name of the path may be a piece of a secret, so only its line is shown. */
  unnamed?: boolean;
  /** The setting that was meant, and that is missing because of this mistake. */
  meant?: PropertyKey[];
}

export interface Surroundings {
  env: Environment;
  /** The settings file's folder, for a setting that came from that file. Only those refer to variables and files. */
  folderOf(path: PropertyKey[]): string | undefined;
}

const booleans = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

function choose(written: unknown, choices: unknown[]): unknown {
  const choice = matchChoice(written, choices);
  if (choice !== undefined) return choice;
  const nearest = typeof written === 'string' && nearestName(written, choices.map(String));
  throw new Fault(
    'bad-settings',
    `Must be one of ${choices.join(', ')}${nearest ? `. Did you mean "${nearest}"?` : ''}`,
  );
}

function unknownName(path: PropertyKey[], name: string, value: unknown, names: string[]): Mistake {
  const nearest = nearestName(name, names);
  const advice = nearest ? `Did you mean "${nearest}"?` : `The settings here are ${names.join(', ')}`;
  // `{ password:abc }` and `{ password: abc,def }` both make a name, with no value, out of a secret.
  const unnamed = !/^[\w -]{1,40}$/.test(name) || (value === null && !nearest);
  return {
    path: [...path, name],
    message: `Unknown setting. ${advice}`,
    unnamed,
    meant: nearest ? [...path, nearest.replace(/File$/, '')] : undefined,
  };
}

/**
 * Turns settings as people write them into what `root` takes, guided by the schema alone: it reads variables and files,
 * makes numbers and booleans of text, matches choices in any case, drops what is empty, and finds misspelt names.
 */
export function interpret(root: Schema, written: unknown, { env, folderOf }: Surroundings) {
  const mistakes: Mistake[] = [];

  function noting<T>(path: PropertyKey[], work: () => T, meant?: PropertyKey[]): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!isFault(error)) throw error;
      mistakes.push({ path, message: error.message, meant });
      return undefined;
    }
  }

  const expand = <T>(value: T, path: PropertyKey[]) =>
    typeof value === 'string' && folderOf(path) ? expandVariables(value, env) : value;

  function scalar(schema: Schema, text: string, path: PropertyKey[]): unknown {
    const { definition, marks } = outlineOf(schema, text);
    const folder = folderOf(path);
    if (text === '' && (marks.secret || marks.pem)) return undefined;
    if (marks.pem && folder) return readPem(folder, text);
    if (marks.path && text) return resolvePath(folder ?? '.', text);
    if (definition.type === 'boolean') return booleans.get(text.trim().toLowerCase()) ?? text;
    if (definition.type === 'number')
      return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : text;
    if (definition.type === 'enum') return choose(text, Object.values(definition.entries));
    if (definition.type === 'literal') return choose(text, definition.values);
    return text;
  }

  function fromTwin(name: string, twin: unknown, section: Record<string, unknown>, path: PropertyKey[]): string {
    if (section[name] != null) throw new Fault('bad-settings', `Give ${name} or ${name}File, not both`);
    if (typeof twin !== 'string') throw new Fault('bad-settings', 'Must be the path of a file');
    return readSecret(folderOf(path) ?? '.', expand(twin, path));
  }

  function section({ shape, catchall }: z.core.$ZodObjectDef, value: Record<string, unknown>, path: PropertyKey[]) {
    const fields = new Map(Object.entries(shape));
    const secrets = [...fields].filter(([, field]) => outlineOf(field, '').marks.secret);
    const twins = new Map(secrets.map(([name]) => [`${name}File`, name]));
    const others = catchall?._zod.def.type === 'never' ? undefined : catchall;
    const entries = Object.entries(value).map(([name, item]): [string, unknown] => {
      const at = [...path, name];
      const secret = fields.has(name) ? undefined : twins.get(name);
      if (secret)
        return [
          secret,
          item === null ? undefined : noting(at, () => fromTwin(secret, item, value, at), [...path, secret]),
        ];
      const field = fields.get(name) ?? others;
      if (!field) mistakes.push(unknownName(path, name, item, [...fields.keys(), ...twins.keys()]));
      return [name, field && walk(field, item, at)];
    });
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  }

  /** A section whose `type` fits no option as written: the type is a variable, or it or its name is misspelt. */
  function untagged(schema: Schema, union: z.core.$ZodUnionDef, value: Record<string, unknown>, path: PropertyKey[]) {
    const tag = discriminatorOf(union);
    if (!tag) return value;
    const misspelt = tag in value ? undefined : nearestName(tag, Object.keys(value));
    const choices = union.options.flatMap((option) => choicesOf(fieldsOf(option)[tag]));
    if (misspelt) mistakes.push(unknownName(path, misspelt, value[misspelt], [tag]));
    const choice = noting([...path, tag], () => choose(expand(value[misspelt ?? tag], path), choices));
    return choice === undefined || misspelt ? undefined : walk(schema, { ...value, [tag]: choice }, path);
  }

  function walk(schema: Schema, value: unknown, path: PropertyKey[]): unknown {
    if (value === null || value === undefined) return undefined;
    if (typeof value === 'string') return noting(path, () => scalar(schema, expand(value, path), path));
    const { definition } = outlineOf(schema, value);
    if (Array.isArray(value) && definition.type === 'array') {
      return value.map((item, at) => walk(definition.element, item, [...path, at]));
    }
    if (!isMap(value)) return value;
    if (definition.type === 'object') return section(definition, value, path);
    if (definition.type === 'union') return untagged(schema, definition, value, path);
    if (definition.type !== 'record') return value;
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, walk(definition.valueType, item, [...path, name])]),
    );
  }

  return { input: walk(root, written, []), mistakes };
}
