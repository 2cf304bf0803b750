import type { Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import { LEAST_GAP, LEAST_P, usesStatistics } from '../../engine/statistics';
import { parse } from '../../sql/parse';
import { quoteName } from '../../sql/quote';
import { textAt } from '../../sql/tree';
import { kindOf } from '../../sql/types';
import { nameWords } from '../../text/words';
import type { Prober } from './checked-query';

/** A p-value is never 0. One that is rounded, or taken from 1, can lose all its digits. */
export async function tinyPValues(
  { name: table, columns, origin: { sql } }: Result,
  prober: Prober,
): Promise<Warning[]> {
  if (!usesStatistics(sql)) return [];
  const { body } = parse(sql);
  const items = body.kind === 'select' && body.items.length === columns.length ? body.items : [];
  const warnings: Warning[] = [];
  for (const [i, { name, type }] of columns.entries()) {
    const isChance =
      usesStatistics(textAt(sql, items[i]?.expression ?? [])) ||
      nameWords(name).some((word) => /^p(val|value)?$/.test(word));
    if (kindOf(type) !== 'number' || !isChance) continue;
    const value = `${quoteName(name)}::DOUBLE`;
    const [row] = await prober.rows<[boolean, boolean, boolean]>(
      `SELECT bool_or(${value} = 0), bool_or(${value} / ${LEAST_GAP.toExponential()} IN (1, 2)), bool_or(${value} = ${LEAST_P}) FROM ${quoteName(table)}`,
    );
    const texts = [
      `${name} shows 0, which a p-value never is: it is too small for its digits. Do not round it.`,
      `${name} is only an upper limit: so small a chance is lost when it is taken from 1. t_p_value, normal_p_value, chi2_p_value and f_p_value keep its digits.`,
      `${name} is only an upper limit: the p-value is below 1e-300.`,
    ];
    warnings.push(...texts.filter((_, n) => row?.[n]).map((text) => ({ check: 'p-value' as const, text })));
  }
  return warnings;
}
