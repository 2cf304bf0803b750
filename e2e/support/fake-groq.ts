const schemaOf = (name, tools = []) => tools.find((tool) => tool.function.name === name)?.function.parameters;

function filled(value, { properties, items } = {}) {
  if (Array.isArray(value)) return value.map((item) => filled(item, items));
  if (!properties || value === null) return value;
  return Object.fromEntries(
    Object.entries(properties).map(([name, property]) => [name, filled(value[name] ?? null, property)]),
  );
}

/** A call as Groq's models write it, with null in every field that they have nothing for. */
export const withNulls = ({ name, input }, tools) => ({ name, input: filled(input, schemaOf(name, tools)) });

function errorsIn(value, schema, path) {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  if (![schema.type].flat().includes(type)) return [`\`${path}\`: expected ${schema.type}, but got ${type}`];
  if (schema.enum && !schema.enum.includes(value)) return [`\`${path}\`: value must be one of ${schema.enum}`];
  if (type === 'array') return value.flatMap((item, i) => errorsIn(item, schema.items, `${path}/${i}`));
  if (type !== 'object') return [];
  return Object.entries(schema.properties).flatMap(([name, one]) => errorsIn(value[name], one, `${path}/${name}`));
}

/** Why Groq's server would refuse a call that its model wrote. */
export function groqCallFault({ name, input }, tools) {
  const schema = schemaOf(name, tools);
  if (!schema) return `Tool call validation failed: attempted to call tool '${name}' which was not in request.tools`;
  const errors = errorsIn(input, schema, '');
  return (
    errors.length > 0 &&
    `Tool call validation failed: parameters for tool ${name} did not match schema: errors: [${errors.join(', ')}]`
  );
}
