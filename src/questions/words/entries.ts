import { isPlace } from '../grammar/implied';
import { compared } from '../grammar/numbers';
import {
  Adjective,
  Amount,
  Best,
  Column,
  Comparative,
  Measure,
  Rows,
  Sold,
  Things,
  type Category,
} from '../grammar/categories';
import type { Scope } from '../grammar/rule';
import { sketch } from '../grammar/sketch';
import type { Guess } from '../guesses';
import { isMeasure, isPay, isTime, oncePer, type Ref } from '../lexicon';
import { columnFigure, type Flow, type Quantity } from '../reading';
import { termsFor } from './business-terms';
import { mention, type Mention } from './mention';
import { after, type Word } from './tokens';

/** Words that mean something only because of what a table holds. */
interface Entry extends Mention {
  phrases: string;
}

/** For each side of a ledger: words for its amount, and nouns for its rows. */
const FLOWS: Record<Flow, { amount: string; rows: string }> = {
  out: {
    amount:
      'spend|spent|spending|expenses|expenditure|outgoings|money out|money go|money goes|money going|money went|money went out|went out|go out|goes out|going out|paid out|pay|paid|paying|payments|purchases|cost|costs|debits|withdrawals|withdraw|withdrew|outflow|outflows|charged|bills|out|put into|move to|moved to|transfer to|transferred to',
    rows: 'payment|payments|purchase|purchases|expense|expenses|debit|debits|withdrawal|withdrawals|charge|charges|outgoing|outgoings|bill|bills',
  },
  in: {
    amount:
      'income|earn|earned|earning|earnings|money in|money came in|came in|come in|comes in|coming in|incomings|paid in|receive|received|get paid|got paid|pay me|paid me|pays me|pay us|paid us|pays us|credits|deposits|deposited|inflow|inflows',
    rows: 'credit|credits|deposit|deposits|incoming payment|incoming payments',
  },
};
const PAYEES =
  'payee|payees|merchant|merchants|shop|shops|store|stores|retailer|retailers|vendor|vendors|company|companies|place|places';

/** An adjective's columns, its superlatives for more and less of it, its comparatives, and how it is asked. */
const QUALITIES: [columns: RegExp, most: string, least: string, more: string, less: string, asked?: string][] = [
  [/\bage\b/, 'oldest|eldest', 'youngest', 'older', 'younger', 'how old|aged'],
  [
    /(price|cost|fare|\bfee|^amount|^amt)( \w{3,4}| per \w+)?$/,
    'most expensive|dearest|priciest|costliest',
    'cheapest|least expensive',
    'more expensive|pricier',
    'cheaper|less expensive',
    'how expensive|priced|costing',
  ],
  [/height/, 'tallest', 'shortest', 'taller', 'shorter', 'how tall'],
  [/length|duration|run(ning)? ?time|distance/, 'longest', 'shortest', 'longer', 'shorter', 'how long|lasting'],
  [/weight|\bmass\b/, 'heaviest', 'lightest', 'heavier', 'lighter', 'how heavy|weigh|weighs|weighing'],
  [/speed/, 'fastest', 'slowest', 'faster', 'slower', 'how fast'],
  [/\btemp(erature)?\b/, 'hottest|warmest', 'coldest|coolest', 'hotter|warmer', 'colder|cooler'],
  [
    /\b(finish|chip|race|lap|response|delivery|resolution) time/,
    'slowest',
    'fastest|quickest',
    'slower',
    'faster|quicker',
  ],
  [/depth/, 'deepest', 'shallowest', 'deeper', 'shallower'],
  [/worth|wealth/, 'richest|wealthiest', 'poorest', 'richer|wealthier', 'poorer'],
  [/happiness/, 'happiest', 'unhappiest|least happy', 'happier', 'unhappier'],
  [/^population/, 'most populous|most populated', 'least populous|least populated', 'more populous', 'less populous'],
  [
    /salary|wage|\bpay$/,
    'highest paid|best paid|top earning',
    'lowest paid|worst paid',
    'better paid',
    'worse paid',
    'earn|earns|earning|paid|make|makes',
  ],
  [/rating/, 'best rated|highest rated|top rated', 'worst rated|lowest rated', 'better rated', 'worse rated', 'rated'],
];

