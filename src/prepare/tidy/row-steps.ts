import type { StepOf } from '../../catalog/tidying';
import { parseNumber } from '../../formats/values/numbers';
import { plainName, quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, quoted } from '../../text/wording';
import { columnIn, rowOrder, textOfColumn, type StepInput, type StepPlan } from './step-plan';
import { isOneOf } from './value-steps';

function testOf({ test, values }: StepOf<'exclude'>, column: Column): string {
  const [name, [value = '']] = [plainName(column.name), values];
  if (test === 'is empty') return `${name} IS NULL`;
  if (test === 'is') return isOneOf(column, values);
  if (test === 'is not') return `(${isOneOf(column, values)}) IS NOT TRUE`;
  if (!value.trim()) throw new Error('Enter a value.');
  if (test === 'contains') return containing(column, value);
  const isNumber = kindOf(column.type) === 'number';
  const limit = isNumber ? parseNumber(value.trim())?.['.'] : quoteText(value);
  if (!limit) throw new Error(`${quoted(value)} is not a number.`);
  return `${name} ${test === 'is below' ? '<' : '>'} ${limit}`;
}

export const containing = (column: Column, text: string) =>
  `contains(lower(${textOfColumn(column)}), lower(${quoteText(text)}))`;

export function exclude(step: StepOf<'exclude'>, { columns, from }: StepInput): StepPlan {
  const test = testOf(step, columnIn(columns, step.column));
  return {
    sql: `SELECT *\nFROM ${from}\nWHERE (${test}) IS NOT TRUE`,
    evidence: [{ sql: `FROM ${from} WHERE ${test}`, say: (count) => `${counted(count, 'row')} left out.` }],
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
