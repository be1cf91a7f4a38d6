/** A schema as the plain ones that it allows: one for each member of a union, each type and each enum value. */
function optionsOf(schema, root) {
  const { $ref, anyOf, oneOf, allOf, enum: values, ...own } = schema;
  const joined = (base, other) =>
    optionsOf(other, root).map((option) => ({
      ...base,
      ...option,
      properties: { ...base.properties, ...option.properties },
      required: [...(base.required ?? []), ...(option.required ?? [])],
    }));
  if ($ref) return joined(own, $ref.split('/').slice(1).reduce(fieldOf, root));
  if (anyOf ?? oneOf) return (anyOf ?? oneOf).flatMap((member) => joined(own, member));
  if (allOf) return allOf.reduce((bases, part) => bases.flatMap((base) => joined(base, part)), [own]);
  if (values) return values.map((value) => ({ ...own, const: value }));
  return Array.isArray(own.type) ? own.type.map((type) => ({ ...own, type })) : [own];
}

const fieldOf = (object, name) => object[name];
const isSchema = (value) => typeof value === 'object' && value !== null;

/** Of input, `now` must take all that `was` took. Of output, it must still give all that `was` gave. */
function comparer(wasRoot, nowRoot, isInput) {
  const open = [];

  function standsFor(was, now) {
    if ('const' in now) return now.const === was.const;
    if (!now.type) return isInput || !was.type;
    const [narrow, wide] = isInput ? [was.type, now.type] : [now.type, was.type];
    return narrow === wide || (narrow === 'integer' && wide === 'number');
  }

  function inOption(was, now, at) {
    const fields = Object.entries(was.properties ?? {}).flatMap(([name, field]) => {
      const kept = now.properties?.[name];
      return kept ? compare(field, kept, `${at}.${name}`) : `${at}.${name} is gone`;
    });
    const [needed, given] = isInput ? [now, was] : [was, now];
    const required = [...new Set(needed.required)]
      .filter((name) => !given.required?.includes(name) && now.properties?.[name])
      .map((name) => `${at}.${name} has become ${isInput ? 'required' : 'optional'}`);
    const members = ['items', 'additionalProperties', 'propertyNames']
      .filter((part) => isSchema(was[part]) && isSchema(now[part]))
      .flatMap((part) => compare(was[part], now[part], `${at}[]`));
    // The marks that give a setting its `...File` twin, or let it name a file.
    const marks = ['secret', 'pem', 'path'].filter((mark) => was[mark] && !now[mark]);
    return [...fields, ...required, ...members, ...marks.map((mark) => `${at} has lost its ${mark} mark`)];
  }

  function compare(was, now, at) {
    // A value's tree refers to itself.
    if (open.some((pair) => pair[0] === was && pair[1] === now)) return [];
    open.push([was, now]);
    const candidates = optionsOf(now, nowRoot);
    const breaks = optionsOf(was, wasRoot)
      .filter(({ type }) => isInput || type !== 'null')
      .flatMap((option) => {
        let fewest;
        for (const candidate of candidates.filter((each) => standsFor(option, each) && sameTag(option, each))) {
          const found = inOption(option, candidate, at);
          if (!fewest || found.length < fewest.length) fewest = found;
          if (found.length === 0) break;
        }
        return fewest ?? `${at} ${isInput ? 'no longer takes' : 'no longer gives'} ${nameOf(option)}`;
      });
    open.pop();
    return [...new Set(breaks)];
  }
  return compare;
}

const tagsOf = ({ properties = {} }) => Object.entries(properties).filter(([, field]) => field.const !== undefined);
const sameTag = (was, now) =>
  tagsOf(was).every(([name, tag]) => (now.properties?.[name]?.const ?? tag.const) === tag.const);
const nameOf = (option) => option.const ?? tagsOf(option)[0]?.[1].const ?? option.type ?? 'any value';

export const settingsBreaks = (was, now) => comparer(was, now, true)(was, now, 'settings');

function parametersOf({ parameters = [] }) {
  const named = parameters.filter((parameter) => parameter.in !== 'path');
  return {
    type: 'object',
    properties: Object.fromEntries(named.map(({ name, schema }) => [name, schema])),
    required: named.filter(({ required }) => required).map(({ name }) => name),
  };
}

/** What a program written against the OpenAPI document `was` would miss in `now`. */
export function apiBreaks(was, now) {
  const [input, output] = [comparer(was, now, true), comparer(was, now, false)];
  const inContent = (compare, before, after, at) =>
    Object.entries(before?.content ?? {}).flatMap(([type, { schema = {} }]) => {
      const kept = after?.content?.[type];
      return kept ? compare(schema, kept.schema ?? {}, at) : `${at} as ${type} is gone`;
    });

  function inOperation(before, after, at) {
    if (!after) return `${at} is gone`;
    const replies = Object.entries(before.responses).filter(([status]) => status < '400');
    return [
      ...input(parametersOf(before), parametersOf(after), `${at} query`),
      ...inContent(input, before.requestBody, after.requestBody, `${at} request`),
      ...(after.requestBody?.required && !before.requestBody?.required ? [`${at} request has become required`] : []),
      ...replies.flatMap(([status, reply]) => inContent(output, reply, after.responses[status], `${at} ${status}`)),
    ];
  }

  const operations = Object.entries(was.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) =>
      inOperation(operation, now.paths[path]?.[method], `${method.toUpperCase()} ${path}`),
    ),
  );
  // No successful reply refers to the errors, nor to the events of the stream.
  const referrers = JSON.stringify(was.paths).concat(JSON.stringify(was.components.schemas));
  const others = Object.entries(was.components.schemas)
    .filter(([name]) => !referrers.includes(`"#/components/schemas/${name}"`))
    .flatMap(([name, schema]) => {
      const kept = now.components.schemas[name];
      return kept ? output(schema, kept, name) : `${name} is gone`;
    });
  return [...operations, ...others];
}
