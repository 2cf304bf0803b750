import { mainFigure, naturalBand, naturalFigure, naturalGrouping } from '../defaults';
import { hasFewValues, isDate, isPay, isTime, isUnique, type Ref } from '../lexicon';
import { columnFigure, ROW_COUNT, same, withoutRepeats, type Figure, type Grouping } from '../reading';
import { isOperation, MISFIT, refOf, type Draft } from './draft';
import { takeHints, takeLoose, takeTimeGroups, type Hints, type Loose } from './leftovers';

function histogram(draft: Draft, ref: Ref): Grouping {
  const [number] = draft.all('number');
  const value = Number(number?.value);
  const range = Number(ref.profile?.max) - Number(ref.profile?.min);
  draft.take(number);
  if (number && !(value > 0)) throw MISFIT;
  // A small number that would make hundreds of bands is how many are wanted.
  return {
    field: ref.field,
    band: number && range / value <= 60 ? value : naturalBand(ref, number ? value : undefined),
  };
}

function shapeRanked(draft: Draft, loose: Loose[], times: Grouping[], hints: Hints): void {
  const { reading, lexicon, table } = draft;
  const order = reading.order!;
  const inner =
    loose.find(({ each }) => each) ??
    (loose.length > 1 ? loose.find(({ marked, quantity }) => marked && !quantity) : undefined);
  if (inner?.quantity && !(inner.ref && hasFewValues(inner.ref))) throw MISFIT;
  const things = loose.filter((one) => one !== inner && !one.quantity);
  const amounts = loose.filter((one) => one.quantity && !same(one.quantity, order.by.of));
  const timeIsInner =
    !inner && times.length > 0 && (things.length > 0 || (hints.rows && hints.grouped)) && hints.grouped;
  reading.within = inner?.ref ? naturalGrouping(inner.ref, lexicon) : timeIsInner ? times[0] : undefined;

  const measured = order.by.of.kind === 'column' ? lexicon.ref(order.by.of.field) : undefined;
  const repeats =
    times.length > Number(timeIsInner) ||
    (things.length > 0 &&
      !things.some(
        ({ ref }) =>
          ref!.table === table &&
          ref !== lexicon.ledger(table)?.payee &&
          (isUnique(ref!) || ref === lexicon.label(table)),
      ));
  const adds = order.by.of.kind !== 'column' || measured!.meaning.combine === 'sum';
  const byTime = measured !== undefined && isTime(measured);
  // "Which brand has the highest price" may ask about its dearest row or its average.
  const grouped =
    order.by.aggregate !== undefined ||
    (repeats &&
      (!hints.rows ||
        (adds &&
          draft.find('which') !== undefined &&
          things.every(({ ref }) => ref!.meaning.role === 'category') &&
          draft.fork())) &&
      !byTime &&
      !amounts.length &&
      (adds || times.length > 0 || draft.fork()));
  if (!grouped) {
    if (
      reading.figures.length ||
      (byTime && hints.pictured) ||
      (measured && measured.table !== table) ||
      times.length > Number(timeIsInner)
    )
      throw MISFIT;
    // "My last ten payments" are wanted whole.
    const flows = amounts.flatMap(({ item }) => (item.kind === 'flow' ? item.flow : []));
    if (byTime && reading.limit !== 1 && !things.length && flows.length === 1 && amounts.length === 1)
      return void reading.conditions.push({ kind: 'flow', flow: flows[0]! });
    const label = lexicon.label(table);
    const shown = [...(inner ? [inner] : []), ...things, ...amounts].map(({ ref, quantity }): Figure =>
      quantity ? { of: quantity } : columnFigure(ref!.field),
    );
    if (things.length || amounts.length || label)
      reading.figures = withoutRepeats([
        ...(things.length || !label ? [] : [columnFigure(label.field)]),
        ...shown,
        order.by,
      ]);
    return;
  }
  if (!things.length && times.length <= Number(timeIsInner)) throw MISFIT;
  if (!order.by.aggregate) order.by = naturalFigure(order.by.of, lexicon);
  const attributes = amounts.filter(({ ref }) => ref && ref.table !== table);
  reading.groups = withoutRepeats([
    ...(reading.within ? [reading.within] : []),
    ...[...things, ...attributes].map(({ ref }) =>
      isDate(ref!) ? { field: ref!.field, unit: 'day' as const } : naturalGrouping(ref!, lexicon),
    ),
    ...times,
  ]);
  if (things.length > 1 && things.some(({ ref }) => ref!.table === table)) draft.cost += 1.5;
  reading.figures = withoutRepeats([
    order.by,
    ...reading.figures,
    ...amounts.filter((one) => !attributes.includes(one)).map(({ quantity }) => naturalFigure(quantity!, lexicon)),
  ]);
}

