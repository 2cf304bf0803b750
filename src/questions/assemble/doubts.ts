import { nameWords } from '../../text/words';
import { isTime, isUnique, type Ref } from '../lexicon';
import { fieldsOf, same, type Field } from '../reading';
import type { Draft } from './draft';

/** Whether a reading fits the words but is seldom what anyone means. Such a question is better asked back. */
export function isDoubtful({ reading, lexicon, table }: Draft): boolean {
  const { figures, groups, conditions, having, limit, within, distinct } = reading;
  const isForeign = (field: Field) => lexicon.ref(field).table !== table;
  const joins = fieldsOf(reading).some(isForeign);
  const refs = groups.map(({ field }) => lexicon.ref(field));
  const counts = figures.some(({ aggregate }) => aggregate === 'count' || aggregate === 'distinct');
  const isCodeOfOther = (ref: Ref) =>
    /^\d+$/.test(ref.profile?.min ?? '') &&
    !isTime(ref) &&
    lexicon.tables.some((other) => other !== ref.table && nameWords(other.name).join() === ref.words.join());
  return (
    // Money in and money out are never on one row.
    conditions.some((one) => one.kind === 'against' && one.of.kind === 'flow' && !one.other.aggregate) ||
    // Every group would have one row.
    (counts &&
      refs.some((ref) => ref.table === table && (isUnique(ref) || ref === lexicon.label(table)) && !isTime(ref))) ||
    // "Students with no cat" is about rows that are absent, which a filter cannot find.
    (joins && conditions.some(({ not, kind }) => not && kind !== 'empty')) ||
    // "How many countries have over two makers" counts the groups.
    (having.length > 0 &&
      figures.some((figure) => figure.aggregate === 'distinct' && !having.some((one) => same(one.figure, figure)))) ||
    // Two things are ranked at once, or one is only an attribute of the other.
    ((limit !== undefined || having.length > 0) && new Set(refs.map((ref) => ref.table)).size > 1 && !within) ||
    // The other table has the names that people know.
    refs.some(isCodeOfOther) ||
    // The highest rank may be the first or the last.
    figures.some(
      ({ of, aggregate }) =>
        of.kind === 'column' &&
        (aggregate === 'max' || aggregate === 'min') &&
        lexicon.ref(of.field).words.includes('rank'),
    ) ||
    // The rows listed would be those of a table that the question does not ask for.
    (joins && Boolean(distinct) && conditions.some(({ kind }) => kind === 'against')) ||
    groups.length > (joins ? 2 : 3)
  );
}
