import { nameWords } from '../../text/words';
import type { Scope } from '../grammar/rule';
import { isMeasure, type Ref } from '../lexicon';
import type { Quantity } from '../reading';
import { revenueOfLines } from '../shapes/lines';

/** The columns that business terms are made of. Each is absent from most tables. */
type Parts = Partial<Record<keyof typeof PARTS | 'quantity' | 'moneyIn' | 'moneyOut', Ref>>;

/** Words for a figure that a table has under another name, or that can be worked out from two of its columns. */
interface Term {
  phrases: string;
  /** The first way whose columns the table has is taken. */
  ways: ([keyof Parts] | [keyof Parts, '-' | '*' | '/', keyof Parts])[];
  /** A rate over many rows is a ratio of their totals, so it goes before a stored column of the same name. */
  isRate?: boolean;
}

const SPENT = /cost|spen[dt]|expens|fee|tax|vat|ship|discount|refund|budget|salar|wage|freight/;

/** What each part's column is called. */
const PARTS = {
  revenue: /revenue|sale|turnover|income|earning|gross/,
  takings: /^((line|order|grand|sub|net|invoice|paid) ?)?(total|amount|value)( (amount|price|value|paid))?( \w{3})?$/,
  price: /^((?!cost|total|purchase|buy)\w+ )?price( each| per \w+)?( \w{3})?$/,
  spend: /spen[dt]|^(total |ad )?cost( \w{3})?$/,
  outlay: /^(amount|amt|budget|expense|cost)( \w{3})?$/,
  stock: /\b(stock|on hand)\b/,
  unitCost: /^(unit cost|cost price|cost per unit)/,
  profit: /profit/,
  clicks: /^(link )?click$/,
  impressions: /^(impression|impr)$/,
  conversions: /^(conversion|conv)$/,
};

const TERMS: Term[] = [
  {
    phrases: 'revenue|revenues|sales|turnover|takings|sales value|sales revenue|sales amount',
    ways: [['revenue'], ['takings'], ['quantity', '*', 'price']],
  },
  {
    phrases: 'stock value|inventory value|value of stock|value of our stock|value of the stock',
    ways: [['stock', '*', 'unitCost']],
  },
  { phrases: 'cost|costs', ways: [['outlay']] },
  { phrases: 'spend|spending|spent', ways: [['outlay']] },
  {
    phrases: 'profit|profits',
    ways: [
      ['revenue', '-', 'spend'],
      ['takings', '-', 'spend'],
    ],
  },
  { phrases: 'margin|profit margin', ways: [['profit', '/', 'revenue']] },
  {
    phrases: 'click through rate|ctr|clickthrough rate|click rate',
    ways: [['clicks', '/', 'impressions']],
    isRate: true,
  },
  { phrases: 'cost per click|cpc|avg cpc', ways: [['spend', '/', 'clicks']], isRate: true },
  { phrases: 'cost per acquisition|cpa', ways: [['spend', '/', 'conversions']], isRate: true },
  { phrases: 'conversion rate|cvr|conv rate', ways: [['conversions', '/', 'clicks']], isRate: true },
  { phrases: 'ROAS|return on ad spend', ways: [['revenue', '/', 'spend']], isRate: true },
];

const LEDGER_TERMS: Term[] = [
  {
    phrases: 'net amount|net|net cash flow|cash flow|cashflow|net income|save|saved|left over',
    ways: [['moneyIn', '-', 'moneyOut'], ['moneyIn']],
  },
];

const SIGNS = { '-': 'minus', '*': 'times', '/': 'divided by' };

function partsOf({ lexicon, table }: Scope): Parts {
  const ledger = lexicon.ledger(table);
  if (ledger?.in === ledger?.out && ledger) return { moneyIn: ledger.in };
  if (ledger) return Number(ledger.out.profile?.min) < 0 ? {} : { moneyIn: ledger.in, moneyOut: ledger.out };
  const amounts = lexicon.amounts(table);
  const isOfSpending = SPENT.test(nameWords(table.name).join(' '));
  const earned = isOfSpending ? [] : amounts.filter(({ words }) => !SPENT.test(words.join(' ')));
  const among: Partial<Record<string, Ref[]>> = {
    revenue: earned,
    takings: earned,
    unitCost: lexicon.columnsOf(table).filter(isMeasure),
    price: lexicon.reachable(table).filter(isMeasure),
    outlay: isOfSpending || (amounts.length === 1 && SPENT.test(amounts[0]?.words.join() ?? '')) ? amounts : [],
  };
  const found = Object.entries(PARTS).map(([part, pattern]) => {
    const refs = (among[part] ?? amounts).filter(({ words }) => pattern.test(words.join(' ')));
    // Of two columns that could be the revenue, neither is.
    const own = refs.filter((ref) => ref.table === refs[0]?.table);
    return [part, own.length === 1 ? own[0] : undefined];
  });
  return { ...Object.fromEntries(found), quantity: lexicon.quantity(table) };
}

/** The terms that a table has the columns for. */
export function termsFor(scope: Scope): { phrases: string; of: Quantity; assumes?: string; isRate?: boolean }[] {
  const parts = partsOf(scope);
  const priced = scope.lexicon.shape(scope.table, 'lines');
  const names = scope.lexicon.columnsOf(scope.table).map(({ words }) => words.join(' '));
  return (scope.lexicon.ledger(scope.table) ? LEDGER_TERMS : TERMS).flatMap(({ phrases, ways, isRate }) => {
    const [name = ''] = phrases.split('|');
    if (!isRate && name !== 'revenue' && names.some((other) => other.includes(name))) return [];
    const ofShape = name === 'revenue' && priced && revenueOfLines(priced, (column) => `${scope.table.id}.${column}`);
    if (ofShape && !parts.revenue) return { ...ofShape, phrases, isRate };
    const meanings = ways.flatMap(([first, operator, second]): { of: Quantity; assumes?: string }[] => {
      const [left, right] = [parts[first], second && parts[second]];
      if (left && !operator) {
        const how = first === 'moneyIn' ? 'money in less money out' : left.column.name;
        return [
          { of: { kind: 'column', field: left.field }, assumes: first === name ? undefined : `${name} is ${how}.` },
        ];
      }
      if (!left || !right || !operator || left === right) return [];
      const assumes = `${name} is ${left.column.name} ${SIGNS[operator]} ${right.column.name}.`;
      return [{ of: { kind: 'arithmetic', operator, left: left.field, right: right.field, name }, assumes }];
    });
    return meanings.slice(0, 1).map((meaning) => ({ ...meaning, phrases: phrases.toLowerCase(), isRate }));
  });
}

/** What a table takes in, if its columns say. */
export const revenueOf = (scope: Scope) => termsFor(scope).find(({ phrases }) => phrases.startsWith('revenue'));