/** Whether two amounts are to be plotted row by row, and not totalled. */
function isScatter(draft: Draft, amounts: Loose[], others: Loose[], times: Grouping[], hints: Hints): boolean {
  if (amounts.length !== 2 || draft.reading.figures.length || times.length || amounts.some(({ ref }) => !ref))
    return false;
  if (hints.chart === 'scatter') return true;
  if (hints.chart === 'bar' || hints.chart === 'stacked' || others.some(({ ref }) => isTime(ref!))) return false;
  const rowsAreThings =
    draft.lexicon.label(draft.table) !== undefined || amounts.some(({ ref }) => ref!.meaning.combine !== 'sum');
  return (
    hints.relates ||
    amounts.some(({ marked }) => marked) ||
    ((hints.compares || hints.pictured || amounts[1]!.item.lead === 'to') && rowsAreThings)
  );
}

function shapeScatter({ reading, lexicon, table }: Draft, amounts: Loose[], others: Loose[]): void {
  const label = lexicon.label(table);
  const series = others.map(({ ref }) => ref!).filter((ref) => ref !== label);
  if (series.length > 1) throw MISFIT;
  const [y, x] = amounts.map(({ quantity }): Figure => ({ of: quantity! }));
  reading.chart = 'scatter';
  reading.figures = [x!, y!, ...[...series, ...(label ? [label] : [])].map(({ field }) => columnFigure(field))];
}

function shapeList(draft: Draft, loose: Loose[], hints: Hints): void {
  const { reading, lexicon, table } = draft;
  const label = lexicon.label(table);
  if (loose.some(({ each, quantity }) => each && quantity)) throw MISFIT;
  if (draft.totals && loose.length > 0 && loose.every(({ ref }) => ref?.meaning.role === 'identifier')) throw MISFIT;
  const shown = loose.filter(({ item }) => item.kind !== 'flow');
  for (const { item } of loose) if (item.kind === 'flow') reading.conditions.push({ kind: 'flow', flow: item.flow });
  reading.figures = shown.map(({ ref, quantity }) => (quantity ? { of: quantity } : columnFigure(ref!.field)));
  const onlyCategory = shown.length === 1 && shown[0]!.ref!.meaning.role === 'category' && !hints.rows;
  reading.distinct = hints.distinct || onlyCategory || undefined;
  if (shown.length && shown.every(({ ref }) => ref!.table !== table) && !reading.distinct) throw MISFIT;
  if (
    !reading.distinct &&
    label &&
    shown.length &&
    (shown.every(({ quantity }) => quantity) || (hints.rows && (hints.grouped || draft.listsRows)))
  )
    reading.figures = withoutRepeats([columnFigure(label.field), ...reading.figures]);
  // "Documents with A and B" must have both, which takes more than a filter.
  if (
    hints.grouped &&
    shown.some(({ ref }) => ref!.meaning.role === 'identifier' && (ref!.table !== table || !isUnique(ref!))) &&
    reading.conditions.some((one) => one.kind === 'values' && one.values.length > 1)
  )
    throw MISFIT;
  if (!shown.length && !hints.rows && !reading.conditions.length) throw MISFIT;
}

/** Whether a question that names no figure means the main amount, as "groceries by month" does, and not a count. */
function isAboutMoney({ reading, lexicon, table }: Draft): boolean {
  const isPaidOverTime =
    lexicon.amounts(table)[0]?.meaning.unit?.kind === 'currency' && lexicon.times(table).some(isDate);
  const areMoney = lexicon.ledger(table) ?? lexicon.parentKey(table) ?? isPaidOverTime;
  return mainFigure(table, lexicon) !== ROW_COUNT && Boolean(reading.extra ?? areMoney);
}

