import type { Work } from '../../catalog/records/shape';
import { shapeOf } from '../../catalog/shape';
import { plainName, quoteText } from '../../sql/quote';
import { spokenNumber } from '../../text/units';
import { listed } from '../../text/wording';
import { nameWords, wordsOf } from '../../text/words';
import { Adjective, Amount, Column, Measure, Ranking, Rows, Span, Topic } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import { periodAround } from '../period';
import { columnFigure, ROW_COUNT, type Condition, type Figure } from '../reading';
import {
  each,
  given,
  term,
  type Analysis,
  type MadeColumn,
  type Setting,
  type ShapeCard,
  type Supply,
  type Term,
} from './supply';

const UNITS = { day: 86_400, hour: 3600, minute: 60 };
const PERIODS = ['month', 'week', 'day', 'quarter', 'year'] as const;

/** Verbs for coming to an end, as [plain, third person, past]. Those of one list mean the same. */
const ENDINGS = [
  [
    'close closes closed',
    'resolve resolves resolved',
    'complete completes completed',
    'finish finishes finished',
    'fix fixes fixed',
    'solve solves solved',
    'handle handles handled',
  ],
  [
    'ship ships shipped',
    'fulfil fulfils fulfilled',
    'fulfill fulfills fulfilled',
    'dispatch dispatches dispatched',
    'send sends sent',
  ],
  ['deliver delivers delivered', 'arrive arrives arrived'],
  ['pay pays paid', 'settle settles settled'],
  ['return returns returned'],
  ['approve approves approved'],
  ['cancel cancels cancelled', 'cancel cancels canceled'],
  ['leave leaves left', 'terminate terminates terminated'],
  ['respond responds responded', 'reply replies replied'],
].map((list) => list.map((forms) => forms.split(' ')));
const [GENERAL = []] = ENDINGS;

/** The verbs that a date's heading names, its own first. One that is in no list has its forms made by rule. */
function verbsOf(heading: string): string[][] {
  const words = wordsOf(heading);
  const names = ([plain = '', , past = '']: string[]) =>
    words.some((word) => word === past || word === plain || (plain.length > 5 && word.startsWith(plain.slice(0, -2))));
  const list = ENDINGS.find((verbs) => verbs.some(names));
  if (list) return list.toSorted((a, b) => Number(names(b)) - Number(names(a)));
  const past = words.find((word) => /^\p{L}{3,}ed$/u.test(word));
  const plain = past
    ?.replace(/ied$/, 'y')
    .replace(/([^aeiou][aiu][^aeiouwxy]|[cgsvz])ed$/, '$1e')
    .replace(/ed$/, '');
  return past && plain ? [[plain, `${plain.replace(/(?<=[^aeiou])y$/, 'ie')}s`, past]] : [];
}

const formsOf = (verbs: string[][], form: number) => [...new Set(verbs.map((forms) => forms[form]))].join('|');

function backlog({ start, end, status }: Work, { table }: Setting, unit: (typeof PERIODS)[number]): Analysis {
  const [from, began, ended] = [table.name, start, end].map(plainName);
  const key = shapeOf(table, 'lines')?.key;
  const count = key ? `count(DISTINCT ${plainName(key)})` : 'count(*)';
  const agrees = !status || status.agrees;
  const among = (values: string[]) =>
    `${plainName(status?.column ?? '')} IN (${values.map(quoteText).join(', ') || 'NULL'})`;
  return {
    name: unit === 'month' ? 'backlog' : `backlog by ${unit}`,
    phrases: unit === 'month' ? 'backlog' : undefined,
    question: `What is the backlog by ${unit}?`,
    title: `Opened, closed and backlog by ${unit}`,
    from: given<string>(start, end, key, !agrees && status.column),
    assumes: agrees ? undefined : `those that are over but have no ${end} are left out.`,
    sql: `WITH movements AS (
  SELECT date_trunc('${unit}', ${began}) AS ${unit}, ${count} AS added, 0 AS removed
  FROM ${from}${agrees ? '' : `\n  WHERE ${ended} IS NOT NULL OR ${among(status.open)}`}
  GROUP BY 1
  UNION ALL
  SELECT date_trunc('${unit}', ${ended}), 0, ${count}
  FROM ${from}
  WHERE ${ended} IS NOT NULL${agrees ? '' : ` AND ${among(status.closed)}`}
  GROUP BY 1
)
SELECT
  ${unit},
  sum(added) AS opened,
  sum(removed) AS closed,
  sum(sum(added) - sum(removed)) OVER (ORDER BY ${unit}) AS backlog
FROM movements
GROUP BY ${unit}
ORDER BY ${unit}`,
    chart: { kind: 'line', x: unit, y: ['opened', 'closed', 'backlog'] },
    finding(rows) {
      const [first = [], last = []] = [rows[0], rows.at(-1)];
      const when = ([day]: typeof first) => (day ? periodAround(unit, day).label : '');
      const step = Number(last[3]) - Number(first[3]);
      const total = (at: number) => spokenNumber(rows.reduce((sum, row) => sum + Number(row[at]), 0));
      const course = step
        ? `${step > 0 ? 'grew' : 'shrank'} from ${spokenNumber(first[3] ?? 0)} at the end of ${when(first)} to`
        : 'was';
      return `The backlog ${course} ${spokenNumber(last[3] ?? 0)} in ${when(last)}. In all, ${total(1)} were opened and ${total(2)} closed.`;
    },
  };
}

