import { periodBefore } from '../calendar';
import { naturalFigure, withFlow } from '../defaults';
import { isDate, isMeasure, isTime } from '../lexicon';
import { columnFigure, isSummary, ROW_COUNT, same, withoutRepeats, type Reading } from '../reading';
import { takeConditions } from './conditions';
import { isDoubtful } from './doubts';
import { isOperation, MISFIT, type Draft, type Item } from './draft';
import { takeArithmetic, takeFigures } from './figures';
import { countParents, takeParent } from './parents';
import { takeRanking, takeSort } from './ranking';
import { takeShape } from './shape';

/** Gives a table that is only pointed at the column that names its rows, unless the question names a column of it there. */
function nameOtherTables(draft: Draft): void {
  for (const item of draft.all('rows').filter((one) => !draft.isOwnRows(one))) {
    const isItsOwn = (other: Item | undefined) =>
      (other?.kind === 'column' || other?.kind === 'value' || other?.kind === 'text') &&
      other.ref?.table === item.table;
    const [before, next] = [draft.beside(item, -1), draft.beside(item, 1)];
    const counted = isOperation(before, 'count', 'most', 'least') && !(isItsOwn(next) && next!.glued);
    const label = draft.lexicon.label(item.table!);
    const key = `${item.table!.id}.${draft.lexicon.path(draft.table, item.table!)!.at(-1)!.references[0]}`;
    if (counted && isOperation(before, 'count')) throw MISFIT;
    const named = draft.items.some(
      (other) => other.kind === 'column' && other.ref.table === item.table && !isMeasure(other.ref),
    );
    if ((isItsOwn(before) && !counted) || (isItsOwn(next) && (next!.glued || next!.kind !== 'column')) || named) {
      if (named && !(isItsOwn(next) && next!.glued)) draft.entities.push(key);
      draft.take(item);
    } else if (label) {
      draft.entities.push(key);
      draft.replace(item, { kind: 'column', ref: label, plural: item.plural && isOperation(before, 'top', 'bottom') });
    } else throw MISFIT;
  }
}

/** "Who" is whichever column holds people or firms, and "when" the time. */
function nameQuestionWords(draft: Draft): void {
  const { lexicon, table } = draft;
  const payee = lexicon.ledger(table)?.payee;
  const namesThing =
    draft.all('column').some(({ ref }) => !isMeasure(ref)) ||
    draft.all('rows').length > 0 ||
    draft.all('unit').length > 0;
  for (const word of draft.all('operation').filter((item) => draft.items.indexOf(item) === 0)) {
    const person = lexicon
      .reachable(table)
      .find(
        ({ words, column }) =>
          column.type === 'VARCHAR' &&
          /customer|client|employee|person|rep\b|supplier|vendor|name/.test(words.join(' ')),
      );
    const ref = { who: payee ?? lexicon.label(table) ?? person, where: payee }[word.operation as 'who'];
    if (word.operation === 'when' && !draft.find('latest', 'earliest'))
      draft.replace(word, {
        kind: 'column',
        ref: draft.all('column').find((item) => isTime(item.ref))?.ref ?? draft.time(),
      });
    else if (word.operation === 'who' && !namesThing && ref?.words.join(' ').match(/^(first|given|fore) ?name$/))
      draft.replace(word, { kind: 'rows' });
    else if (ref && !namesThing) {
      // "Where does my money go?" asks for each payee's total.
      if (ref === payee && draft.items.length === 2 && draft.all('flow').length)
        draft.items.unshift({ kind: 'operation', operation: 'by', lead: '', glued: false });
      draft.replace(word, { kind: 'column', ref });
    } else if (word.operation === 'where' && !namesThing) throw MISFIT;
  }
}

