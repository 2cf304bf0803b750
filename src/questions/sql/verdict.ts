import { fieldsOfCondition, ROW_COUNT, sidesOf, type Field, type Reading, type Verdict } from '../reading';
import type { Output, Terms } from './terms';

/** The column whose value is the evidence, when a question tests whichever row or group comes first. */
export function testedField({ verdict, conditions }: Reading): Field | undefined {
  const isOfFirst = conditions.some((one) => one.kind === 'ranked' && one.limit === 1);
  const [test] = verdict && verdict.kind !== 'compare' ? verdict.tests : [];
  return isOfFirst && test ? fieldsOfCondition(test)[0] : undefined;
}

/** A yes or a no, then the figures that it rests on. */
export function verdictOutputs(verdict: Verdict, reading: Reading, terms: Terms): Output[] {
  if (verdict.kind === 'compare') {
    const sides = sidesOf(verdict).map(({ figure, tests }, i, all) => ({
      sql: terms.figure(figure, ...tests.map((one) => terms.condition(one))),
      name: `${all.length > 1 ? ['first_', 'second_'][i] : ''}${terms.figureName(figure)}`,
    }));
    const [left, right = verdict.right] = sides.map(({ sql }) => sql);
    return [{ sql: `${left} ${verdict.operator} ${right}`, name: 'answer' }, ...sides];
  }
  const matching = terms.figure(ROW_COUNT, ...verdict.tests.map((one) => terms.condition(one)));
  const answer = {
    any: `${matching} > 0`,
    none: `${matching} = 0`,
    all: `${matching} = nullif(count(*), 0)`,
    most: `${matching} > nullif(count(*), 0) / 2`,
  }[verdict.kind];
  const tested = testedField(reading);
  return [
    { sql: answer, name: 'answer' },
    { sql: matching, name: 'matching' },
    ...(verdict.tests.length ? [{ sql: 'count(*)', name: 'out_of' }] : []),
    ...(tested ? [{ sql: `string_agg(DISTINCT ${terms.column(tested)}::VARCHAR, ', ')`, name: 'found' }] : []),
  ];
}
