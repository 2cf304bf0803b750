import type { StepOf } from '../../catalog/records/tidying';
import { plainName } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, quoted } from '../../text/wording';
import { readAs } from './read-as';
import { columnIn, rowOrder, textOfColumn, type Evidence, type StepInput, type StepPlan } from './step-plan';
import { tableOfTexts } from './table-of-texts';
import { revalued } from './value-steps';

/** The SQL for a change that needs no reading. */
function plainCast(column: Column, to: StepOf<'type'>['to']): string | undefined {
  const name = plainName(column.name);
  if (to === 'text') return textOfColumn(column);
  if (to === 'date') return kindOf(column.type) === 'date' ? `${name}::DATE` : undefined;
  if (kindOf(column.type) === 'number') return name;
  return { INTERVAL: `epoch(${name}) / 60`, BOOLEAN: `${name}::INTEGER` }[column.type];
}

/** Looks each text up in a table of what the importer reads it as. */
async function byReading(step: StepOf<'type'>, column: Column, input: StepInput): Promise<StepPlan> {
  const { session, from } = input;
  const text = textOfColumn(column);
  const values = await session.rows<[string, number]>(
    `SELECT ${text}, count(*) FROM ${from} WHERE ${text} IS NOT NULL GROUP BY 1 ORDER BY 1`,
  );
  const { type, read, notices, isZoned } = readAs({ ...step, column: column.name }, values);
  const rows = values.flatMap(([written], i) => (read[i] === undefined ? [] : [[written, read[i]]]));
  const readings = await tableOfTexts('as_read', ['as_written', 'its_value'], rows, input);
  const typed = `its_value::${type}`;
  const value = step.to === 'date' ? `${isZoned ? `local_time(${typed})` : typed}::DATE` : typed;
  const lookedUp = `(SELECT ${value} FROM ${readings} WHERE as_written = ${from}.${text})`;
  const { sql, evidence = [] } = revalued(input, column, lookedUp, 'written differently');
  const lost: Evidence = {
    sql: `SELECT ${plainName(column.name)}, count(*) AS "Rows" FROM ${from} WHERE ${text} IS NOT NULL AND ${text} NOT IN (SELECT as_written FROM ${readings}) GROUP BY 1 ORDER BY 2 DESC, 1`,
    grouped: true,
    say: (count) =>
      count
        ? `${counted(count, 'value')} of ${quoted(column.name)} could not be read as a ${step.to}, and counted as empty.`
        : undefined,
    warns: [column.name],
  };
  return {
    sql: `${sql}\nORDER BY ${rowOrder(input)}`,
    evidence: [lost, ...evidence],
    said: notices.join(' ') || undefined,
  };
}

export async function changeType(step: StepOf<'type'>, input: StepInput): Promise<StepPlan> {
  const column = columnIn(input.columns, step.column);
  const cast = plainCast(column, step.to);
  if (!cast) return byReading(step, column, input);
  const said = column.type === 'INTERVAL' && step.to === 'number' ? 'Durations become minutes.' : undefined;
  return { ...revalued(input, column, cast, 'written differently'), said };
}
