import Ajv from 'ajv/dist/2020';

/** The published document lets replies gain fields. Here a field that it does not name is a fault. */
const closed = (_: string, value) =>
  value?.type === 'object' && value.properties ? { additionalProperties: false, ...value } : value;

/** Checks real requests and replies against an OpenAPI document. */
export function checkerOf(text: string) {
  const document = JSON.parse(text);
  const ajv = new Ajv({ strict: false, validateFormats: false });
  ajv.addSchema({ components: JSON.parse(text, closed).components }, 'api');
  const compiled = new Map();
  const faultsOf = (schema: object, value: unknown): string[] => {
    const source = JSON.stringify(schema).replaceAll('"#/components/', '"api#/components/');
    if (!compiled.has(source)) compiled.set(source, ajv.compile(JSON.parse(source, closed)));
    const validate = compiled.get(source);
    if (validate(value)) return [];
    return validate.errors.map(
      ({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`,
    );
  };
  const operationOf = (method: string, path: string) =>
    document.paths[path.replace(/\[(\w+)]/g, '{$1}')][method.toLowerCase()];

  function replyFaults(operation, status: number, contentType: string, json: unknown): string[] {
    const named = operation.responses[status] ?? (status >= 400 ? operation.responses.default : undefined);
    const response = named?.$ref ? document.components.responses[named.$ref.split('/').pop()] : named;
    const content = response?.content[contentType.split(';')[0]];
    if (!content) return [`${status} with ${contentType} is not described`];
    return content.schema ? faultsOf(content.schema, json) : [];
  }

  function requestFaults({ parameters, requestBody }, query: object = {}, body?: unknown): string[] {
    const unknown = Object.keys(query).filter((name) => !parameters.some((parameter) => parameter.name === name));
    const schema = requestBody?.content['application/json']?.schema;
    return [...unknown.map((name) => `${name} is not described`), ...(schema ? faultsOf(schema, body ?? {}) : [])];
  }

  return { document, faultsOf, operationOf, replyFaults, requestFaults };
}
