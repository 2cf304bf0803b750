import type { StepOf } from '../../catalog/records/tidying';
import { parseNumber } from '../../formats/values/numbers';
import { plainName, quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, quoted } from '../../text/wording';
import { columnIn, rowOrder, textOfColumn, type Evidence, type StepInput, type StepPlan } from './step-plan';
import { isOneOf } from './value-steps';

/** A column that was numbers or dates may come as text in the next file, and is then still compared as such. */
function comparison(
  { test, values: [value = ''] }: StepOf<'exclude'>,
  column: Column,
): { value: string; test: string } {
  const name = plainName(column.name);
  const kind = kindOf(column.type);
  const number = parseNumber(value.trim())?.['.'];
  const sign = test === 'is below' ? '<' : '>';
  if (kind === 'number' && !number) throw new Error(`${quoted(value)} is not a number.`);
  if (kind === 'text' && number) {
    const plain = `regexp_replace(trim(${name}), '^(-?)\\p{Sc}', '\\1')`;
    const read = `CASE WHEN regexp_full_match(${plain}, '-?(\\d+|\\d{1,3}(,\\d{3})+)(\\.\\d+)?') THEN replace(${plain}, ',', '')::DOUBLE END`;
    return { value: read, test: `${read} ${sign} ${number}` };
  }
  const read = kind === 'text' && /^\d{4}-\d\d-\d\d/.test(value) ? `TRY_CAST(${name} AS TIMESTAMP)` : name;
  return { value: read, test: `${read} ${sign} ${kind === 'number' ? number : quoteText(value)}` };
}

function testOf(step: StepOf<'exclude'>, column: Column): { test: string; value?: string } {
  const { test, values } = step;
  const [value = ''] = values;
  if (test === 'is empty') return { test: `${plainName(column.name)} IS NULL` };
  if (test === 'is') return { test: isOneOf(column, values) };
  if (test === 'is not') return { test: `(${isOneOf(column, values)}) IS NOT TRUE` };
  if (!value.trim()) throw new Error('Enter a value.');
  return test === 'contains' ? { test: containing(column, value) } : comparison(step, column);
}

export const containing = (column: Column, text: string) =>
  `contains(lower(${textOfColumn(column)}), lower(${quoteText(text)}))`;

export function exclude(step: StepOf<'exclude'>, { columns, from }: StepInput): StepPlan {
  const column = columnIn(columns, step.column);
  const name = plainName(column.name);
  const { test, value = name } = testOf(step, column);
  const uncompared: Evidence = {
    sql: `FROM ${from} WHERE ${name} IS NOT NULL AND (${value}) IS NULL`,
    say: (count) =>
      count
        ? `${counted(count, 'value')} of ${quoted(column.name)} could not be compared with ${step.values[0]}, so those rows stay.`
        : undefined,
    warns: columns.map((one) => one.name),
  };
  return {
    sql: `SELECT *\nFROM ${from}\nWHERE (${test}) IS NOT TRUE`,
    evidence: [
      { sql: `FROM ${from} WHERE ${test}`, say: (count) => `${counted(count, 'row')} left out.` },
      ...(value === name ? [] : [uncompared]),
    ],
  };
}

export function dedupe(step: StepOf<'dedupe'>, input: StepInput): StepPlan {
  const compared = step.columns.length ? step.columns.map((name) => columnIn(input.columns, name)) : input.columns;
  const rows = (test: string) =>
    `SELECT *\nFROM ${input.from}\nQUALIFY row_number() OVER (PARTITION BY ${compared.map(({ name }) => plainName(name)).join(', ')} ORDER BY ${rowOrder(input)}) ${test}\nORDER BY rowid`;
  return {
    sql: rows('= 1'),
    evidence: [{ sql: rows('> 1'), say: (count) => `${counted(count, 'repeated row')} dropped.` }],
  };
}
