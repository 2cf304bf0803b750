import { tableKeys } from '../catalog/keys';
import type { Table } from '../catalog/table';
import { stem } from '../search/terms';
import { kindOf } from '../sql/types';
import { nameWords } from '../text/words';
import type { Condition, Draft, Term, Unit } from './draft';
import { isKey, labelColumn, profileOf, type Hop, type Lexicon, type Ref } from './lexicon';

export interface Key {
  ref: Ref;
  unit?: Unit;
  /** Keeps namesakes apart, and is not shown. */
  hidden?: boolean;
}

/** A reading that makes sense: one table, the keys that lead from it, and what to do with its rows. */
export interface Plan {
  base: Table;
  hops: Hop[];
  /** With no terms, every column. */
  terms: Term[];
  keys: Key[];
  distinct: boolean;
  filters: (Condition & { ref: Ref })[];
  order?: { term: Term; descending: boolean };
  limit?: number;
  having?: Draft['having'];
}

const isNumber = (ref: Ref) => kindOf(ref.column.type) === 'number';
const isDate = (ref: Ref) => kindOf(ref.column.type) === 'date';
const lastWord = (ref: Ref) => nameWords(ref.column.name).at(-1) ?? '';

export const isMeasure = (ref: Ref) =>
  isNumber(ref) &&
  !/^(year|month|day|code|key|zip|rank|.*id)$/.test(lastWord(ref).replace(/^(un)?paid$/, '')) &&
  !tableKeys(ref.table).primaryKey.includes(ref.column.name) &&
  !tableKeys(ref.table).foreignKeys.some((key) => key.status !== 'rejected' && key.columns.includes(ref.column.name));

/** Whether adding it up means anything. Prices, ages and rates are averaged or listed, and nobody can tell which was meant. */
export const isAdditive = (ref: Ref) =>
  isMeasure(ref) &&
  !nameWords(ref.column.name).some((word) =>
    /^(price|rate|rating|ratio|age|score|grade|level|percent|percentage|pct|share|average|avg|mean|median|min|max|minimum|maximum|lowest|highest|index|per|height|weight|temperature|balance|latitude|longitude|expectancy|number|density)$/.test(
      word,
    ),
  );

/** The dates that a period could mean: the one named after the table ("ordered_at" in orders), or else any. */
export function datesOf(base: Table, lexicon: Lexicon, years = false): Ref[] {
  const own = (table: Table) =>
    table.columns
      .map((column) => ({ table, column }))
      .filter((ref) => isDate(ref) || (years && nameWords(ref.column.name).join() === 'year'));
  const found = own(base).length
    ? own(base)
    : lexicon.tables
        .filter(
          (table) =>
            lexicon.path(base, table)?.length === 1 &&
            tableKeys(base).primaryKey.includes(lexicon.path(base, table)![0]!.columns[0]!),
        )
        .flatMap(own);
  const isEvent = ({ table, column }: Ref) =>
    nameWords(column.name).every(
      (word) => /^(date|at|on|time|timestamp)$/.test(word) || nameWords(table.name).map(stem).includes(stem(word)),
    );
  return found.filter(isEvent).length === 1 ? found.filter(isEvent) : found;
}

const sameTerm = (a: Term, b: Term) =>
  a.ref?.column === b.ref?.column && a.aggregate === b.aggregate && a.rowsOf === b.rowsOf;

/** The highest rank is the lowest number, or is it? */
const isPlacing = (ref: Ref) => /^(rank|ranking|position|place|priority)$/.test(lastWord(ref)) && isNumber(ref);

function fits({ ref, aggregate }: Term): boolean {
  if (!ref || !aggregate || aggregate === 'count') return true;
  if (isPlacing(ref)) return aggregate === 'avg';
  return aggregate === 'min' || aggregate === 'max' ? isNumber(ref) || isDate(ref) : isMeasure(ref);
}

