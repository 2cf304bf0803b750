import { parseAllDocuments, stringify } from 'yaml';
import { z } from 'zod';
import { PARAMETER_TYPES, parameterNames, type Parameter } from '../../sql/rewrite/parameters';
import { messageOf } from '../../text/errors';
import { Unreadable } from '../read-types';
import type { NoteText } from './note';

export interface QueryText {
  name: string;
  description: string;
  questions: string[];
  sql: string;
  parameters: Parameter[];
}

const text = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const list = <T extends z.ZodType>(item: T) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

const QUERY = z.object({
  name: text.nullish(),
  description: text.nullish(),
  sql: z.string(),
  questions: list(text),
  parameters: list(z.object({ name: text, type: z.enum(PARAMETER_TYPES).default('text'), default: text.optional() })),
});

const DESCRIBED = z.looseObject({
  name: text,
  description: text.nullish(),
  meta: z.looseObject({ synonyms: list(text), aliases: list(text) }).nullish(),
});
const MODEL = DESCRIBED.extend({ columns: list(DESCRIBED) });
const DBT = z.object({
  models: list(MODEL),
  seeds: list(MODEL),
  snapshots: list(MODEL),
  sources: list(z.object({ tables: list(MODEL) })),
  metrics: list(DESCRIBED.extend({ label: text.nullish() })),
});

function checked<T extends z.ZodType>(schema: T, value: unknown): z.infer<T> {
  const result = schema.safeParse(value, { jitless: true });
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0]!;
  throw new Unreadable(`has a mistake at ${path.join('.') || 'its top'}: ${message}.`);
}

function dbtNotes(document: unknown): NoteText[] {
  const { models, seeds, snapshots, sources, metrics } = checked(DBT, document);
  const about = ({ description, meta }: z.infer<typeof DESCRIBED>, table: string, column?: string): NoteText[] => {
    const aliases = [...(meta?.synonyms ?? []), ...(meta?.aliases ?? [])].join(', ');
    return [
      { kind: 'description' as const, table, column, text: description?.trim() ?? '' },
      { kind: 'alias' as const, table, column, text: aliases },
    ].filter((note) => note.text);
  };
  return [
    ...[...models, ...seeds, ...snapshots, ...sources.flatMap((source) => source.tables)].flatMap((model) => [
      ...about(model, model.name),
      ...model.columns.flatMap((column) => about(column, model.name, column.name)),
    ]),
    ...metrics.map(({ name, label, description, meta, ...definition }): NoteText => ({
      kind: 'metric',
      title: label ?? name,
      text: [description?.trim(), Object.keys(definition).length && stringify(definition).trim()]
        .filter(Boolean)
        .join('\n'),
    })),
  ];
}

/** One query, a list of them, a list under `queries`, or a map from names to them. */
function queriesOf(document: object, fileTitle: string): QueryText[] {
  if ('queries' in document && document.queries instanceof Object) return queriesOf(document.queries, fileTitle);
  const entries: [string | undefined, unknown][] =
    'sql' in document
      ? [[fileTitle, document]]
      : Array.isArray(document)
        ? document.map((item) => [undefined, item])
        : Object.entries(document);
  return entries.map(([key, entry], i) => {
    if (!(entry instanceof Object && 'sql' in entry))
      throw new Unreadable('is neither a dbt schema nor verified queries, which each need `description` and `sql`.');
    const { name, description, sql, questions, parameters } = checked(QUERY, entry);
    return {
      name: name ?? key ?? description?.trim().split('\n')[0]!.slice(0, 60) ?? `${fileTitle} ${i + 1}`,
      description: description?.trim() ?? '',
      sql: sql.trim(),
      questions,
      parameters: parameterNames(sql).map(
        (used) => parameters.find((parameter) => parameter.name === used) ?? { name: used, type: 'text' },
      ),
    };
  });
}

/** Reads a dbt schema.yml as notes, or a file of verified queries. */
export function readYaml(source: string, fileTitle: string): { notes: NoteText[]; queries: QueryText[] } {
  const documents = parseAllDocuments(source)
    .map((document): unknown => {
      if (document.errors[0])
        throw new Unreadable(`is not valid YAML: ${messageOf(document.errors[0]).split('\n')[0]!.replace(/:$/, '')}.`);
      return document.toJS();
    })
    .filter((document): document is object => document instanceof Object);
  const isDbt = (document: object) =>
    Object.keys(DBT.shape).some((key) => Array.isArray((document as Record<string, unknown>)[key]));
  return {
    notes: documents.filter(isDbt).flatMap(dbtNotes),
    queries: documents.filter((document) => !isDbt(document)).flatMap((document) => queriesOf(document, fileTitle)),
  };
}

export const writeQueries = (queries: QueryText[]) =>
  stringify(
    queries.map(({ name, description, questions, parameters, sql }) => ({
      name,
      description,
      ...(questions.length && { questions }),
      ...(parameters.length && { parameters }),
      sql,
    })),
    { lineWidth: 0 },
  );
