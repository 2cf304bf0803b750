import { withoutRepeats, columnFigure, isSummary, ROW_COUNT, same, type Figure, type Reading } from '../reading';
import { addsUp, keysApart, naturalFigure, naturalGrouping, withFlow } from '../defaults';
import { isMeasure, isTime, type Lexicon } from '../lexicon';

/** The extras that a reading can have. */
export function extrasFor(
  { figures: [figure], groups, having, limit, change }: Reading,
  lexicon: Lexicon,
): NonNullable<Reading['extra']>[] {
  if (!figure?.aggregate || !groups.length || change) return [];
  const adds = addsUp(figure);
  const isAmount =
    figure.of.kind !== 'column' || figure.aggregate === 'distinct' || isMeasure(lexicon.ref(figure.of.field));
  const inTime =
    !limit && !having.length && groups.some(({ field, unit }) => isTime(lexicon.ref(field)) && unit !== 'weekday');
  return [
    ...(adds && !having.length ? (['share'] as const) : []),
    ...(adds && inTime ? (['running'] as const) : []),
    ...(isAmount && inTime ? (['growth'] as const) : []),
  ];
}

/** In a summary, a plain amount gets its natural aggregate, and any other plain column becomes a group. */
function summarised(reading: Reading, lexicon: Lexicon): Reading {
  const plainColumn = ({ of, aggregate }: Figure) => {
    const ref = !aggregate && of.kind === 'column' ? lexicon.ref(of.field) : undefined;
    return ref && (!isMeasure(ref) || ref.table.id !== reading.table) ? ref : undefined;
  };
  const aggregated = (figure: Figure) => (figure.aggregate ? figure : naturalFigure(figure.of, lexicon));
  const groups = withoutRepeats([
    ...reading.groups,
    ...reading.figures.flatMap((figure) => plainColumn(figure) ?? []).map((ref) => naturalGrouping(ref, lexicon)),
  ]);
  const kept = withoutRepeats(reading.figures.filter((figure) => !plainColumn(figure)).map(aggregated));
  const figures = kept.length ? kept : [ROW_COUNT];
  let { order } = reading;
  const sortsByGroup = !reading.limit && groups.some(({ field }) => same(order?.by, columnFigure(field)));
  if (order && !sortsByGroup)
    order = plainColumn(order.by) || !groups.length ? undefined : { ...order, by: aggregated(order.by) };
  const perRowOf = keysApart({ ...reading, groups }, lexicon);
  const within = groups.length > 1 ? groups.find(({ field }) => field === reading.within?.field) : undefined;
  return {
    ...reading,
    figures,
    groups,
    order,
    perRowOf,
    within,
    distinct: undefined,
    having: groups.length ? reading.having : [],
  };
}

function listing(reading: Reading): Reading {
  const { figures, order, distinct } = reading;
  return {
    ...reading,
    having: [],
    perRowOf: undefined,
    order: order?.by.aggregate ? undefined : order,
    distinct: figures.length ? distinct : undefined,
  };
}

/** After one part of a reading has changed, drops or adjusts the others that no longer fit. Each shows in the chips. */
export function mended(edited: Reading, lexicon: Lexicon): Reading {
  const reading = isSummary(edited) ? summarised(edited, lexicon) : listing(edited);
  const { figures, groups, order, extra } = reading;
  const adds = figures.length > 0 && figures.every(addsUp);
  const isBare = adds && !groups.length;
  const change = adds && figures.length === 1 && groups.length <= 1 ? reading.change : undefined;
  const limit = order && !change ? reading.limit : undefined;
  const part =
    (isBare || figures[0]?.aggregate === 'distinct') && !groups.length && figures.length === 1 && !change
      ? reading.part
      : undefined;
  const keepsExtra = part || (extra && extrasFor({ ...reading, limit, change }, lexicon).includes(extra));
  return withFlow({
    ...reading,
    conditions: withoutRepeats(reading.conditions),
    change,
    order: change ? undefined : order,
    limit,
    place: order && !limit ? reading.place : undefined,
    verdict: figures.length || groups.length || order ? undefined : reading.verdict,
    within: limit ? reading.within : undefined,
    part,
    extra: keepsExtra ? extra : undefined,
    averagePer: isBare && !part && !change ? reading.averagePer : undefined,
  });
}
