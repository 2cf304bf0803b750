import type { Cell } from '../sql/types';
import { DUCKDB_GUIDANCE, READING_GUIDANCE } from './prompt';

/** The user's own names and values in some requests. */
export interface SentSummary {
  tables: { name: string; size: string; columns: { name: string; about: string }[]; keys: string[]; rows: Cell[][] }[];
  results: { name: string; columns: string[]; rows: Cell[][]; about: string[] }[];
  /** Stored values that resembled the user's words. */
  values: string[];
  notes: string[];
  /** Questions, and whatever fits nowhere else, so that nothing goes unlisted. */
  other: string[];
}

type Json = Record<string, unknown>;

const NAME = /"(?:[^"]|"")*"|[^\s,]+/.source;
const OWN_WORDS =
  /^(Today is \d|Privacy is set to|You may see values|Only verified queries|run_sql is available|Write SQL that answers my|Your reply was empty|Please correct it|No value that you may see)/;

/** Every text that a request's body carries on the user's side, in any provider's form. Quern's instructions and the model's own words are left out. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap(textsIn);
  const { role, type, messages, input, content, text, output } = value as Json;
  if (role === 'system' || role === 'assistant' || type === 'reasoning' || type === 'function_call') return [];
  return [messages, input, content, text, output].flatMap(textsIn);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const unquoted = (name: string) => name.replace(/^"|"$/g, '').replaceAll('""', '"');

/** Text in which JSON's strings and lists read as quotations. */
const plain = (text: string) =>
  text
    .replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => `“${(parsed(quoted) as string | undefined) ?? quoted.slice(1, -1)}”`)
    .replaceAll('”,“', '”, “')
    .replace(/\[(“.*?”)\]/g, '$1');

function tableIn(paragraph: string): SentSummary['tables'][number] | undefined {
  const [head, ...lines] = paragraph.split('\n').map((line) => line.trim());
  const [, name, size] = new RegExp(`^TABLE (${NAME}), (.*)`).exec(head!) ?? [];
  if (!name) return undefined;
  const table: SentSummary['tables'][number] = { name: unquoted(name), size: size!, columns: [], keys: [], rows: [] };
  for (const line of lines) {
    const rows = parsed(/^(?:Sample|All rows): (\[.*)/.exec(line)?.[1] ?? '');
    const [, column, about = ''] = new RegExp(`^(${NAME}) (.*)`).exec(line) ?? [];
    if (rows) table.rows = rows as Cell[][];
    else if (!column || /^(PRIMARY|FOREIGN) KEY \(/.test(line)) table.keys.push(line);
    else
      table.columns.push({
        name: unquoted(column),
        about: plain(about.split(' -- ').slice(1).join(' -- ')) || (/\(.*\p{Ll}/u.test(about) ? about : ''),
      });
  }
  return table;
}

function resultIn(paragraph: string): SentSummary['results'][number] | undefined {
  const at = paragraph.search(/\{"(name|user_edited_the_sql_to|chart_error)":/);
  const {
    name,
    columns,
    rows = [],
    complete,
    note,
    over_all_rows: ranges = {},
    ...rest
  } = (parsed(paragraph.slice(at)) ?? {}) as Json;
  if (at < 0 || typeof name !== 'string' || !Array.isArray(columns)) return undefined;
  const facts = Object.entries(rest).map(
    ([key, value]) => `${key.replaceAll('_', ' ')}: ${plain(JSON.stringify(value))}`,
  );
  for (const [column, { nulls, min, max }] of Object.entries(ranges as Record<string, Json>))
    facts.push(`${column}: ${min ? `from ${min} to ${max}, ` : ''}${nulls} empty`);
  const before = paragraph.slice(0, at).replace(/\s*(It gave|Its result|The result):\s*$/, '');
  return {
    name,
    columns: columns.map((column: { name: string }) => column.name),
    rows: rows as Cell[][],
    about: [before, ...facts].filter(Boolean),
  };
}

/** Reads the requests' own bytes, so the list cannot differ from what left. Each repeats those before it, and a repeat is listed once. */
export function summariseSent(bodies: string[]): SentSummary {
  const paragraphs = bodies
    .flatMap((body) => textsIn(parsed(body) ?? body))
    .flatMap((text) =>
      text
        .replace(READING_GUIDANCE, '')
        .replace(DUCKDB_GUIDANCE, '')
        .split(/\n\n|^<\/?context>$/m),
    )
    .map((paragraph) => paragraph.trim().replace(/^My question: /, ''));
  const summary: SentSummary = { tables: [], results: [], values: [], notes: [], other: [] };
  for (const paragraph of new Set(paragraphs.filter((text) => text && !OWN_WORDS.test(text)))) {
    const [table, result] = [tableIn(paragraph), resultIn(paragraph)];
    if (table) summary.tables.push(table);
    else if (result) summary.results.push(result);
    else if (/^(A guess, |".*" is stored as )/.test(paragraph))
      summary.values.push(...paragraph.split('\n').map(plain));
    else
      summary[/^(\[note \d|VERIFIED QUERY )/.test(paragraph) ? 'notes' : 'other'].push(
        /^[[{]/.test(paragraph) ? plain(paragraph) : paragraph,
      );
  }
  return { ...summary, values: [...new Set(summary.values)] };
}
