import type { StepOf } from '../../catalog/tidying';
import type { DateOrder, DecimalMark } from '../../formats/read-types';
import { numberType } from '../../formats/values/number-plan';
import { plainName, quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, quoted } from '../../text/wording';
import { columnIn, textOfColumn, type Evidence, type StepInput, type StepPlan } from './step-plan';
import { revalued } from './value-steps';

async function asNumber(column: Column, mark: DecimalMark, { session, from }: StepInput): Promise<string> {
  const name = plainName(column.name);
  if (kindOf(column.type) === 'number') return name;
  if (column.type === 'INTERVAL') return `epoch(${name}) / 60`;
  if (column.type === 'BOOLEAN') return `${name}::INTEGER`;
  const [text, point, group] = [textOfColumn(column), mark === '.' ? '\\.' : ',', mark === '.' ? "[, ']" : "[. ']"];
  const digits = `(?:\\d{1,3}(?:${group}\\d{3})+|\\d+)(?:${point}\\d+)?`;
  // A word or a sign beside a number is dropped, but not one that changes its size.
  const fits = `regexp_full_match(${text}, ${quoteText(`[^\\d.,]{0,6}${digits}[^\\d%]{0,12}`)}) AND NOT regexp_matches(${text}, '(?i)\\d ?(k|mn|bn|thousand|million|billion|[cd]r|(?-i:M|B))\\b')`;
  const bare = `regexp_replace(regexp_extract(${text}, ${quoteText(digits)}), ${quoteText(group)}, '', 'g')`;
  const exact = mark === '.' ? bare : `replace(${bare}, ',', '.')`;
  const [scale, whole] = (
    await session.rows<[number, number]>(
      `SELECT max(length(split_part(${exact}, '.', 2))), max(length(split_part(${exact}, '.', 1))) FROM ${from} WHERE ${fits}`,
    )
  )[0]!;
  const type = numberType({ whole: whole ?? 1, scale: scale ?? 0, significant: 0, huge: false }, true);
  return `CASE WHEN ${fits}\n    THEN TRY_CAST(if(regexp_matches(${text}, '^\\D*[-−(]|-$'), '-', '') || ${exact} AS ${type})\n  END`;
}

function asDate(column: Column, order: DateOrder): string {
  const name = plainName(column.name);
  if (kindOf(column.type) === 'date') return `${name}::DATE`;
  const [a, b] = order === 'day' ? ['%d', '%m'] : ['%m', '%d'];
  const numbered = ['%y', '%Y', '%Y %H:%M', '%Y %H:%M:%S'].flatMap((year) =>
    ['/', '.', '-'].map((mark) => [a, b, year].join(mark)),
  );
  const named = ['%d %b %Y', '%d %B %Y', '%d-%b-%y', '%d-%b-%Y', '%b %d, %Y', '%B %d, %Y', '%b %Y', '%B %Y'];
  const text = `trim(${textOfColumn(column)})`;
  if (kindOf(column.type) === 'number')
    return `CASE WHEN ${name} BETWEEN 10000 AND 80000 THEN DATE '1899-12-30' + floor(${name})::INTEGER\n    WHEN ${name} > 10000000 THEN try_strptime(${text}, '%Y%m%d')::DATE END`;
  return `CASE WHEN regexp_matches(${text}, '^\\d{4}[-/]')\n    THEN coalesce(TRY_CAST(${text} AS DATE), try_strptime(${text}, '%Y-%m')::DATE)\n    ELSE try_strptime(${text}, [${[...numbered, ...named].map(quoteText).join(', ')}])::DATE\n  END`;
}

export async function changeType(step: StepOf<'type'>, input: StepInput): Promise<StepPlan> {
  const column = columnIn(input.columns, step.column);
  const name = plainName(column.name);
  const expression =
    step.to === 'text'
      ? textOfColumn(column)
      : step.to === 'date'
        ? asDate(column, step.dateOrder ?? 'day')
        : await asNumber(column, step.decimalMark ?? '.', input);
  const { sql, evidence } = revalued(input, column, expression, 'written differently');
  const lost: Evidence = {
    sql: `SELECT ${name}, count(*) AS "Rows" FROM ${input.from} WHERE ${name} IS NOT NULL AND (${expression}) IS NULL GROUP BY 1 ORDER BY 2 DESC, 1`,
    grouped: true,
    say: (count) =>
      count
        ? `${counted(count, 'value')} of ${quoted(column.name)} could not be read as a ${step.to}, and counted as empty.`
        : undefined,
    warns: [column.name],
  };
  return {
    sql,
    evidence: [lost, ...evidence!],
    said: column.type === 'INTERVAL' && step.to === 'number' ? 'Durations become minutes.' : undefined,
  };
}