/** "Average monthly spending" totals each month first. */
function takeAveragePer(draft: Draft): void {
  const word = draft.find('avg');
  const unit = draft
    .all('unit')
    .find((one) =>
      one.adjective ? draft.beside(one, -1) === word : isOperation(draft.beside(one, -1), 'per') || one.lead === 'a',
    );
  const time = draft.lexicon.times(draft.table).find(isDate);
  const amounts = draft.items.flatMap((item) => draft.quantityOf(item) ?? []);
  if (!word || !unit || !time || !amounts.every((of) => naturalFigure(of, draft.lexicon).aggregate === 'sum')) return;
  if (!amounts.length && !draft.find('count') && !draft.all('rows').length) return;
  draft.reading.averagePer = { field: time.field, unit: unit.unit };
  draft.take(
    unit.adjective ? undefined : isOperation(draft.beside(unit, -1), 'per') ? draft.beside(unit, -1) : undefined,
    unit,
  );
  draft.replace(word, { kind: 'operation', operation: amounts.length || draft.find('count') ? 'sum' : 'count' });
}

/** Growth in one period needs the one before it. */
function widenForGrowth({ conditions, groups }: Reading): void {
  const asked = conditions.find((one) => one.kind === 'periods');
  const [period, another] = asked?.periods ?? [];
  if (!period?.unit || another || asked!.not) return;
  const time = groups.find(({ field }) => field === asked!.field);
  if (time?.unit) time.unit = period.unit;
  asked!.periods = [periodBefore(period), period];
}

function finishExtra({ reading, lexicon }: Draft): void {
  const { extra, figures, groups, conditions } = reading;
  if (!extra) return;
  if (
    figures.length !== 1 ||
    (extra !== 'growth' && !['sum', 'count'].includes(figures[0]!.aggregate ?? '')) ||
    !figures[0]!.aggregate
  )
    throw MISFIT;
  if (extra !== 'share' && (reading.limit || !groups.some(({ field }) => isTime(lexicon.ref(field))))) throw MISFIT;
  if (extra !== 'share' || groups.length) return;
  const part =
    conditions.findLast(({ kind }) => kind !== 'periods' && kind !== 'flow') ??
    conditions.findLast(({ kind }) => kind === 'periods');
  if (!part) throw MISFIT;
  Object.assign(reading, { part: [part], conditions: conditions.filter((one) => one !== part) });
}

function finishSort(draft: Draft): void {
  const { reading, sort } = draft;
  if (!sort) return;
  const summary = isSummary(reading);
  const grouped = sort.by && reading.groups.some(({ field }) => same(sort.by, columnFigure(field)));
  const own = reading.figures.find(({ of }) => same(of, sort.by?.of));
  const fallback =
    summary && !sort.descending && reading.groups[0] ? columnFigure(reading.groups[0].field) : reading.figures[0];
  const by =
    sort.by && summary && !grouped && !sort.by.aggregate
      ? (own ?? naturalFigure(sort.by.of, draft.lexicon))
      : (sort.by ?? fallback);
  const ofText = by?.aggregate === 'avg' && by.of.kind === 'column' && !isMeasure(draft.lexicon.ref(by.of.field));
  if (!by || ofText || (by.aggregate && !summary)) throw MISFIT;
  reading.order = { by, descending: sort.descending };
}

/** An amount of a table that is only pointed at would be added once for each row that points at it. */
function checkJoins({ reading, lexicon, table }: Draft): void {
  for (const { of, aggregate } of [...reading.figures, ...reading.having.map(({ figure }) => figure)]) {
    const fields = of.kind === 'column' ? [of.field] : of.kind === 'arithmetic' ? [of.left, of.right] : [];
    if (
      aggregate &&
      aggregate !== 'distinct' &&
      fields.length &&
      fields.every((field) => lexicon.ref(field).table !== table)
    )
      throw MISFIT;
  }
}

