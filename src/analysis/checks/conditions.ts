import { literalTest, valuesAfterOr } from '../../sql/conditions';
import { is, isName } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { joinsBy } from '../../sql/parse';
import { quoteName } from '../../sql/quote';
import { asReference, isSubquery, referenceEndingAt, referencesIn, spanOf, split } from '../../sql/tree';
import { numberText } from '../../text/locale';
import { counted, listed } from '../../text/wording';
import type { Check } from './checked-query';

export const neverOrAlways: Check = async function* (checked) {
  const { sql } = checked;
  for (const run of checked.conditions) {
    const lone = valuesAfterOr(sql, run);
    if (lone)
      yield checked.warning(
        'logic',
        `OR ${lone.value} is a test of its own, and is always true, so every row passes. Repeat ${lone.subject}, or use IN.`,
        'Use IN',
        lone.edit,
      );
    const alternatives = split(run, 'or');
    for (const [parts, operator] of [
      ...alternatives.map((part) => [split(part, 'and'), '='] as const),
      [alternatives, '<>'] as const,
    ]) {
      const tests = parts.map((part) => (split(part, 'and').length > 1 ? undefined : literalTest(sql, part)));
      const first = tests.findIndex(
        (test, i) =>
          test?.operator === operator &&
          tests[i + 1]?.operator === operator &&
          sameName(test.subject, tests[i + 1]!.subject) &&
          test.written !== tests[i + 1]!.written,
      );
      if (first < 0) continue;
      const end = tests.findIndex(
        (test, i) => i > first && !(test?.operator === operator && sameName(test.subject, tests[first]!.subject)),
      );
      const same = tests.slice(first, end < 0 ? undefined : end).map((test) => test!);
      const [{ subject }, values] = [same[0]!, same.map(({ written }) => written)];
      const edit = {
        ...spanOf(same.map(({ span }) => span)),
        text: `${subject} ${operator === '=' ? '' : 'NOT '}IN (${values.join(', ')})`,
      };
      yield operator === '='
        ? checked.warning(
            'logic',
            `One row’s ${subject} cannot be both ${listed(values)}, so this is never true. To keep either, use IN.`,
            'Use IN',
            edit,
          )
        : checked.warning(
            'logic',
            `Every ${subject} differs from at least one of ${listed(values)}, so this is always true. To leave both out, use NOT IN.`,
            'Use NOT IN',
            edit,
          );
    }
    for (const [i, node] of run.entries()) {
      const skip = (at: number) => at + Number(is(run[at], 'date', 'timestamp'));
      const [low, high] = [run[skip(i + 1)], run[skip(skip(i + 1) + 2)]];
      if (
        !is(node, 'between') ||
        !is(run[skip(i + 1) + 1], 'and') ||
        low?.kind !== high?.kind ||
        run[run.indexOf(high!) + 1]?.kind === 'symbol'
      )
        continue;
      if (
        low!.kind === 'number'
          ? Number(low!.value) > Number(high!.value)
          : low!.kind === 'text' && /^\d{4}-\d\d-\d\d/.test(low!.value) && low!.value > high!.value
      )
        yield checked.warning(
          'logic',
          `The bounds are reversed: BETWEEN takes the lower first, and nothing lies from ${checked.text(low)} up to ${checked.text(high)}.`,
          'Swap them',
          { ...low!, text: checked.text(high) },
          { ...high!, text: checked.text(low) },
        );
    }
    for (const test of alternatives.flatMap((part) => split(part, 'and'))) {
      const [left, right] = split(test, '=').map((side) => asReference(side) && checked.text(side));
      if (!left || !sameName(left, right ?? '')) continue;
      const sources = checked.select!.sources;
      const joined = sources.find(({ on }) => on?.includes(test[0]!));
      const [key] = joined
        ? sources.filter((other) => other !== joined).flatMap((other) => checked.keysBetween(other, joined))
        : [];
      yield checked.warning(
        'logic',
        `${left} is compared with itself, which is true of every row that has one.`,
        key && `Use ${key}`,
        { ...spanOf(test), text: key! },
      );
    }
  }
};