/** Decides what the columns that are left are for, and so whether the answer ranks, plots, sums up or lists. */
export function takeShape(draft: Draft): void {
  const { reading, lexicon, table } = draft;
  draft.listsRows = draft
    .all('rows')
    .some(
      (item) =>
        isOperation(draft.beside(item, 1), 'and') && !draft.items.slice(0, draft.items.indexOf(item)).some(refOf),
    );
  const dangles = isOperation(draft.items.at(-1), 'each', 'per');
  const loose = takeLoose(draft);
  if (dangles && loose.some(({ ref }) => ref?.meaning.role === 'identifier')) throw MISFIT;
  const times = takeTimeGroups(draft, loose);
  const hints = takeHints(draft);
  if (hints.chart && hints.chart !== 'histogram') reading.chart = hints.chart;
  if (reading.order) return shapeRanked(draft, loose, times, hints);

  const label = lexicon.label(table);
  const hasFigure = reading.figures.length > 0 || reading.having.length > 0;
  const isKind = ({ ref, marked, quantity }: Loose) =>
    quantity?.kind === 'column' &&
    (ref!.table !== table || hasFewValues(ref!)) &&
    hints.chart !== 'scatter' &&
    (marked ||
      hasFigure ||
      (ref!.meaning.combine !== 'sum' &&
        (hints.chart === 'histogram' ||
          (loose.some((other) => other.quantity && other.ref !== ref) &&
            (hints.compares || hints.relates || hints.pictured)))));
  const amounts = loose.filter((one) => one.quantity && !isKind(one));
  const others = loose.filter((one) => !amounts.includes(one));
  if (isScatter(draft, amounts, others, times, hints)) {
    return shapeScatter(draft, amounts, others);
  }
  if (hints.chart === 'scatter') throw MISFIT;

  const onlyCounts = reading.figures.length > 0 && reading.figures.every(({ of }) => of.kind === 'rows');
  // In "models by country", the column that names the rows stands for the rows.
  const meansRows = ({ ref, marked }: Loose) =>
    ref === label &&
    (isUnique(ref!)
      ? !marked && !amounts.length && others.length > 1 && (hints.pictured || hasFigure)
      : hints.pictured || others.length > 1);
  const things = others.filter((one) => !meansRows(one));
  const spread =
    amounts.length === 1 &&
    amounts[0]!.quantity!.kind === 'column' &&
    !times.length &&
    !draft.counted.includes(amounts[0]!.ref!) &&
    (onlyCounts
      ? amounts[0]!.marked || !things.length
      : !hasFigure && (hints.chart === 'histogram' || hints.pictured) && !things.length);
  if (spread && (hints.pictured || hints.grouped || !reading.conditions.length)) {
    Object.assign(reading, {
      chart: 'column',
      figures: [ROW_COUNT],
      groups: [histogram(draft, amounts[0]!.ref!), ...things.map(({ ref }) => naturalGrouping(ref!, lexicon))],
    });
    return;
  }

  const perRow = things.some(
    ({ ref, marked }) =>
      ref!.table === table && !(marked && ref === lexicon.ledger(table)?.payee) && isUnique(ref!) && !isTime(ref!),
  );
  const picksOneRow = reading.conditions.some(
    (one) =>
      one.kind === 'values' &&
      !one.not &&
      one.values.length === 1 &&
      lexicon.ref(one.field).table === table &&
      isUnique(lexicon.ref(one.field)),
  );
  const asksGroups =
    things.some(({ marked }) => marked) ||
    times.length > 0 ||
    hints.pictured ||
    hints.compares ||
    hints.relates ||
    reading.extra !== undefined;
  const listsFlow =
    amounts.every(({ item }) => item.kind === 'flow') && reading.conditions.some(({ kind }) => kind === 'compare');
  const bareAmounts =
    amounts.length > 0 &&
    !things.length &&
    !listsFlow &&
    (draft.totals || !hints.rows) &&
    amounts.every(({ quantity }) => ['sum', 'latest'].includes(naturalFigure(quantity!, lexicon).aggregate!));
  if (
    !hasFigure &&
    (perRow || picksOneRow
      ? !reading.extra
      : !asksGroups && !bareAmounts && !(draft.totals && (amounts.length || !things.length)))
  )
    return shapeList(draft, loose, hints);

  // A count of one row says nothing: the question is about one of its columns.
  if (picksOneRow && onlyCounts) throw MISFIT;
  if (
    amounts.some(({ marked }) => marked) ||
    (hasFigure && amounts.length && !draft.totals && !hints.grouped && !times.length)
  )
    throw MISFIT;
  // "The name and the highest price" is neither a list nor a summary.
  if (
    hasFigure &&
    things.length &&
    !asksGroups &&
    !hints.grouped &&
    !reading.having.length &&
    !things.every(({ ref }) => isKind(loose.find((one) => one.ref === ref)!) || ref!.meaning.role === 'category')
  )
    throw MISFIT;
  shapeSummary(draft, amounts, things, times, hints);
}

function shapeSummary(draft: Draft, amounts: Loose[], things: Loose[], times: Grouping[], hints: Hints): void {
  const { reading, lexicon } = draft;
  if (things.some(({ marked }) => !marked) && !hints.pictured) {
    if (!hints.grouped && reading.figures.some(({ aggregate }) => aggregate === 'distinct')) throw MISFIT;
    draft.cost += 0.4;
  }
  const isPaid = ({ ref }: Loose) => draft.totals && ref && isPay(ref);
  const implied = amounts.map((one): Figure =>
    isPaid(one) ? { of: one.quantity!, aggregate: 'sum' } : naturalFigure(one.quantity!, lexicon),
  );
  reading.figures = withoutRepeats([...reading.figures, ...implied, ...reading.having.map(({ figure }) => figure)]);
  if (!reading.figures.length)
    reading.figures = [
      draft.totals || (!hints.rows && isAboutMoney(draft)) ? { of: draft.amount(), aggregate: 'sum' } : ROW_COUNT,
    ];
  const timeFirst = things.toSorted((a, b) => Number(isTime(b.ref!)) - Number(isTime(a.ref!)));
  reading.groups = withoutRepeats([...times, ...timeFirst.map(({ ref }) => naturalGrouping(ref!, lexicon))]);
  if (reading.groups.length > 3 || (reading.having.length && !reading.groups.length)) throw MISFIT;
}
