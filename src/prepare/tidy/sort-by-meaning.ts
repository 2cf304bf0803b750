import { payeeIn, payeeSql } from '../../analysis/shapes/payees';
import type { SortGroup, StepOf } from '../../catalog/records/tidying';
import { sortTexts } from '../../search/sort-texts';
import { wordVectors } from '../../search/vectors';
import { bracketed, plainName } from '../../sql/quote';
import { counted, quoted } from '../../text/wording';
import { columnIn, newColumnName, rowOrder, textOfColumn, type StepInput, type StepPlan } from './step-plan';
import { tableOfTexts } from './table-of-texts';

const UNSORTED = 'Unsorted';
/** With a smaller lead over the next group, a guess is nearly a toss-up. */
const SURE_LEAD = 0.08;
const MOST_TEXTS = 20_000;

function groupsOf(step: StepOf<'sort'>): SortGroup[] {
  const groups = step.groups
    .map((group) => ({ ...group, name: group.name.trim(), examples: group.examples.filter((text) => text.trim()) }))
    .filter(({ name, examples }) => name || examples.length);
  if (groups.some(({ name }) => !name)) throw new Error('Enter a name for each group.');
  if (groups.length < 2) throw new Error('Name at least two groups.');
  const twice = groups.find(
    ({ name }, i) => groups.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) < i,
  );
  if (twice) throw new Error(`Two groups are called ${quoted(twice.name)}.`);
  return groups;
}

/** The group of each text that the user has decided on. */
function decisions(groups: SortGroup[], { prefixes }: StepOf<'sort'>): (text: string) => string | undefined {
  const keyOf = (text: string) => (prefixes ? payeeIn(text, prefixes) : text).trim().replace(/\s+/g, ' ').toLowerCase();
  const decided = new Map(groups.flatMap(({ name, accepted = [] }) => accepted.map((text) => [keyOf(text), name])));
  const shown = new Map<string, string>();
  for (const { name, examples } of groups)
    for (const text of examples) {
      const other = shown.get(keyOf(text)) ?? name;
      if (other !== name)
        throw new Error(`${quoted(text)} is an example of both ${quoted(other)} and ${quoted(name)}.`);
      shown.set(keyOf(text), name);
    }
  return (text) => shown.get(keyOf(text)) ?? decided.get(keyOf(text));
}

/** Adds a column with each text's group, and one that says whether that is only a guess. */
export async function sortByMeaning(step: StepOf<'sort'>, input: StepInput): Promise<StepPlan> {
  const { session, from, columns } = input;
  const column = columnIn(columns, step.column);
  const name = newColumnName(columns, step.name);
  const flag = newColumnName(columns, `${name} guessed`);
  const groups = groupsOf(step);
  const decidedOn = decisions(groups, step);
  const own = `${from}.${textOfColumn(column)}`;
  const text = step.prefixes ? payeeSql(own, step.prefixes) : own;
  const rowsOf = new Map(
    await session.rows<[string, number]>(
      `SELECT ${text}, count(*) FROM ${from} WHERE trim(${text}) <> '' GROUP BY 1 ORDER BY 1`,
    ),
  );
  const open = [...rowsOf.keys()].filter((one) => !decidedOn(one));
  if (open.length > MOST_TEXTS)
    throw new Error(
      `${quoted(column.name)} has over ${counted(MOST_TEXTS, 'different text')} to sort. Leave some rows out first.`,
    );
  const encoder = open.length ? await input.encoder(`To sort ${quoted(column.name)} by meaning`, session.signal) : '';
  const byWords = typeof encoder === 'string';
  const encode = byWords ? wordVectors : encoder;
  const guesses = (await sortTexts(open, groups, encode)).map(({ text, group, lead }) => ({
    text,
    group,
    rows: rowsOf.get(text) ?? 0,
    isUsed: lead >= SURE_LEAD || !(step.sureOnly || byWords),
  }));
  const rows = [
    ...[...rowsOf.keys()].flatMap((one) => (decidedOn(one) ? [[one, decidedOn(one) ?? null, 'false']] : [])),
    ...guesses.map(({ text, group, isUsed }) => [text, isUsed ? group : UNSORTED, String(isUsed)]),
  ];
  const sorted = await tableOfTexts('sorted', ['its_text', 'its_group', 'is_guess'], rows, input);
  const sql = [
    `SELECT ${from}.*, sorted.its_group AS ${plainName(name)}, sorted.is_guess::BOOLEAN AS ${plainName(flag)}`,
    `FROM ${from}`,
    `LEFT JOIN (FROM ${sorted}) AS sorted ON sorted.its_text = ${text}`,
    `ORDER BY ${from}.${rowOrder(input)}`,
  ].join('\n');
  const inRows = (isUsed: boolean) => guesses.reduce((sum, one) => sum + (one.isUsed === isUsed ? one.rows : 0), 0);
  const how = byWords ? `from shared words, because ${encoder}` : 'by meaning';
  const caveats = [
    {
      count: inRows(true),
      text: `The ${quoted(name)} of ${counted(inRows(true), 'row')} is a guess ${how}, and some will be wrong.`,
    },
    {
      count: inRows(false),
      text: `${counted(inRows(false), 'row')} could not be given a ${quoted(name)}${byWords ? ` ${how}` : ''}, and count as ${UNSORTED}.`,
    },
  ].filter(({ count }) => count);
  return {
    sql,
    made: [name, flag].map((made) => [made, { from: [column.name] }]),
    said: caveats.map(({ text }) => text).join(' ') || undefined,
    losses: caveats.map(({ count, text }) => ({
      table: input.table.name,
      count,
      text: `${text} Check them in the table’s tidy steps.`,
      affects: [name],
    })),
    evidence: [
      {
        sql: `SELECT ${plainName(name)}, count(*) AS "Rows" FROM ${bracketed(sql)} WHERE ${plainName(name)} IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1`,
        say: (count) => `The rows fall into ${counted(count, 'group')}.`,
      },
    ],
    guesses,
  };
}
