/** Every subcommand, argument, flag and choice of a commander program, a line each. */
export function commandLines(command, parent = '') {
  const name = `${parent} ${command.name()}`.trim();
  const flags = command.options.flatMap(({ short, long, required, argChoices = [] }) => [
    ...[short, long].filter(Boolean).map((flag) => `${name} ${flag}${required ? ' VALUE' : ''}`),
    ...argChoices.map((choice) => `${name} ${long} ${choice}`),
  ]);
  return [
    name,
    ...command.registeredArguments.map(({ variadic }, at) => `${name} ARGUMENT${at + 1}${variadic ? '...' : ''}`),
    ...flags,
    ...command.commands.flatMap((each) => commandLines(each, name)),
  ];
}

/** The variables that the settings, the log and tracing ask for. */
export function variablesOf({ loadSettings, openLog, protocolOf }) {
  const asked = new Set();
  // Tracing reads on only once it is switched on.
  const env = new Proxy({ OTEL_TRACES_EXPORTER: 'otlp' }, { get: (set, name) => asked.add(name) && set[name] });
  loadSettings({}, env, {});
  openLog(env);
  protocolOf(env);
  return [...asked].sort();
}

export function settingsSchemaOf(Settings) {
  const schema = Settings.toJSONSchema({ io: 'input', unrepresentable: 'any' });
  // It names the home folder of whoever runs this.
  delete schema.properties.dataDir.default;
  return schema;
}
