import type { Chart } from '../../catalog/chart';
import {
  columnFigure,
  isSummary,
  ROW_COUNT,
  same,
  type Condition,
  type Figure,
  type Grouping,
  type Reading,
  type Side,
} from '../reading';
import { Labels, OPERATOR_WORDS, ORDINALS } from '../wording/labels';
import { all, type Voice } from './voice';

/** One way to put a reading as a question. It gives nothing for a reading that it does not suit. */
type Wording = (reading: Reading, voice: Voice) => string | undefined | false;

const CHARTS: Partial<Record<Chart['kind'], string>> = {
  stacked: 'a stacked chart',
  area: 'an area chart',
  heatmap: 'a heat map',
  pivot: 'a pivot table',
  multiples: 'small multiples',
};

const FLOW_NOUNS = { in: 'deposits', out: 'withdrawals' };

const figuresIn = ({ figures }: Reading, voice: Voice) => all(figures.map((figure) => voice.figure(figure)));
const isCount = ({ figures }: Reading) => same(figures, [ROW_COUNT]);
const tests = (conditions: Condition[], voice: Voice) =>
  conditions.map((one) => voice.condition(one, false)).join(' and ');
const isBare = ({ extra, averagePer, chart, verdict, change, within }: Reading) =>
  !(extra ?? averagePer ?? chart ?? verdict ?? change ?? within);

/** Groups by name. A first and a last name of another table's rows are just those rows. */
function groupsIn(groups: Grouping[], voice: Voice): string[] {
  const names = groups.map((group) => {
    const { table } = voice.lexicon.ref(group.field);
    const whole = voice.lexicon.names(table);
    const isWhole =
      table !== voice.table &&
      whole.length > 1 &&
      whole.every(({ field }) => groups.some((one) => one.field === field));
    return isWhole && whole.some(({ field }) => field === group.field) ? voice.of(table.id).row : voice.group(group);
  });
  return [...new Set(names)];
}

/** A reading's rows as a noun phrase. `special` says whether the noun carries one of its conditions. */
function rowsIn(reading: Reading, voice: Voice): { noun: string; scope: string; special: boolean } {
  const conditions = new Labels(reading, voice.lexicon).conditions;
  const inner = conditions.find((one) => 'among' in one);
  const flow = inner ? undefined : conditions.find((one) => one.kind === 'flow');
  const scope = voice.scope(
    conditions.filter((one) => one !== inner && one !== flow),
    reading.having,
  );
  if (!inner) return { noun: flow ? FLOW_NOUNS[flow.flow] : voice.rows, scope, special: flow !== undefined };
  if (inner.kind === 'linked') {
    const other = voice.of(inner.table);
    return {
      noun: `${voice.rows}${scope} with ${inner.not ? 'no' : 'any'} ${other.rows}${other.scope(inner.among)}`,
      scope: '',
      special: true,
    };
  }
  const things = inner.group ? voice.group(inner.group) : voice.row;
  if (inner.kind === 'grouped')
    return { noun: `${voice.many(things)}${voice.scope(inner.among, inner.having)}`, scope, special: true };
  const counted = inner.limit === 1 ? things : `${inner.limit} ${voice.many(things)}`;
  return {
    noun: `the ${counted}${voice.scope(inner.among)} with the ${voice.end(inner)}`,
    scope,
    special: true,
  };
}

/** All that can follow any question: its calculation, order and picture. */
function tail({ order, limit, place, within, extra, part, averagePer, chart }: Reading, voice: Voice): string {
  const end = order?.descending ? 'highest' : 'lowest';
  const kept = place ? ORDINALS[place - 1] : limit;
  const parts = [
    extra && !part && { share: 'with shares', running: 'with a running total', growth: 'with growth' }[extra],
    averagePer && `averaged per ${voice.group(averagePer)}`,
    order &&
      !kept &&
      `sorted by ${voice.figure(order.by)}${order.descending || order.by.aggregate ? `, ${end} first` : ''}`,
    order &&
      kept &&
      `keeping the ${kept === 1 ? '' : `${kept} `}${end} by ${voice.figure(order.by)}${within ? ` within each ${voice.group(within)}` : ''}`,
    chart && `as ${CHARTS[chart] ?? `a ${chart} chart`}`,
  ];
  return parts.map((text) => (text ? `, ${text}` : '')).join('');
}

const by = ({ groups }: Reading, voice: Voice) => (groups.length ? ` by ${all(groupsIn(groups, voice))}` : '');

const whether: Wording = (reading, voice) => {
  const { verdict } = reading;
  if (!verdict || verdict.kind === 'compare') return undefined;
  const { noun, scope, special } = rowsIn(reading, voice);
  if (!verdict.tests.length) return `Are there ${verdict.kind === 'any' ? 'any' : 'no'} ${noun}${scope}?`;
  if (!special) return `Do ${verdict.kind} ${noun}${scope} have ${tests(verdict.tests, voice)}?`;
  return verdict.kind === 'all'
    ? `${/^the \d/.test(noun) ? 'Do all of' : 'Does'} ${noun} have ${tests(verdict.tests, voice)}?`
    : `Is there any ${voice.row}${voice.scope(verdict.tests)} among ${noun}?`;
};