/** Fills in what a draft leaves unsaid, where only one thing can be meant. */
function completed(draft: Draft, lexicon: Lexicon): Draft | undefined {
  let { outputs, order, groups } = draft;
  const { entity, breakdown, ranks, filters } = draft;
  const measures =
    entity === lexicon.last && entity
      ? entity.columns.map((column) => ({ table: entity, column })).filter(isMeasure)
      : [];
  const only = measures.length === 1 ? measures[0] : undefined;
  if (order && !order.term) order = only && { ...order, term: { ref: only } };
  if (outputs[0]?.aggregate === 'sum' && !outputs[0].ref)
    outputs = only && isAdditive(only) ? [{ ref: only, aggregate: 'sum' }] : [];
  if (
    (draft.order && !order) ||
    outputs.length < draft.outputs.length ||
    (draft.limit && !order) ||
    (ranks && !draft.limit && !draft.having)
  )
    return undefined;

  if (draft.having) {
    const plain =
      !order &&
      !groups.length &&
      outputs.every((term) => !term.aggregate && (!entity || term.ref!.table === entity)) &&
      draft.having.term.rowsOf !== entity;
    if (!plain || (!entity && outputs.length !== 1)) return undefined;
    groups = [entity ? { kind: 'table', table: entity } : { kind: 'column', ref: outputs[0]!.ref! }];
    return { ...draft, entity: undefined, groups, outputs: [...outputs, { ...draft.having.term, hidden: true }] };
  }

  const [first] = outputs;
  const summable = (term: Term) => term.ref && !term.aggregate && isAdditive(term.ref) && !term.plural;
  const oneRow = filters.some(
    (filter) =>
      filter.kind === 'values' &&
      !filter.negated &&
      filter.ref.table === first?.ref?.table &&
      isKey(filter.ref.table, [filter.ref.column.name]),
  );
  const saysTotal = first?.ref && nameWords(first.ref.column.name)[0] === 'total';
  const totalled = breakdown
    ? outputs.every((term) => term.aggregate ?? summable(term))
    : outputs.length === 1 &&
      summable(first!) &&
      !order &&
      !draft.distinct &&
      !oneRow &&
      !groups.length &&
      (saysTotal || !entity);
  if (totalled && !ranks)
    outputs = outputs.map((term) => (term.aggregate ? term : { ref: term.ref, aggregate: 'sum' }));

  // Ranking by something of which there are many for each thing ranked is ranking by its total.
  const by = order?.term;
  const many =
    by &&
    (by.aggregate ??
      (ranks
        ? !isKey(first!.ref!.table, [first!.ref!.column.name]) || by.ref!.table !== first!.ref!.table
        : entity && by.ref!.table !== entity && !lexicon.path(entity, by.ref!.table)));
  if (by && many && !outputs.some((term) => term.aggregate)) {
    if (groups.length || !draft.limit || (!by.aggregate && !isAdditive(by.ref!)) || (!ranks && !entity))
      return undefined;
    const term: Term = by.aggregate ? by : { ref: by.ref, aggregate: 'sum' };
    if (term.rowsOf && term.rowsOf === entity) return undefined;
    groups = ranks ? [{ kind: 'column', ref: first!.ref! }] : [{ kind: 'table', table: entity! }];
    return {
      ...draft,
      entity: undefined,
      groups,
      outputs: [...outputs, { ...term, hidden: draft.single }],
      order: { ...order!, term },
    };
  }
  if (ranks && !draft.single) outputs = [first!, by!];
  const total = by && !by.aggregate && outputs.find((term) => term.aggregate && term.ref?.column === by.ref?.column);
  return { ...draft, outputs, order: total ? { ...order!, term: total } : order };
}

function keysOf({ groups, outputs, distinct }: Draft, base: Table, time: Ref | undefined): Key[] | undefined {
  const plain = outputs.filter((term) => !term.aggregate).map((term) => term.ref!);
  const keys: Key[] = [];
  for (const group of groups) {
    if (group.kind === 'column') keys.push({ ref: group.ref });
    else if (group.kind === 'time') {
      const ref = group.ref ?? time;
      if (!ref || !isDate(ref)) return undefined;
      keys.push({ ref, unit: group.unit });
    } else {
      const { table } = group;
      const [label, own] = [labelColumn(table), plain.filter((ref) => ref.table === table)];
      const ids = table.columns.filter(
        ({ name }) =>
          tableKeys(table).primaryKey.includes(name) ||
          (!tableKeys(table).primaryKey.length && /id$/i.test(name) && isKey(table, [name])),
      );
      const shown = own.length ? own : label ? [{ table, column: label }] : ids.map((column) => ({ table, column }));
      const tellsApart = shown.some((ref) => isKey(table, [ref.column.name]) && !profileOf(ref)?.nulls);
      if (table === base || !shown.length || (!tellsApart && !ids.length)) return undefined;
      keys.push(
        ...shown.map((ref) => ({ ref })),
        ...(tellsApart ? [] : ids.map((column) => ({ ref: { table, column }, hidden: true }))),
      );
    }
  }
  const loose = plain.filter((ref) => !keys.some((key) => key.ref.column === ref.column));
  // "The lowest price and its product" is not a grouping, though "each product and its number of orders" is.
  const impliesGroups = !groups.length && (distinct || outputs.every((term) => !term.aggregate || term.rowsOf));
  return loose.length && !impliesGroups ? undefined : [...keys, ...loose.map((ref) => ({ ref }))];
}