/** The time from the start to some later date, in one unit. */
function timeTaken({ start }: Work, later: string, unit: keyof typeof UNITS, { table, free }: Setting): MadeColumn {
  const areDays = table.columns.some(({ name, type }) => (name === start || name === later) && type === 'DATE');
  const [a, b] = [start, later].map(plainName);
  const verb = verbsOf(later)[0]?.[0];
  return {
    name: free(verb ? `${unit}s_to_${verb}` : `${unit}s_until_${wordsOf(later).join('_')}`),
    type: 'DOUBLE',
    sql: areDays
      ? `date_diff('day', ${a}, ${b})${unit === 'day' ? '' : ` * ${UNITS.day / UNITS[unit]}`}`
      : `date_diff('second', ${a}, ${b}) / ${UNITS[unit]}`,
    from: [start, later],
    meaning: { role: 'measure', combine: 'average', unit: { kind: 'other', label: `${unit}s` } },
    assumes: `the time taken is from ${start} to ${later}, on the calendar, for those that have both.`,
  };
}

export function supplyWork(work: Work, setting: Setting): Supply {
  const { table, field, free } = setting;
  const { start, end, stages, due, unit, status } = work;
  const key = shapeOf(table, 'lines')?.key;
  const byStatus = status && !status.agrees ? status : undefined;
  const open: Condition = byStatus
    ? { kind: 'values', field: field(byStatus.column), values: byStatus.open }
    : { kind: 'empty', field: field(end) };
  const closed: Condition = byStatus
    ? { kind: 'values', field: field(byStatus.column), values: byStatus.closed }
    : { kind: 'empty', field: field(end), not: true };
  const isOpen = byStatus
    ? `${plainName(byStatus.column)} IN (${byStatus.open.map(quoteText).join(', ') || 'NULL'})`
    : `${plainName(end)} IS NULL`;
  const openMeans = byStatus
    ? `open means that ${byStatus.column} is ${listed(byStatus.open, 6, 'or')}.`
    : `open means that ${end} is empty.`;
  const hasOpen = Boolean(table.profiles?.[table.columns.findIndex(({ name }) => name === end)]?.nulls);

  const spans = [end, ...stages].map((later) => {
    const own = verbsOf(later);
    const columns = (['day', 'hour', 'minute'] as const).map((one) => timeTaken(work, later, one, setting));
    const [day = '', hour = '', minute = ''] = columns.map(({ name }) => field(name));
    const units = { day, hour, minute };
    return {
      later,
      columns,
      verbs: later === end ? [...own, ...GENERAL] : own.filter((verb) => !GENERAL.includes(verb)),
      span: { usual: units[unit], ...units },
    };
  });
  const taken = spans[0]?.span.usual ?? '';
  const flag = (name: string, sql: string, assumes: string): MadeColumn => ({
    name: free(name),
    type: 'BOOLEAN',
    sql,
    from: given<string>(end, due, byStatus?.column),
    meaning: { role: 'flag' },
    assumes,
  });
  const overdue =
    due &&
    flag(
      'overdue',
      `${isOpen} AND ${plainName(due)} < current_date`,
      `overdue means still open, with ${due} before today.`,
    );
  const late =
    due &&
    flag(
      'late',
      `coalesce(${plainName(end)}::DATE > ${plainName(due)}::DATE, false)`,
      `late means that ${end} is after the day of ${due}.`,
    );
  const isSet = ({ name }: MadeColumn): Condition => ({ kind: 'values', field: field(name), values: ['true'] });
  const adjective = (phrases: string, condition: Condition, more?: Parameters<typeof term>[3]) =>
    term(phrases, Adjective, sketch({ conditions: [condition] }), more);
  const count: Figure = key ? columnFigure(field(key), 'distinct') : ROW_COUNT;
  const average = columnFigure(taken, 'avg');
  const [by] = setting.categories
    .filter((name) => name !== status?.column)
    .toSorted((a, b) => Number(/priorit|sever/i.test(b)) - Number(/priorit|sever/i.test(a)));
  const own = [...new Set([...nameWords(table.name), ...nameWords(start)])].join('|');
  const pasts = formsOf(spans[0]?.verbs ?? [], 2);
  const starts = [formsOf(verbsOf(start), 2), 'opened|raised|created|started|logged|submitted|received']
    .filter(Boolean)
    .join('|');
  return {
    remark: `each runs from ${start} to ${end}`,
    subject: 'open work and time taken',
    notes: given<string>(
      `Each ${key ? 'order' : 'row'} starts at ${plainName(start)} and ends at ${plainName(end)}.`,
      hasOpen && `It is open where ${isOpen}, whatever a single status is called.`,
    ),
    columns: [...spans.flatMap(({ columns }) => columns), ...given<MadeColumn>(overdue, late)],
    terms: given<Term>(
      hasOpen &&
        adjective(
          `${each('|still|currently', 'open|outstanding|ongoing|unfinished|incomplete')}|${pasts.replace(/\w+/g, 'un$&')}|in the backlog|still going`,
          open,
          { assumes: openMeans },
        ),
      hasOpen && adjective('pending|active', open, { assumes: openMeans, yields: true }),
      hasOpen &&
        byStatus &&
        adjective(formsOf(GENERAL, 2), closed, {
          assumes: `closed means that ${byStatus.column} is ${listed(byStatus.closed, 6, 'or')}.`,
          notBefore: /^(in|on|during|since|before|after|between|within|last|this|by|per|each|today|yesterday)$/,
        }),
      overdue && adjective('overdue|past due|past their due date|past its due date', isSet(overdue), { yields: true }),
      late && adjective('late', isSet(late), { yields: true }),
      late &&
        adjective(
          each(pasts, `late|${each('after|past', 'the|their|its|', 'due date|target date|deadline|target')}`),
          isSet(late),
        ),
      late &&
        term(
          each(`|${pasts}`, 'on time'),
          Adjective,
          sketch({
            conditions: [
              { kind: 'empty', field: field(end), not: true },
              { kind: 'values', field: field(late.name), values: ['false'] },
            ],
          }),
        ),
      term(starts, Column, { field: field(start), verb: true }, { yields: true }),
      ...spans.flatMap(({ later, verbs, span }) =>
        verbs.length
          ? [
              term(
                `${formsOf(verbs, 2)}${later === end ? '|done' : ''}`,
                Column,
                { field: field(later), verb: true },
                { yields: later !== end },
              ),
              term(
                `${each('to', formsOf(verbs, 0))}|${each('to be|to get|until|before being', formsOf(verbs, 2))}`,
                Span,
                span,
              ),
              term([0, 1].map((form) => formsOf(verbs, form)).join('|'), Span, { ...span, isVerb: true }),
              term(
                each(
                  given<string>(
                    later === end && 'resolution|completion|turnaround|lead|cycle|handling|processing',
                    formsOf(verbs, 0),
                    verbs.some(([plain]) => plain === 'ship') && 'shipping|fulfilment|fulfillment',
                    verbs.some(([plain]) => plain === 'deliver') && 'delivery',
                  ).join('|'),
                  'time|times',
                ),
                Amount,
                { kind: 'column', field: span.usual },
                { yields: true },
              ),
            ]
          : [],
      ),
      hasOpen &&
        term('backlog', Measure, sketch({ figures: [count], conditions: [open] }), {
          assumes: openMeans,
          yields: true,
        }),
      hasOpen &&
        term(
          each('open|waiting|outstanding', 'longest|the longest|for longest|for the longest'),
          Ranking,
          sketch({ conditions: [open], rank: { descending: false, by: columnFigure(field(start)) } }),
          { assumes: openMeans },
        ),
      hasOpen &&
        term(each(`${starts}|new|open`, 'vs|versus|against|and|compared to|compared with', pasts), Topic, 'backlog'),
      term(
        `time taken|turnaround|duration|${each(own, 'length|duration')}`,
        Amount,
        { kind: 'column', field: taken },
        { yields: true },
      ),
      hasOpen &&
        !key &&
        term('tickets|issues|cases|jobs|tasks|requests', Rows, { table: table.id, plural: true }, { yields: true }),
      hasOpen && !key && term('ticket|issue|case|job|task|request', Rows, { table: table.id }, { yields: true }),
    ),
    analyses: hasOpen ? PERIODS.map((period) => backlog(work, setting, period)) : [],
    cards: given<ShapeCard>(
      hasOpen && { caption: 'Still open', reading: { figures: [count], conditions: [open] } },
      hasOpen && overdue && { caption: 'Overdue', reading: { figures: [count], conditions: [isSet(overdue)] } },
      { caption: 'Time taken', reading: { figures: [average, columnFigure(taken, 'median')] } },
      hasOpen && !key && { caption: 'Backlog', reading: { analysis: 'backlog' } },
      by &&
        !key && {
          caption: `Time taken by ${setting.said(by)}`,
          reading: { figures: [average], groups: [{ field: field(by) }] },
        },
      hasOpen &&
        !key && {
          caption: 'Open longest',
          reading: { conditions: [open], order: { by: columnFigure(field(start)), descending: false }, limit: 5 },
        },
    ),
  };
}
