import { payeeSql } from '../../analysis/shapes/payees';
import type { Money } from '../../catalog/records/shape';
import { plainName } from '../../sql/quote';
import type { Cell } from '../../sql/types';
import { spokenNumber, type Unit } from '../../text/units';
import { counted, listed } from '../../text/wording';
import { Measure } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import { columnFigure, type Figure, type Flow } from '../reading';
import { each, given, term, type Analysis, type Setting, type ShapeCard, type Supply, type Term } from './supply';

const TOP = 10;
const total = (flow: Flow): Figure => ({ of: { kind: 'flow', flow }, aggregate: 'sum' });

const changesIn = (rows: Cell[][], unit?: Unit) =>
  rows.flatMap(([who, , now, was]) =>
    was ? `${who} went from ${spokenNumber(was, unit)} to ${spokenNumber(now ?? 0, unit)}` : [],
  );

function regularPayments(
  { out, outIsNegative, prefixes }: Money,
  date: string,
  payee: string,
  { table, meaningOf }: Setting,
  onlyChanged = false,
): Analysis {
  const unit = meaningOf(out)?.unit;
  const money = (cell: string | null | undefined) => spokenNumber(cell ?? 0, unit);
  return {
    name: 'regular payments',
    phrases: `${each('regular|recurring|repeating|repeat|recurrent|fixed', 'payments|bills|charges|costs|expenses|outgoings|transactions|subscriptions')}|subscriptions|${each('bills|payments', 'come out|go out|are paid|', 'every month|regularly')}`,
    question: 'What are my regular payments?',
    title: 'Regular payments',
    from: [out, date, payee],
    units: { amount: unit, earlier_amount: unit },
    chart: { kind: 'bar', x: 'payee', y: ['amount'] },
    assumes: 'a regular payment has come at least three times, at even steps, for much the same amount.',
    sql: `WITH payments AS (
  SELECT
    ${payeeSql(plainName(payee), prefixes).replaceAll('\n', '\n  ')} AS paid_to,
    ${plainName(date)}::DATE AS paid_on,
    ${outIsNegative ? '-' : ''}${plainName(out)} AS paid
  FROM ${plainName(table.name)}
  WHERE ${plainName(out)} ${outIsNegative ? '<' : '>'} 0
),
spaced AS (
  SELECT *,
    paid_on - lag(paid_on) OVER history AS days_apart,
    nullif(lag(paid) OVER history, paid) AS changed_from
  FROM payments
  WINDOW history AS (PARTITION BY paid_to ORDER BY paid_on)
)
SELECT
  paid_to AS payee,
  CASE WHEN median(days_apart) BETWEEN 6 AND 8 THEN 'weekly'
    WHEN median(days_apart) BETWEEN 13 AND 15 THEN 'fortnightly'
    WHEN median(days_apart) BETWEEN 27 AND 32 THEN 'monthly'
    WHEN median(days_apart) BETWEEN 88 AND 94 THEN 'quarterly'
    WHEN median(days_apart) BETWEEN 360 AND 370 THEN 'yearly'
  END AS period,
  arg_max(paid, paid_on) AS amount,
  arg_max(changed_from, paid_on) AS earlier_amount,
  max(paid_on) AS last_paid
FROM spaced
GROUP BY paid_to
HAVING count(*) >= 3
  AND period IS NOT NULL
  AND quantile_disc(days_apart, 0.8) - min(days_apart) <= 1 + median(days_apart) / 5
  AND count(changed_from) <= count(*) / 3${onlyChanged ? '\n  AND earlier_amount IS NOT NULL' : ''}
ORDER BY amount DESC, payee`,
    finding(rows) {
      const [[name, period, amount] = []] = rows;
      const changes = changesIn(rows, unit);
      return `${counted(rows.length, 'payment is', 'payments are')} regular. The largest is ${name}, at ${money(amount)} ${period}.${changes.length ? ` ${listed(changes, 3)}.` : ''}`;
    },
  };
}

/** Those of the regular payments that were once for another amount. */
const priceChanges = (all: Analysis): Analysis => ({
  ...all,
  name: 'price changes',
  phrases: [
    each('price', 'changes|rises|increases'),
    each(
      'subscription|subscriptions|bill|bills|payment|payments|regular payments|direct debits|of my subscriptions|of my bills|of my direct debits',
      'changed|have changed|has changed',
      'price|in price',
    ),
  ].join('|'),
  question: 'Which regular payments changed price?',
  title: 'Regular payments whose price changed',
  finding: (rows) => `${listed(changesIn(rows, all.units?.['amount']))}.`,
});

export function supplyMoney(money: Money, setting: Setting): Supply {
  const { table, field } = setting;
  const { date, payee, balance, prefixes } = money;
  const left = balance ? columnFigure(field(balance), 'latest') : undefined;
  const byPayee = (flow: Flow) =>
    payee && {
      figures: [total(flow)],
      groups: [{ field: field(payee), payee: true }],
      order: { by: total(flow), descending: true },
      limit: TOP,
    };
  const analyses =
    date && payee
      ? [regularPayments(money, date, payee, setting), priceChanges(regularPayments(money, date, payee, setting, true))]
      : [];
  const [spentAt, paidBy] = [byPayee('out'), byPayee('in')];
  return {
    rows: `${counted(table.rowCount, 'payment')} in and out`,
    subject: 'money in and out',
    notes: given<string>(
      payee &&
        `A row's payee, without the bank's prefix and references, is ${payeeSql(plainName(payee), prefixes).replace(/\n\s*/g, ' ')}.`,
    ),
    columns: [],
    terms: given<Term>(
      left &&
        term(
          each('how much|how much money|what', 'is|was|do i have|did i have', 'left', '|at the end|at the end of'),
          Measure,
          sketch({ figures: [left] }),
        ),
    ),
    analyses,
    cards: given<ShapeCard>(
      { caption: 'In all', reading: { figures: given<Figure>(total('out'), total('in'), left) } },
      date && {
        caption: 'Over time',
        reading: { figures: [total('out'), total('in')], groups: [{ field: field(date), unit: 'month' }] },
      },
      spentAt && { caption: 'Where it goes', reading: spentAt },
      date && payee && { caption: 'Regular payments', reading: { analysis: 'regular payments' } },
      paidBy && { caption: 'Where it comes from', reading: paidBy },
    ),
  };
}