const whetherFirst: Wording = (reading, voice) => {
  const [test, another] = reading.verdict?.kind === 'any' ? reading.verdict.tests : [];
  const { noun, special } = rowsIn(reading, voice);
  if (test?.kind === 'against' && special && test.other.aggregate)
    return `Does ${noun} also have the ${voice.end({ by: { of: test.of }, descending: test.other.aggregate === 'max' })}?`;
  return (
    test?.kind === 'values' &&
    !another &&
    special &&
    `Is ${all(
      test.values.map((one) => voice.value(one)),
      'or',
    )} ${noun}?`
  );
};

const whetherMore: Wording = (reading, voice) => {
  const { verdict, conditions } = reading;
  if (verdict?.kind !== 'compare') return undefined;
  const { left, operator, right } = verdict;
  if (typeof right !== 'string' && right.figure.aggregate === 'count' && right.figure.of.kind === 'column')
    return `Are all ${voice.many(voice.quantity(right.figure.of))} unique?`;
  const side = ({ figure, tests: own }: Side, shared: Condition[] = []) =>
    `the ${voice.figure(figure)}${voice.scope([...shared, ...own])}`;
  const sign = { '=': 'equal to', '<>': 'different from' }[operator as string] ?? OPERATOR_WORDS[operator];
  return `Is ${side(left, conditions)} ${sign} ${typeof right === 'string' ? voice.number(right, left.figure) : side(right)}?`;
};

const whyChanged: Wording = (reading, voice) =>
  reading.change &&
  `Why did the ${figuresIn(reading, voice)}${rowsIn(reading, voice).scope} change from ${reading.change.before.label} to ${reading.change.after.label}${by(reading, voice)}?`;

const whatShareIs: Wording = (reading, voice) => {
  const [part, another] = reading.part ?? [];
  if (part?.kind !== 'values' || another || part.not || voice.lexicon.ref(part.field).meaning.role !== 'category')
    return undefined;
  const { scope } = rowsIn(reading, voice);
  const values = all(
    part.values.map((one) => voice.value(one)),
    'or',
  );
  return isCount(reading)
    ? `What share of ${voice.rows}${scope} are ${values}?`
    : `What share of the ${figuresIn(reading, voice)}${scope} comes from ${values}?`;
};

const whatShare: Wording = (reading, voice) =>
  reading.part &&
  `What share of ${isCount(reading) ? voice.rows : `the ${figuresIn(reading, voice)}`}${rowsIn(reading, voice).scope} ${isCount(reading) ? 'have' : 'has'} ${tests(reading.part, voice)}?`;

const plotted: Wording = (reading, voice) => {
  const [x, y, series] = reading.figures.map((figure) => voice.figure(figure));
  const isLabel = same(reading.figures[2], columnFigure(voice.lexicon.label(voice.table)?.field ?? ''));
  return (
    reading.chart === 'scatter' &&
    `Show a scatter plot of ${y} against ${x}${series && !isLabel ? ` by ${series}` : ''}${rowsIn(reading, voice).scope}`
  );
};

const spread: Wording = (reading, voice) => {
  const [first, ...others] = reading.groups;
  if (!first?.band || reading.chart !== 'column' || !isCount(reading) || reading.order) return undefined;
  return `Show a histogram of ${voice.group(first)}${by({ ...reading, groups: others }, voice)}${rowsIn(reading, voice).scope}`;
};

/** "Which region has…", "What are the top 5 regions by…". */
function firstOf(
  things: string,
  order: NonNullable<Reading['order']>,
  { limit, place }: Reading,
  scope: string,
  voice: Voice,
): string {
  const end = voice.end(order);
  if (limit === 1 || place) return `Which ${things} has the ${place ? `${ORDINALS[place - 1]} ` : ''}${end}${scope}?`;
  return `Which ${limit} ${voice.many(things)} have the ${end}${scope}?`;
}

const rankedGroups: Wording = (reading, voice) => {
  const { order, figures, groups, within, limit, place } = reading;
  const [things, another] = groupsIn(
    groups.filter((group) => !same(group, within)),
    voice,
  );
  if (
    !order ||
    !(limit ?? place) ||
    !things ||
    another ||
    !same(figures, [order.by]) ||
    !isBare({ ...reading, within: undefined })
  )
    return undefined;
  return firstOf(
    things,
    order,
    reading,
    `${within ? ` in each ${voice.group(within)}` : ''}${rowsIn(reading, voice).scope}`,
    voice,
  );
};

const commonest: Wording = (reading, voice) => {
  const {
    order,
    groups: [group, another],
    limit = 0,
  } = reading;
  if (!order || !group || another || !limit || !isCount(reading) || !isBare(reading)) return undefined;
  const [end, things] = [order.descending ? 'most' : 'least', voice.group(group)];
  return `What ${limit > 1 ? `are the ${limit} ${end} common ${voice.many(things)}` : `is the ${end} common ${things}`}${rowsIn(reading, voice).scope}?`;
};

