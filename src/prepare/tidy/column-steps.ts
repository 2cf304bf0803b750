import type { StepOf } from '../../catalog/records/tidying';
import { singleQuery } from '../../engine/guard';
import { is, lex } from '../../sql/lexer';
import { bracketed, plainName, quoteText } from '../../sql/quote';
import { scopesOf } from '../../sql/scopes';
import { traceColumns } from '../../sql/trace/trace-columns';
import type { TableColumn } from '../../sql/trace/uses';
import { counted } from '../../text/wording';
import { containing } from './row-steps';
import { columnIn, newColumnName, rowOrder, textOfColumn, type StepInput, type StepPlan } from './step-plan';

export function rename(step: StepOf<'rename'>, { columns, from }: StepInput): StepPlan {
  const column = columnIn(columns, step.column);
  const name = newColumnName(
    columns.filter((other) => other !== column),
    step.to,
  );
  return {
    sql: `SELECT * RENAME (${plainName(column.name)} AS ${plainName(name)})\nFROM ${from}`,
    made: [[name, { from: [column.name], same: column.name }]],
  };
}

export function hide(step: StepOf<'hide'>, { columns, from }: StepInput): StepPlan {
  const { name } = columnIn(columns, step.column);
  if (columns.length === 1) throw new Error('A table needs at least one column.');
  return { sql: `SELECT * EXCLUDE (${plainName(name)})\nFROM ${from}` };
}

const adding = (items: string[], from: string) => `SELECT *,\n  ${items.join(',\n  ')}\nFROM ${from}`;

/** The last part takes all that is left. */
export function splitColumn(step: StepOf<'split'>, { columns, from }: StepInput): StepPlan {
  const column = columnIn(columns, step.column);
  if (!step.separator) throw new Error('Enter the text to split at.');
  const names = step.into.map((name, i) =>
    newColumnName([...columns, ...step.into.slice(0, i).map((name) => ({ name, type: '' }))], name),
  );
  const [text, separator] = [textOfColumn(column), quoteText(step.separator)];
  const partOf = (i: number) =>
    i < names.length - 1
      ? `split_part(${text}, ${separator}, ${i + 1})`
      : `array_to_string(string_split(${text}, ${separator})[${i + 1}:], ${separator})`;
  return {
    sql: adding(
      names.map((name, i) => `nullif(trim(${partOf(i)}), '') AS ${plainName(name)}`),
      from,
    ),
    made: names.map((name) => [name, { from: [column.name] }]),
    evidence: [
      {
        sql: `SELECT ${plainName(column.name)} FROM ${from} WHERE NOT contains(${text}, ${separator})`,
        say: (count) => (count ? `${counted(count, 'value')} had nothing to split at.` : undefined),
      },
    ],
  };
}

/** The first rule that a value meets decides its group. */
export function groupByRules(step: StepOf<'group'>, { columns, from }: StepInput): StepPlan {
  const [column, name] = [columnIn(columns, step.column), newColumnName(columns, step.name)];
  const rules = step.rules.filter(({ contains, group }) => contains.trim() && group.trim());
  if (!rules.length) throw new Error('Enter a rule.');
  const cases = `CASE\n    ${rules.map(({ contains, group }) => `WHEN ${containing(column, contains.trim())} THEN ${quoteText(group.trim())}`).join('\n    ')}`;
  return {
    sql: adding(
      [
        `${cases}${step.otherwise.trim() && `\n    ELSE ${quoteText(step.otherwise.trim())}`}\n  END AS ${plainName(name)}`,
      ],
      from,
    ),
    made: [[name, { from: [column.name] }]],
    evidence: [
      {
        sql: `SELECT ${cases} END AS "Group", count(*) AS "Rows" FROM ${from} WHERE ${cases} END IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1`,
        grouped: true,
        say: (count) => `${counted(count, 'row meets', 'rows meet')} a rule.`,
      },
      {
        sql: `SELECT ${plainName(column.name)}, count(*) AS "Rows" FROM ${from} WHERE ${cases} END IS NULL GROUP BY 1 ORDER BY 2 DESC, 1`,
        grouped: true,
        say: (count) => (count ? `${counted(count, 'row meets', 'rows meet')} none.` : undefined),
      },
    ],
  };
}

export async function calculate(step: StepOf<'calculate'>, input: StepInput): Promise<StepPlan> {
  const { columns, from, session } = input;
  const name = newColumnName(columns, step.name);
  if (!step.expression.trim()) throw new Error('Enter a formula.');
  const item = `${step.expression.trim()}${step.expression.includes('--') ? '\n' : ''} AS ${plainName(name)}`;
  const isWindow = lex(item).some((token) => is(token, 'over'));
  const sql = adding([item], from) + (isWindow ? `\nORDER BY ${rowOrder(input)}` : '');
  await singleQuery(session, adding([item], plainName(input.table.name)));
  const [scope, ...inner] = scopesOf(`SELECT ${item} FROM ${from}`);
  const isOneValue =
    scope?.query.body.kind === 'select' && scope.query.body.items.length === 1 && scope.query.body.sources.length === 1;
  if (!isOneValue || inner.length || lex(item).some((token) => is(token, 'unnest')))
    throw new Error('A formula gives one value from the columns of its own row. For another table’s, look up columns.');
  // The engine's own error says best what is wrong with it.
  await session.describe(sql);
  const traced = traceColumns(`SELECT ${item} FROM ${from}`, [{ name: from, columns }])?.columns[0];
  const names = (some: TableColumn[]) => some.map(({ column }) => column);
  const unit = traced?.copied ? { times: traced.from, per: [] } : traced?.unit;
  return {
    sql,
    made: [
      [
        name,
        {
          from: traced ? names(traced.from) : columns.map((column) => column.name),
          unit: unit && { times: names(unit.times), per: names(unit.per) },
        },
      ],
    ],
    evidence: [
      {
        sql: `FROM ${bracketed(sql)} WHERE ${plainName(name)} IS NULL`,
        say: (count) => (count ? `It is empty in ${counted(count, 'row')}.` : undefined),
      },
    ],
  };
}