/** "a = 1 OR a = 2 AND b" leaves the first alternative free of the last test. */
export const andBeforeOr: Check = async function* (checked) {
  const nodes = checked.select?.where?.nodes ?? [];
  const parts = split(nodes, 'or').map((part) => split(part, 'and'));
  const mixed = parts.filter((tests) => tests.length > 1);
  if (parts.length < 2 || mixed.length !== 1 || (mixed[0] !== parts[0] && mixed[0] !== parts.at(-1))) return;
  const choices = spanOf([parts[0]!.at(-1)![0]!, parts.at(-1)![0]!.at(-1)!]);
  const subjects = [parts[0]!.at(-1)!, parts.at(-1)![0]!].map((test) => referencesIn(test)[0]?.name);
  if (!subjects[0] || subjects[0] !== subjects[1]) return;
  const bracketed = `${checked.sql.slice(nodes[0]!.start, choices.start)}(${checked.text(choices)})${checked.sql.slice(choices.end, nodes.at(-1)!.end)}`;
  const [now, meant] = [await checked.rowsWhere(checked.text(nodes)), await checked.rowsWhere(bracketed)];
  const rest = mixed[0] === parts[0] ? mixed[0]![0] : mixed[0]!.at(-1);
  if (now !== meant)
    yield checked.warning(
      'logic',
      `AND binds before OR, so ${checked.text(rest)} applies to only one of the alternatives. This keeps ${counted(now!, 'row')}; with brackets round the alternatives it keeps ${numberText(meant!)}.`,
      'Add the brackets',
      { ...spanOf(nodes), text: bracketed },
    );
};

export const nullsDropped: Check = async function* (checked) {
  const nodes = checked.select?.where?.nodes ?? [];
  const tests =
    split(nodes, 'or').length > 1 || checked.select?.sources.some((source) => joinsBy(source, 'left', 'right', 'full'))
      ? []
      : split(nodes, 'and');
  for (const test of tests) {
    const at = test.findIndex(
      (node, i) => is(node, '<>', '!=') || (is(node, 'not') && is(test[i + 1], 'in', 'like', 'ilike')),
    );
    const [reference, value] = [at > 0 && asReference(test.slice(0, at)), test.at(-1)!];
    if (
      !reference ||
      isSubquery(value) ||
      isName(value) ||
      (value.kind === 'text' && !value.value.trim()) ||
      value.value === '0'
    )
      continue;
    const name = checked.text(reference);
    const count = await checked.rowsWhere(
      [`${name} IS NULL`, ...tests.filter((other) => other !== test).map((other) => checked.text(other))].join(' AND '),
    );
    if (count)
      yield checked.warning(
        'nulls',
        `${counted(count, 'row')} with no ${name} (NULL) ${count > 1 ? 'are' : 'is'} left out too, since NULL is neither equal nor unequal to anything.`,
        'Keep those rows',
        { ...spanOf(test), text: `(${checked.text(test)} OR ${name} IS NULL)` },
      );
  }
};

/** Patterns that mean something else here than in other databases. */
export const patterns: Check = async function* (checked) {
  for (const run of checked.conditions) {
    for (const [i, node] of run.entries()) {
      const pattern = run[i + 1];
      const reference = pattern?.kind === 'text' && is(node, 'like', '~') && referenceEndingAt(run, i - 1);
      const found = reference && (await checked.resolve(reference));
      if (!found) continue;
      const [name, written] = [quoteName(found.column.name), checked.text(pattern)];
      const count = async (test: string) =>
        (await checked.count(`FROM ${checked.text(found.source.nodes)} WHERE ${test}`))!;
      const isLike = is(node, 'like');
      // A capital shows that the case was meant.
      if (isLike && (/\p{Lu}/u.test(pattern.value) || !/\p{Ll}/u.test(pattern.value))) continue;
      const [now, loose] = [
        await count(`${name} ${isLike ? 'LIKE' : '~'} ${written}`),
        await count(isLike ? `${name} ILIKE ${written}` : `regexp_matches(${name}, ${written})`),
      ];
      if (loose <= now || (!isLike && /^\.\*|\.\*\$?$|\$$/.test(pattern.value))) continue;
      yield isLike
        ? checked.warning(
            'pattern',
            `LIKE minds upper and lower case here, unlike in SQLite and MySQL: ${written} matches ${counted(now, 'row')}, and ${numberText(loose)} in any case.`,
            'Use ILIKE',
            { ...node, text: 'ILIKE' },
          )
        : checked.warning(
            'pattern',
            `~ must match the whole value here, unlike in PostgreSQL: ${written} matches ${counted(now, 'row')}, and part of ${numberText(loose)}.`,
            'Use regexp_matches',
            { ...spanOf([reference, pattern]), text: `regexp_matches(${checked.text(reference)}, ${written})` },
          );
    }
  }
};