/** Builds the one reading that these items make, or throws MISFIT. No item is dropped. */
export function assemble(draft: Draft): void {
  const { reading } = draft;
  draft.takeAll('those', 'instead');
  // An "and" that joins nothing means that a word after it was wrongly taken to change nothing.
  if (
    draft.items.some(
      (item, i) =>
        isOperation(item, 'and') &&
        i > 0 &&
        (draft.items[i + 1]?.lead ?? 'of') === 'of' &&
        draft.items[i + 1]?.kind !== 'column',
    )
  )
    throw MISFIT;
  const why = draft.takeAll('why');
  const moved = why && draft.takeAll('moved', 'change', 'growth', 'versus', 'difference');
  if (why && !moved && !draft.all('period').length) throw MISFIT;
  // "Growth from 2024 to 2025" sets one against the other.
  for (const item of why || draft.find('growth') ? draft.all('period') : [])
    if (item.period.ends)
      draft.items.splice(draft.items.indexOf(item), 1, ...item.period.ends.map((period) => ({ ...item, period })));
  // "Over years" and "between A and B" compare no numbers.
  for (const word of draft.all('operation')) {
    // "Above age 20" is "age above 20".
    const at = draft.items.indexOf(word);
    if (
      isOperation(word, '>', '<', '>=', '<=') &&
      draft.quantityOf(draft.items[at + 1]) &&
      draft.items[at + 2]?.kind === 'number'
    )
      draft.items.splice(at, 2, draft.items[at + 1]!, word);
    const next = draft.beside(word, 1);
    const beforeNumber =
      next?.kind === 'number' ||
      isOperation(next, 'avg', 'median') ||
      (draft.quantityOf(next) && draft.quantityOf(draft.beside(word, -1)) && !draft.find('chart', 'scatter'));
    if (
      word.operation === '>' &&
      !beforeNumber &&
      (next?.kind === 'column' || next?.kind === 'unit' || isOperation(next, 'each', 'distinct'))
    )
      draft.replace(word, { kind: 'operation', operation: 'by' });
    if (word.operation === 'between' && next?.kind !== 'number') draft.take(word);
    if (word.operation === '=' && next?.kind === 'column' && word.lead) draft.take(word);
  }
  if (draft.all('column').some(({ ref }) => ref.meaning.combine === 'latest')) draft.takeAll('atEnd');
  // A column called Total is asked for as one.
  if (draft.items.length <= 2 && draft.all('column').some(({ ref }) => ref.words.join() === 'total'))
    draft.items.push({ kind: 'operation', operation: 'howMuch', lead: '', glued: false });
  // "More in March or April?" sets them side by side.
  if (draft.find('or') && draft.takeAll('moved'))
    for (const or of draft.items.filter((item) => isOperation(item, 'or')))
      draft.replace(or, { kind: 'operation', operation: 'versus' });
  const parent = takeParent(draft);
  nameOtherTables(draft);
  takeArithmetic(draft);
  takeConditions(draft);
  nameQuestionWords(draft);
  draft.totals = draft.takeAll('howMuch');
  reading.extra = (['share', 'running', 'growth'] as const).find((extra) => draft.takeAll(extra));

  if (why) reading.extra = 'growth';
  if (reading.extra === 'running') draft.takeAll('sum');
  if (reading.extra === 'share' && !draft.items.some((item) => draft.quantityOf(item)) && draft.all('rows').length)
    reading.figures.push(ROW_COUNT);
  const namesUnit = draft.all('unit').length > 0;
  takeAveragePer(draft);
  takeSort(draft);
  takeRanking(draft);
  takeFigures(draft);
  takeShape(draft);
  finishExtra(draft);
  if (reading.extra === 'growth' && !why && !namesUnit) widenForGrowth(reading);
  if (parent) countParents(draft, parent);
  finishSort(draft);
  checkJoins(draft);
  if (reading.averagePer && (reading.groups.length || reading.figures.length > 2 || reading.extra)) throw MISFIT;
  // Two customers may share a name.
  for (const field of draft.entities)
    if (reading.groups.some((group) => draft.lexicon.ref(group.field).table === draft.lexicon.ref(field).table))
      reading.perRowOf = [...(reading.perRowOf ?? []), field];
  if (draft.items.some((item) => !isOperation(item, 'and', 'which', 'who', 'where'))) throw MISFIT;
  if (isDoubtful(draft)) throw MISFIT;
  draft.asksWhy = why;
  Object.assign(reading, withFlow({ ...reading, conditions: withoutRepeats(reading.conditions) }));
}
