import { naturalGrouping } from '../defaults';
import { guessed, withEach, type Outcome } from '../guesses';
import { isDate, isMeasure, isUnique, type Ref } from '../lexicon';
import { columnFigure, ROW_COUNT, type Condition, type Figure, type Grouping } from '../reading';
import type { Scope } from './rule';
import { changed, sketch, withoutSubject, type Sketch, type Subject } from './sketch';

export const ownRows = ({ table }: Scope): Subject => ({ kind: 'rows', table: table.id });

/** Whether a subject is the table's rows, one by one. */
export const isOwnRows = (subject: Subject | undefined, { table }: Scope) =>
  subject?.kind === 'rows' && subject.table === table.id && !subject.parent;

/** Whether a subject is the rows of a table that is only pointed at. */
export const isForeign = (subject: Subject | undefined, { table }: Scope) =>
  subject?.kind === 'rows' && subject.table !== table.id;

/** The things that a column's name stands for: rows if it tells them apart, and otherwise its values. */
export function subjectOf(ref: Ref, scope: Scope): Subject {
  const { lexicon, table } = scope;
  const isPayee = ref === lexicon.ledger(table)?.payee;
  if (
    !isMeasure(ref) &&
    !isPayee &&
    isUnique(ref) &&
    !ref.profile?.nulls &&
    (ref.table === table || ref === lexicon.label(ref.table))
  )
    return { kind: 'rows', table: ref.table.id, name: ref.field };
  return { kind: 'values', group: isDate(ref) ? { field: ref.field, unit: 'day' } : naturalGrouping(ref, lexicon) };
}

/** The groups that give one row for each of a subject's things. Another table's rows go by name, not by id. */
export function groupsOf(subject: Subject, { lexicon, table }: Scope): Grouping[] {
  if (subject.kind === 'values') return [subject.group];
  const field = subject.parent ?? subject.name;
  if (field) return [{ field }];
  const owner = lexicon.table(subject.table);
  const names = lexicon.names(owner).map((ref) => ({ field: ref.field }));
  const key = lexicon.link(table, owner)?.key;
  return names.length || !key ? names : [{ field: key }];
}

/** The one grouping that tells a subject's things apart, if they are not the rows themselves. */
export function keyOf(subject: Subject, scope: Scope): Grouping | undefined {
  if (subject.kind === 'values') return subject.group;
  const field = subject.parent ?? scope.lexicon.link(scope.table, scope.lexicon.table(subject.table))?.key;
  return field ? { field } : undefined;
}

/** A noun phrase's conditions, with any test of its groups made one of them. */
export function asConditions({ subject, having, conditions }: Sketch, scope: Scope): Condition[] | undefined {
  if (!having.length) return conditions;
  const group = subject && keyOf(subject, scope);
  return group && [{ kind: 'grouped', group, having, among: conditions }];
}

function countFigure(
  { subject, distinct, calledBy, plural, conditions, having }: Sketch,
  scope: Scope,
  perGroup: boolean,
): Outcome<Figure> {
  if (!subject) return undefined;
  if (subject.kind === 'values') {
    const { field, unit, payee } = subject.group;
    const figure: Figure = { of: { kind: 'column', field, unit, payee }, aggregate: 'distinct' };
    if (distinct || having.length) return figure;
    if (
      scope.lexicon.ref(field).meaning.role === 'text' &&
      conditions.some((one) => one.kind === 'text' && one.field === field)
    )
      return ROW_COUNT;
    if (scope.lexicon.ref(field).meaning.role === 'text') return guessed(figure, 'loose wording');
    // To count the values of a column that the question fixes would be pointless.
    if (conditions.some((one) => one.kind === 'values' && one.field === field && !one.not)) return ROW_COUNT;
    return (
      !isMeasure(scope.lexicon.ref(field)) && [
        guessed(
          figure,
          perGroup ? 'different values in a group' : plural || unit ? 'different values' : 'loose wording',
        ),
        guessed(ROW_COUNT, 'loose wording'),
      ]
    );
  }
  const key = keyOf(subject, scope);
  if (key) return guessed(columnFigure(key.field, 'distinct'), !subject.parent && !distinct && 'count through a link');
  const named = subject.name ? scope.lexicon.ref(subject.name) : undefined;
  if (distinct && named)
    return {
      of: { kind: 'column', field: named.field, unit: isDate(named) ? 'day' : undefined },
      aggregate: 'distinct',
    };
  if (distinct) return guessed(ROW_COUNT, 'loose wording');
  if (calledBy === 'unknown noun' && !conditions.length) return guessed(ROW_COUNT, 'unknown noun, counted');
  // "How many chairs" counts units, where a row is for several.
  const quantity = scope.lexicon.quantity(scope.table);
  const [first] = conditions;
  const isProduct =
    first &&
    'field' in first &&
    /product|item|name|categor|descr|sku|model/.test(scope.lexicon.ref(first.field).words.join());
  return calledBy === 'value' && plural && quantity && isProduct
    ? [guessed(columnFigure(quantity.field, 'sum'), 'count of units'), guessed(ROW_COUNT, 'loose wording')]
    : ROW_COUNT;
}

/** The number of some things, as a figure with their conditions. `perGroup` says that it ranks or tests groups. */
export function counted(things: Sketch, scope: Scope, perGroup = false): Outcome<Sketch> {
  const conditions = asConditions(things, scope);
  if (!conditions || things.rank || things.limit || things.figures.length) return undefined;
  // A test of one line's amount is no test of its order's.
  const isOfParents = things.subject?.kind === 'rows' && things.subject.parent;
  if (isOfParents && conditions.some(({ kind }) => kind === 'compare')) return undefined;
  // Those that have no rows here are counted in their own table.
  if (things.absent ?? things.present) return changed(things, { figures: [ROW_COUNT] });
  return withEach(countFigure(things, scope, perGroup), (figure) =>
    sketch({ ...withoutSubject(things), conditions, having: [], distinct: undefined, figures: [figure] }),
  );
}