const rankedRows: Wording = (reading, voice) => {
  const { order, figures, limit, place, within } = reading;
  if (!order || !(limit ?? place) || isSummary(reading) || !isBare({ ...reading, within: undefined })) return undefined;
  if (order.by.of.kind === 'rows')
    return `List the ${figures.length ? `${figuresIn(reading, voice)} of the ` : ''}${order.descending ? 'last' : 'first'} ${limit === 1 ? voice.row : `${limit} ${voice.rows}`}${rowsIn(reading, voice).scope}`;
  const scope = `${within ? ` in each ${voice.group(within)}` : ''}${rowsIn(reading, voice).scope}`;
  const shown = figures.filter(
    (figure) => !same(figure, order.by) && !same(figure, within && columnFigure(within.field)),
  );
  const end = `${place ? `${ORDINALS[place - 1]} ` : ''}${voice.end(order)}`;
  const many = (limit ?? 1) > 1;
  if (figures.length === 1 && !shown.length)
    return `What ${many ? `are the ${limit} ${order.near ? end : voice.many(end)}` : `is the ${end}`}${scope}?`;
  const names = [voice.lexicon.ledger(voice.table)?.payee ?? voice.lexicon.names(voice.table)].flat();
  if (
    same(
      shown,
      names.map(({ field }) => columnFigure(field)),
    ) ||
    !figures.length
  )
    return firstOf(voice.row, order, reading, scope, voice);
  const said = all(shown.map((figure: Figure) => voice.figure(figure)));
  return `What is the ${said} of the ${many ? `${limit} ${voice.rows}` : voice.row} with the ${end}${scope}?`;
};

const howMany: Wording = (reading, voice) => {
  const { noun, scope, special } = rowsIn(reading, voice);
  const [figure, another] = reading.figures;
  const isOfGroups =
    special && figure?.aggregate === 'distinct' && reading.conditions.some(({ kind }) => kind === 'grouped');
  if (another || reading.part || reading.change || !(isCount(reading) || isOfGroups)) return undefined;
  if (noun.startsWith('the '))
    return `How many of ${noun} have ${tests(
      reading.conditions.filter((one) => !('among' in one)),
      voice,
    )}?`;
  return `How many ${noun.replace(/ (?=where |with (no|any) |in )|$/, ' are there ').trimEnd()}${by(reading, voice)}${scope}${tail(reading, voice)}?`;
};

const perPeriod: Wording = (reading, voice) => {
  const [figure, another] = reading.figures;
  if (!reading.averagePer || !figure || another) return undefined;
  const what = figure.aggregate === 'sum' ? voice.quantity(figure.of) : voice.figure(figure);
  return `What is the average ${what} per ${voice.group(reading.averagePer)}${rowsIn(reading, voice).scope}?`;
};

const whatIs: Wording = (reading, voice) => {
  const { noun, scope, special } = rowsIn(reading, voice);
  if (!isSummary(reading) || reading.part || reading.change) return undefined;
  return `What is the ${figuresIn(reading, voice)}${special ? ` of ${noun}` : ''}${by(reading, voice)}${scope}${tail(reading, voice)}?`;
};

const whichRows: Wording = (reading, voice) => {
  const { figures, groups, conditions, order, verdict } = reading;
  const areAmounts =
    conditions.length > 0 && conditions.every((one) => one.kind === 'compare' && one.of.kind !== 'flow');
  return (
    areAmounts &&
    !figures.length &&
    !groups.length &&
    !order &&
    !verdict &&
    `Which ${voice.rows} have ${tests(conditions, voice)}?`
  );
};

const list: Wording = (reading, voice) => {
  if (isSummary(reading) || reading.verdict) return undefined;
  const { noun, scope, special } = rowsIn(reading, voice);
  const shown = reading.figures.map((figure) => voice.figure(figure));
  const what = reading.distinct ? `different ${all(shown.map((one) => voice.many(one)))}` : all(shown);
  const of = reading.distinct && !special ? '' : ` of ${noun.startsWith('the ') ? '' : 'the '}${noun}`;
  return `List the ${shown.length ? `${what}${of}` : noun}${scope}${tail(reading, voice)}`;
};

const columns: Wording = (reading, voice) => {
  if (isSummary(reading) || reading.verdict) return undefined;
  const { noun, scope, special } = rowsIn(reading, voice);
  const what = reading.figures.length
    ? `${reading.distinct ? 'different ' : ''}columns ${figuresIn(reading, voice)}`
    : 'whole rows';
  return `Show the ${what}${special ? ` of ${noun}` : ''}${scope}${tail(reading, voice)}`;
};

/** The most natural first. The last that suits a reading can say all that it holds. */
export const WORDINGS: Wording[] = [
  whetherFirst,
  whether,
  whetherMore,
  whyChanged,
  whatShareIs,
  whatShare,
  plotted,
  spread,
  rankedGroups,
  commonest,
  rankedRows,
  perPeriod,
  howMany,
  whatIs,
  whichRows,
  list,
  columns,
];
