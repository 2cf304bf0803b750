import type { Scope } from '../grammar/rule';
import type { Sketch } from '../grammar/sketch';
import { isUnique } from '../lexicon';
import { blankReading, type Reading } from '../reading';

/** The rows that a question is about, with nothing yet asked of them. */
export const rowsOf = ({ conditions }: Sketch, { table }: Scope): Reading => ({
  ...blankReading(table.id),
  conditions,
});

/** Whether a question names the one row that it is about. */
export const picksOneRow = ({ conditions }: Pick<Sketch, 'conditions'>, { lexicon, table }: Scope) =>
  conditions.some((one) => {
    const isOne =
      one.kind === 'values'
        ? !one.not && one.values.length === 1 && one.field !== lexicon.ledger(table)?.payee?.field
        : one.kind === 'compare' && one.operator === '=';
    const field =
      one.kind === 'values' ? one.field : one.kind === 'compare' && one.of.kind === 'column' ? one.of.field : undefined;
    return isOne && field !== undefined && lexicon.ref(field).table === table && isUnique(lexicon.ref(field));
  });