function entriesOf(scope: Scope): Entry[] {
  const { lexicon, table } = scope;
  const entry = <T>(
    phrases: string,
    category: Category<T>,
    meaning: NoInfer<T>,
    guesses: Guess[] = [],
    cost = 0,
  ): Entry => ({
    ...mention(category, meaning, [0, 0], { guesses, cost, owner: table, local: true }),
    phrases,
  });
  const term: Guess[] = [{ kind: 'business term' }];
  const refs = lexicon.columnsOf(table);
  const ledger = lexicon.ledger(table);
  const terms = termsFor(scope);
  const ranked = (of: Quantity, descending: boolean) => sketch({ rank: { descending, by: { of } } });
  const column = ({ field }: Ref): Quantity => ({ kind: 'column', field });

  const flows = (['in', 'out'] as const).flatMap((flow) => {
    const conditions = [{ kind: 'flow' as const, flow }];
    const rows = sketch({ subject: { kind: 'rows', table: table.id }, conditions, ofRows: true });
    const total = sketch({ figures: [{ of: { kind: 'flow', flow }, aggregate: 'sum' }] });
    return [
      entry(FLOWS[flow].amount, Amount, { kind: 'flow', flow }),
      entry(`total ${flow}`, Measure, total, [], 0.6),
      entry(FLOWS[flow].rows, Things, rows, [], 0.6),
    ];
  });
  const balance = refs.find(({ meaning }) => meaning.combine === 'latest');
  const held =
    'how much money do i have|how much do i have|how much is left|how much money is left|how much money do we have';
  const outlay = terms.find(({ phrases }) => phrases.startsWith('cost|'))?.of;
  const qualities = QUALITIES.flatMap(([pattern, most, least, more, less, asked]) => {
    const fitting = refs.filter((ref) => isMeasure(ref) && pattern.test(ref.words.join(' ')));
    // Beside a price, a fee is not what makes a thing dear.
    const prices = fitting.filter(({ words }) => words.includes('price'));
    const amounts = (prices.length ? prices : fitting).map(column);
    const guesses: Guess[] = [{ kind: 'adjective' }];
    return (outlay && pattern.test('cost') && !amounts.length ? [outlay] : amounts).flatMap((of) => [
      entry(most, Best, ranked(of, true), guesses, -1),
      entry(least, Best, ranked(of, false), guesses, -1),
      entry(more, Comparative, { operator: '>', of }, guesses),
      entry(less, Comparative, { operator: '<', of }, guesses),
      ...(asked ? [entry(asked, Amount, of, guesses)] : []),
    ]);
  });
  // What is unassigned has no Assignee.
  const lacking = refs.flatMap(({ field, words: [word = '', more = 'to'], profile }) => {
    const verb = /^(\p{L}{4,}?)(ee|er|or|ed)$/u.exec(word)?.[1];
    return verb && profile?.nulls && /^(to|by|name)$/.test(more)
      ? entry(
          `un${verb}ed|not ${verb}ed`,
          Adjective,
          sketch({ conditions: [{ kind: 'empty', field }] }),
          [{ kind: 'word form' }],
          0.3,
        )
      : [];
  });
  const hasAge = refs.some(({ words }) => words.includes('age'));
  const born = hasAge ? undefined : refs.find((ref) => isTime(ref) && /birth|born|dob/.test(ref.words.join(' ')));
  const pay = lexicon.amounts(table).find(isPay);
  const place = refs.find((ref) => isMeasure(ref) && isPlace(column(ref), scope));
  const stock = refs.find((ref) => isMeasure(ref) && /\b(stock|on hand)\b/.test(ref.words.join(' ')));
  const quantity = lexicon.quantity(table);
  const joined = /join|creat|sign ?up|regist|hire|start/.test(lexicon.times(table)[0]?.words.join(' ') ?? '');
  return [
    ...terms.map(({ phrases, of, assumes, isRate }) =>
      entry(phrases, Amount, of, [{ kind: 'business term', assumes }], isRate ? -1.6 : -0.4),
    ),
    ...qualities,
    ...lacking,
    ...(ledger
      ? [...flows, entry('payment|payments', Rows, { table: table.id }, [{ kind: 'generic noun' }], 0.3)]
      : []),
    ...(ledger?.payee ? [entry(PAYEES, Column, { field: ledger.payee.field }, [], 0.6)] : []),
    ...(ledger && balance
      ? [entry(held, Measure, sketch({ figures: [columnFigure(balance.field, 'latest')] }), term, -1)]
      : []),
    ...(born
      ? [
          entry('oldest|eldest', Best, ranked(column(born), false), [], 0.6),
          entry('youngest', Best, ranked(column(born), true), [], 0.6),
        ]
      : []),
    ...(pay
      ? [
          entry(
            'payroll|wage bill|salary bill|salary cost',
            Measure,
            sketch({ figures: [columnFigure(pay.field, 'sum')] }),
            term,
          ),
        ]
      : []),
    ...(pay
      ? [true, false].map((descending) =>
          entry(
            descending ? 'pays best|pays the best' : 'pays worst|pays the worst',
            Best,
            sketch({ rank: { descending, by: columnFigure(pay.field, 'avg') } }),
            term,
            -1.4,
          ),
        )
      : []),
    ...(quantity
      ? [
          entry('units|units sold|items sold', Amount, column(quantity), term),
          entry('sold|sell|sells|selling|bought|buy|ordered|purchased', Sold, { field: quantity.field }, term, -0.4),
        ]
      : []),
    ...(place
      ? [
          entry(
            'winner',
            Things,
            sketch({
              subject: { kind: 'rows', table: table.id },
              ofRows: true,
              conditions: [compared(column(place), '=', '1')],
            }),
            term,
          ),
        ]
      : []),
    ...(stock
      ? [entry('out of stock|sold out', Adjective, sketch({ conditions: [compared(column(stock), '<=', '0')] }), term)]
      : []),
    ...(joined
      ? [
          entry('new', Adjective, sketch({ recent: true }), term),
          entry('signups|sign ups|new hires|hires|joiners', Rows, { table: table.id, plural: true }, term),
        ]
      : []),
  ];
}

const entriesIn = oncePer((lexicon) => lexicon.tables.flatMap((table) => entriesOf({ lexicon, table })));

/** Ledger words, business terms and adjectives such as "oldest", wherever a table has the columns for them. */
export function entryMentions(words: Word[], lexicon: Scope['lexicon']): Mention[] {
  const all = entriesIn(lexicon).flatMap(({ phrases, ...entry }) =>
    words.flatMap(({ text }, from) =>
      phrases.includes(text) ? after(words, from, phrases).map((to) => ({ ...entry, from, to })) : [],
    ),
  );
  // "Paid me" is not "paid".
  return all.filter(
    (one) =>
      !all.some(
        ({ from, to, owner, category }) =>
          owner === one.owner &&
          category === one.category &&
          from <= one.from &&
          to >= one.to &&
          to - from > one.to - one.from,
      ),
  );
}
