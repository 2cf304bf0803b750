import type { StepOf } from '../../catalog/records/tidying';
import { plainName, quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, quoted } from '../../text/wording';
import { columnIn, rowOrder, sqlList, textOfColumn, type StepInput, type StepPlan } from './step-plan';

/** A step that gives one column new values. */
export function revalued({ from }: StepInput, { name }: Column, expression: string, verb = 'changed'): StepPlan {
  const column = plainName(name);
  const pairs = `SELECT ${column}::VARCHAR AS "Before", (${expression})::VARCHAR AS "After" FROM ${from}`;
  return {
    sql: `SELECT * REPLACE (\n  ${expression} AS ${column}\n)\nFROM ${from}`,
    evidence: [
      {
        sql: `SELECT *, count(*) AS "Rows" FROM (${pairs}) WHERE "Before" IS DISTINCT FROM "After" GROUP BY ALL ORDER BY 3 DESC, 1`,
        grouped: true,
        say: (count) => `${counted(count, 'value')} ${verb}.`,
      },
    ],
  };
}

export function merge(step: StepOf<'merge'>, input: StepInput): StepPlan {
  const column = columnIn(input.columns, step.column);
  const groups = step.groups.filter(({ to, from }) => to.trim() && from.length);
  if (!groups.length) throw new Error('Choose the spellings to merge.');
  // Next month's file may have the same spellings in other capitals.
  const cases = groups.map(
    ({ to, from }) =>
      `WHEN lower(trim(${textOfColumn(column)})) IN (${[...new Set([to, ...from].map((value) => value.trim()))].map((value) => (/^[ -~]*$/.test(value) ? quoteText(value.toLowerCase()) : `lower(${quoteText(value)})`)).join(', ')}) THEN ${quoteText(to.trim())}`,
  );
  return revalued(input, column, `CASE\n    ${cases.join('\n    ')}\n    ELSE ${textOfColumn(column)}\n  END`);
}

export function replace(step: StepOf<'replace'>, input: StepInput): StepPlan {
  const column = columnIn(input.columns, step.column);
  const [name, find, by] = [plainName(column.name), quoteText(step.find), step.with ? quoteText(step.with) : 'NULL'];
  if (step.within) {
    if (column.type !== 'VARCHAR')
      throw new Error(`${quoted(column.name)} is not text, so only whole values can be replaced.`);
    if (!step.find) throw new Error('Enter the text to find.');
    return revalued(input, column, `nullif(replace(${name}, ${find}, ${quoteText(step.with)}), '')`);
  }
  // A whole number's column must widen, or it would round 2.5.
  const value = kindOf(column.type) === 'number' && /^-?\d+\.\d+$/.test(step.with) ? step.with : by;
  return revalued(
    input,
    column,
    `CASE WHEN ${step.find ? isOneOf(column, [step.find]) : `${name} IS NULL`} THEN ${value} ELSE ${name} END`,
  );
}

/** Numbers are compared as numbers, so that 5 finds 5.00. */
export function isOneOf(column: Column, values: string[]): string {
  if (!values.length) throw new Error('Choose at least one value.');
  const asNumbers = kindOf(column.type) === 'number' && values.every((value) => /^-?\d+(\.\d+)?$/.test(value));
  return asNumbers
    ? `${plainName(column.name)} IN (${values.join(', ')})`
    : `${textOfColumn(column)} IN ${sqlList(values)}`;
}

export function empty(step: StepOf<'empty'>, input: StepInput): StepPlan {
  const column = columnIn(input.columns, step.column);
  return revalued(
    input,
    column,
    `CASE WHEN ${isOneOf(column, step.values)} THEN NULL ELSE ${plainName(column.name)} END`,
    'emptied',
  );
}

export function fill(step: StepOf<'fill'>, input: StepInput): StepPlan {
  const column = columnIn(input.columns, step.column);
  const plan = revalued(
    input,
    column,
    `last_value(${plainName(column.name)} IGNORE NULLS) OVER (ORDER BY ${rowOrder(input)} ROWS UNBOUNDED PRECEDING)`,
    'filled',
  );
  return { ...plan, sql: `${plan.sql}\nORDER BY rowid` };
}
