import type { Table } from '../../catalog/table';
import { isMeasure, isPay, type Lexicon, type Ref } from '../lexicon';
import type { Operation } from './phrases';
import { COSTS, type Sense } from './senses';

/** Words for a figure that a table has under another name, or that can be worked out from its columns. */
export interface Term {
  phrases: string;
  senses: Sense[];
  cost: number;
  assumes?: string;
}

const REVENUE = 'revenue|revenues|sales|turnover|takings|income|earnings|sales value|selling';
const SPENT = /cost|spen[dt]|expens|fee|tax|vat|ship|discount|refund|budget|salar|wage|freight/;
const SIGNS = { over: 'divided by', minus: 'minus', times: 'times' };

const operation = (name: Operation): Sense => ({ kind: 'operation', operation: name });
const column = (ref: Ref): Sense => ({ kind: 'column', ref });

export function termsFor(table: Table, lexicon: Lexicon): Term[] {
  const amounts = lexicon.amounts(table);
  const named = (pattern: RegExp, among = amounts) => among.find(({ words }) => pattern.test(words.join(' ')));
  const has = (phrases: string) => named(new RegExp(`\\b(${phrases})\\b`), lexicon.columnsOf(table));
  const worked = (
    phrases: string,
    left: Ref | undefined,
    sign: keyof typeof SIGNS,
    right: Ref | undefined,
    cost = COSTS.exact,
  ): Term[] =>
    left && right && left !== right
      ? [
          {
            phrases,
            senses: [column(left), { kind: 'operation', operation: sign, name: phrases.split('|')[0] }, column(right)],
            cost,
            assumes: `${phrases.split('|')[0]} is ${left.column.name} ${SIGNS[sign]} ${right.column.name}.`,
          },
        ]
      : [];

  const ledger = lexicon.ledger(table);
  if (ledger) {
    const net = 'net amount|net|net cash flow|cash flow|cashflow|net income|save|saved|saving|left over';
    const balance = lexicon.columnsOf(table).find(({ meaning }) => meaning.combine === 'latest');
    const held =
      'how much money do i have|how much do i have|how much is left|how much money is left|how much money do we have';
    const cost = COSTS.synonym + 0.7;
    return [
      ...(balance ? [{ phrases: held, senses: [operation('latest'), column(balance)], cost: COSTS.exact }] : []),
      ...(ledger.in === ledger.out
        ? [{ phrases: net, senses: [column(ledger.in)], cost, assumes: 'the net amount is money in less money out.' }]
        : worked(net, ledger.in, 'minus', Number(ledger.out.profile?.min) < 0 ? undefined : ledger.out, cost)),
    ];
  }

  const earned = SPENT.test(table.name.toLowerCase())
    ? []
    : amounts.filter(({ words }) => !SPENT.test(words.join(' ')));
  const ownRevenue = named(/revenue|sale|turnover|income|earning|gross/, earned);
  const revenue = ownRevenue ?? named(/total|amount|value/, earned);
  const spend = named(/spen[dt]|^(total |ad )?cost$/);
  const [clicks, conversions] = [named(/^(link )?click$/), named(/^(conversion|conv)$/)];
  const price = named(/^(unit )?price$/, lexicon.columnsOf(table).filter(isMeasure));
  const pay = amounts.find(isPay);
  const outlay =
    amounts.length === 1 && /budget|expens/i.test(`${table.name} ${amounts[0]!.column.name}`) ? amounts[0] : undefined;
  const loosely = COSTS.exact + COSTS.synonym + 0.4;
  // A rate over many rows is a ratio of their totals, so these go before a stored column of the rate.
  const before = COSTS.exact - 0.35;
  return [
    ...(revenue && !ownRevenue
      ? [{ phrases: REVENUE, senses: [column(revenue)], cost: loosely, assumes: `revenue is ${revenue.column.name}.` }]
      : []),
    ...(revenue ? [] : worked(REVENUE, lexicon.quantity(table), 'times', price, loosely)),
    ...(outlay && !has('cost|price')
      ? [
          { phrases: 'cost|costs', senses: [column(outlay)] },
          { phrases: 'most expensive|dearest', senses: [operation('most'), column(outlay)] },
          { phrases: 'cheapest|least expensive', senses: [operation('least'), column(outlay)] },
        ].map((term) => ({ ...term, cost: loosely, assumes: `cost is ${outlay.column.name}.` }))
      : []),
    ...(has('profit') ? [] : worked('profit|profits', revenue, 'minus', spend)),
    ...(has('margin') ? [] : worked('margin|profit margin', named(/profit/), 'over', revenue)),
    ...worked(
      'click through rate|ctr|clickthrough rate|click rate',
      clicks,
      'over',
      named(/^(impression|impr)$/),
      before,
    ),
    ...worked('cost per click|cpc|avg cpc', spend, 'over', clicks, before),
    ...worked('cost per acquisition|cpa', spend, 'over', conversions, before),
    ...worked('conversion rate|cvr|conv rate', conversions, 'over', clicks, before),
    ...worked('ROAS|return on ad spend', clicks && revenue, 'over', spend, before),
    ...(pay
      ? [
          {
            phrases: 'payroll|wage bill|salary bill|salary cost',
            senses: [operation('sum'), column(pay)],
            cost: COSTS.exact + 0.5,
          },
        ]
      : []),
  ];
}
