import type { Quirks } from './quirks';

interface Schema {
  type?: string | string[];
  enum?: unknown[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

/** A schema without the keywords that Gemini rejects. The tool still checks its input in full. */
function plain(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(plain);
  if (typeof schema !== 'object' || schema === null) return schema;
  const kept = Object.entries(schema).filter(
    ([keyword]) => !['propertyNames', 'additionalProperties'].includes(keyword),
  );
  return Object.fromEntries(kept.map(([keyword, value]) => [keyword, plain(value)]));
}

const orNull = (schema: Schema): Schema => ({
  ...schema,
  ...(schema.type && { type: [schema.type, 'null'].flat() }),
  ...(schema.enum && { enum: [...schema.enum, null] }),
});

/** A schema in which whatever may be left out may also be null, at any depth. */
function allowingNulls(schema: Schema): Schema {
  const { items, properties, required = [] } = schema;
  const relaxed = Object.entries(properties ?? {}).map(([name, property]): [string, Schema] => [
    name,
    allowingNulls(required.includes(name) ? property : orNull(property)),
  ]);
  return {
    ...schema,
    ...(items && { items: allowingNulls(items) }),
    ...(properties && { properties: Object.fromEntries(relaxed) }),
  };
}

/** A tool's schema as this server needs it. */
export const toolSchemaFor = (schema: Schema, { writesNulls }: Quirks) =>
  plain(writesNulls ? allowingNulls(schema) : schema);
