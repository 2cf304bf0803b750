import { inferMeaning } from '../../analysis/meanings/infer-meaning';
import type { StepOf } from '../../catalog/records/tidying';
import { reportOf } from '../../catalog/sources';
import { labelKind } from '../../formats/totals/labels';
import { plainName, quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, listed, quoted } from '../../text/wording';
import { periodNaming, periodsAcross, periodValues, yearNamedBy } from './periods-across';
import { columnIn, newColumnName, type StepInput, type StepPlan } from './step-plan';

/** Whether a new column is one more of a series: a period of the same length, or the same words with another number. */
function continues(series: Column[], column: Column): boolean {
  const kindOfName = (one: Column) =>
    periodNaming(one)?.unit ?? (/\d/.test(one.name) ? one.name.replace(/\d+/g, '0') : undefined);
  const kind = kindOfName(column);
  return kind !== undefined && series.every((one) => kindOfName(one) === kind);
}

/** Turns columns into rows. Periods are found afresh in each file, so next month's column comes too. */
export async function unpivot(step: StepOf<'unpivot'>, input: StepInput): Promise<StepPlan> {
  const { columns, from, table, session } = input;
  const periods = step.columns === 'periods' ? periodsAcross(columns) : [];
  const chosen =
    step.columns === 'periods'
      ? periods.map(({ column }) => column)
      : step.columns.map((name) => columnIn(columns, name));
  const unseen = columns.filter((column) => step.left && !chosen.includes(column) && !step.left.includes(column.name));
  const joining = unseen.filter((column) => continues(chosen, column));
  const turned = [...chosen, ...joining];
  if (turned.length < 2)
    throw new Error(
      step.columns === 'periods' ? 'It has no months or years across its columns.' : 'Choose at least two columns.',
    );
  const isNumeric = turned.some(({ type }) => kindOf(type) === 'number');
  const texts = turned.filter(({ type }) => isNumeric && kindOf(type) !== 'number');
  // A month with no figures yet was read as text.
  for (const { name } of texts)
    if (await session.count(`FROM ${from} WHERE ${plainName(name)} IS NOT NULL LIMIT 1`))
      throw new Error(`${quoted(name)} holds text among columns of numbers. Change its type first.`);

  const totalled = reportOf(table).totalColumns;
  const totals = columns.filter(
    (column) =>
      !turned.includes(column) &&
      kindOf(column.type) === 'number' &&
      (totalled.includes(column.name) || labelKind(column.name) === 'total'),
  );
  const kept = columns.filter((column) => !turned.includes(column) && !totals.includes(column));
  const name = newColumnName(kept, step.name);
  const value = newColumnName([...kept, { name, type: '' }], step.value);
  const year = step.year ?? yearNamedBy(table);
  const labels = periods.length ? periodValues(periods, year) : turned.map((column) => quoteText(column.name));
  const cells = turned.map((column) => (texts.includes(column) ? 'NULL' : plainName(column.name)));
  const items = [
    ...kept.map((column) => plainName(column.name)),
    `unnest([${labels.join(', ')}]) AS ${plainName(name)}`,
    `unnest([${cells.join(', ')}]) AS ${plainName(value)}`,
  ];
  const names = turned.map((column) => column.name);
  const repeated = kept
    .filter((column) => !unseen.includes(column) && inferMeaning(table, column).combine === 'sum')
    .map((column) => column.name);
  const leftOut = unseen.filter((column) => kept.includes(column) && (kindOf(column.type) === 'number') === isNumeric);
  const said = [
    `${counted(turned.length, 'column')} became rows.`,
    joining.length > 0 && `${listed(joining.map((column) => quoted(column.name)))} came later, and became rows too.`,
    periods.some((period) => !period.year) &&
      (year ? `The first is taken to be in ${year}.` : 'Give a year to make them dates.'),
    totals.length > 0 && `Dropped ${listed(totals.map((column) => quoted(column.name)))}, which added them up.`,
  ];
  return {
    sql: `SELECT\n  ${items.join(',\n  ')}\nFROM ${from}`,
    made: [
      [name, { from: [] }],
      [
        value,
        {
          from: names,
          unit: {
            times: turned
              .filter((column) => !texts.includes(column))
              .slice(-1)
              .map((column) => column.name),
            per: [],
          },
        },
      ],
    ],
    said: said.filter(Boolean).join(' '),
    losses: [
      ...leftOut.map((column) => ({
        table: table.name,
        count: 0,
        affects: [value],
        text: `${quoted(column.name)} is new in ${table.name}, and was not turned into rows. Edit the step to take it in or leave it out.`,
      })),
      ...repeated.map((column) => ({
        table: table.name,
        count: 0,
        affects: [column],
        text: `${quoted(column)} is repeated for each ${name} in ${table.name}, so its sum counts it ${turned.length} times.`,
      })),
    ],
  };
}