function planOn(draft: Draft, base: Table, time: Ref | undefined, lexicon: Lexicon): Plan | undefined {
  const { outputs, order, limit, entity } = draft;
  const figures = outputs.filter((term) => term.aggregate);
  const keys = figures.length ? keysOf(draft, base, time) : draft.groups.length ? undefined : [];
  const filters = draft.filters.map((filter) => ({ ...filter, ref: filter.ref ?? time! }));
  if (
    !keys ||
    filters.some((filter) => !filter.ref || (filter.kind === 'period' && !(isDate(filter.ref) || filter.period.years)))
  )
    return undefined;
  // Figures come from the base table alone, since a joined table's values are repeated.
  if (
    figures.some((term) => (term.rowsOf ?? term.ref!.table) !== base && !(term.aggregate === 'count' && term.ref)) ||
    !outputs.every(fits)
  )
    return undefined;
  if (new Set(outputs.map((term) => outputs.find((other) => sameTerm(term, other)))).size < outputs.length)
    return undefined;
  if (figures.length && limit && !keys.length) return undefined;
  const by = order?.term;
  if (
    by &&
    (figures.length
      ? !figures.some((term) => sameTerm(term, by)) &&
        !keys.some((key) => !by.aggregate && key.ref.column === by.ref!.column)
      : by.aggregate)
  )
    return undefined;
  if (
    by?.ref &&
    !by.aggregate &&
    (profileOf(by.ref)?.notes.some((note) => note.includes('numbers kept as text')) ||
      (limit && (isPlacing(by.ref) || (!isNumber(by.ref) && !isDate(by.ref)))))
  )
    return undefined;
  if (draft.distinct && !figures.length && by && !outputs.some((term) => sameTerm(term, by))) return undefined;
  const exclusive = filters.filter(
    (filter) =>
      (filter.kind === 'values' && !filter.negated) ||
      (filter.kind === 'number' && filter.operator === '=') ||
      (filter.kind === 'period' && filter.period.from && filter.period.to) ||
      (filter.kind === 'period' && filter.period.years?.operator === '='),
  );
  if (new Set(exclusive.map((filter) => filter.ref.column)).size < exclusive.length) return undefined;

  const refs = [
    ...outputs.map((term) => term.ref),
    ...keys.map((key) => key.ref),
    ...filters.map((filter) => filter.ref),
    by?.ref,
  ].filter((ref) => ref !== undefined);
  const paths = [...refs.map((ref) => ref.table), ...(entity ? [entity] : [])].map((table) =>
    lexicon.path(base, table),
  );
  if (
    paths.includes(undefined) ||
    (entity && entity !== base && !filters.some((filter) => filter.ref.table === entity))
  )
    return undefined;
  // "The average rating of shops" may weigh each review or each shop alike.
  if (entity && entity !== base && figures.some((term) => term.aggregate === 'avg' || term.aggregate === 'median'))
    return undefined;
  // A listing of nothing but a joined table's columns would repeat them, and with no table named it is a guess.
  const joined = figures.length ? [] : outputs.filter((term) => term.ref!.table !== base);
  const oneToOne = joined.every((term) =>
    lexicon.path(base, term.ref!.table)!.every((hop) => isKey(hop.from, hop.columns)),
  );
  if (joined.length && (!entity || (joined.length === outputs.length && !oneToOne))) return undefined;
  const hops = [...new Map(paths.flatMap((path) => path!.map((hop) => [hop.to, hop] as const))).values()];
  return {
    base,
    hops,
    terms: figures.length ? figures : outputs,
    keys,
    distinct: Boolean(draft.distinct) && !figures.length,
    filters,
    order: by && { term: by, descending: order.descending },
    limit,
    having: draft.having,
  };
}

/** The plans that a draft could be: none if it makes no sense, and several if it does not say which date it means. */
export function plansOf(raw: Draft, lexicon: Lexicon): Plan[] {
  const draft = completed(raw, lexicon);
  if (!draft) return [];
  const figure = draft.outputs.find((term) => term.aggregate && (term.rowsOf ?? term.aggregate !== 'count'));
  const bases = figure
    ? [figure.rowsOf ?? figure.ref!.table]
    : draft.entity
      ? [draft.entity]
      : [...new Set(draft.outputs.map((term) => term.ref!.table))];
  const needsTime =
    draft.filters.some((filter) => !filter.ref) || draft.groups.some((group) => group.kind === 'time' && !group.ref);
  return bases.flatMap((base) => {
    if (base === lexicon.last && draft.entity !== base && figure?.rowsOf !== base && raw.entity !== base) return [];
    const years = draft.filters.some((filter) => filter.kind === 'period' && filter.period.years);
    return (needsTime ? datesOf(base, lexicon, years) : [undefined]).flatMap(
      (time) => planOn(draft, base, time, lexicon) ?? [],
    );
  });
}
