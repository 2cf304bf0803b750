import type { Lines } from '../../catalog/records/shape';
import { shapeOf } from '../../catalog/shape';
import { plainName } from '../../sql/quote';
import { counted, listed } from '../../text/wording';
import { Adjective, Amount, Column, Filter, Measure, Rows, Things } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import { columnFigure, type Figure, type Quantity, type Reading } from '../reading';
import { each, given, term, type Analysis, type Setting, type ShapeCard, type Supply, type Term } from './supply';

const TOP = 10;
/** What a whole order may be called, whatever its key is. */
const NOUNS = ['order', 'invoice', 'bill', 'receipt', 'basket', 'purchase', 'transaction', 'check'];

/** What one line is worth. */
export function lineRevenue({ amount, quantity, price }: Lines, field: Setting['field']): Quantity | undefined {
  if (amount) return { kind: 'column', field: field(amount) };
  return quantity && price
    ? { kind: 'arithmetic', operator: '*', left: field(quantity), right: field(price), name: 'revenue' }
    : undefined;
}

/** What is taken: each order's total if there is one, and otherwise its lines'. */
export function revenueOfLines(lines: Lines, field: Setting['field']): { of: Quantity; assumes: string } | undefined {
  const { total, amount, quantity, price } = lines;
  const of: Quantity | undefined = total ? { kind: 'column', field: field(total) } : lineRevenue(lines, field);
  return of && { of, assumes: `revenue is ${total ?? amount ?? `${quantity} × ${price}`}.` };
}

function boughtTogether({ key, noun }: Lines, product: string, { table }: Setting): Analysis {
  const [order, item] = [plainName(key), plainName(product)];
  return {
    name: 'bought together',
    phrases: each(
      '|most often|most commonly|most frequently|often|commonly|frequently|usually',
      'bought|ordered|sold|purchased',
      'together',
      '|most|most often|the most',
    ),
    question: 'What is bought together?',
    title: 'Most often bought together',
    from: [key, product],
    sql: `WITH bought AS (
  SELECT DISTINCT ${order} AS ${noun}_key, ${item} AS product
  FROM ${plainName(table.name)}
)
SELECT a.product, b.product AS bought_with, count(*) AS ${noun}s
FROM bought AS a
JOIN bought AS b ON b.${noun}_key = a.${noun}_key AND a.product < b.product
GROUP BY a.product, bought_with
QUALIFY rank() OVER (ORDER BY count(*) DESC) = 1
ORDER BY a.product, bought_with`,
    finding: (rows) =>
      `${listed(
        rows.map(([a, b]) => `${a} with ${b}`),
        3,
      )}: together in ${counted(Number(rows[0]?.[2]), noun)}${rows.length > 1 ? ' each' : ''}.`,
  };
}

export function supplyLines(lines: Lines, setting: Setting): Supply {
  const { table, field } = setting;
  const { key, noun, total, amount, quantity, price, product, customer, onFirstLine, repeated } = lines;
  const orderCount = table.profiles?.[table.columns.findIndex(({ name }) => name === key)];
  const nouns = [...new Set([noun, ...NOUNS])].join('|');
  const orders = columnFigure(field(key), 'distinct');
  const ofLine = lineRevenue(lines, field);
  const { of: revenue, assumes } = revenueOfLines(lines, field) ?? {};
  const sold: Figure | undefined = revenue && { of: revenue, aggregate: 'sum' };
  const average: Partial<Reading> | undefined = total
    ? { figures: [columnFigure(field(total), 'avg')] }
    : sold && { figures: [sold], averagePer: { field: field(key) } };
  const repeat = customer && {
    group: { field: field(customer) },
    having: [{ figure: orders, operator: '>' as const, value: '1' }],
  };
  const [sent] = [...onFirstLine, ...repeated].flatMap((name) => {
    const values =
      table.profiles?.[table.columns.findIndex((one) => one.name === name)]?.common.map(([value]) => value) ?? [];
    const done = values.filter((value) => /^(fulfilled|shipped|dispatched|delivered)$/i.test(value));
    return done.length && !shapeOf(table, 'work') ? { kind: 'values' as const, field: field(name), values: done } : [];
  });
  const amounts = (names: string[]) => names.filter((name) => setting.meaningOf(name)?.combine === 'sum');
  const ranking = (by: Figure, column: string): Partial<Reading> => ({
    figures: [by],
    groups: [{ field: field(column) }],
    order: { by, descending: true },
    limit: TOP,
  });
  const date = [...repeated, ...onFirstLine].find(
    (name) =>
      setting.meaningOf(name)?.role === 'time' &&
      /DATE|TIMESTAMP/.test(table.columns.find((one) => one.name === name)?.type ?? ''),
  );
  return {
    rows: `${counted(table.rowCount, 'line')} of ${orderCount?.approximate ? 'about ' : ''}${counted(orderCount?.distinct ?? 0, noun)}`,
    subject: 'sales',
    notes: given<string>(
      `Each row is a line; count ${noun}s as count(DISTINCT ${plainName(key)}).`,
      onFirstLine.length > 0 &&
        `Filled only on the first line of each ${noun}, and true of all its lines: ${onFirstLine.map(plainName).join(', ')}.`,
      amounts(repeated).length > 0 &&
        `Repeated on each line, so to be added once for each ${noun}: ${amounts(repeated).map(plainName).join(', ')}.`,
      ofLine &&
        `Never split the amount of a whole ${noun} by a line's column. A line's revenue is ${amount ? plainName(amount) : `${plainName(quantity ?? '')} * ${plainName(price ?? '')}`}.`,
    ),
    columns: [],
    terms: given<Term>(
      sent &&
        term('shipped|fulfilled|dispatched|sent', Adjective, sketch({ conditions: [sent] }), {
          assumes: `shipped means ${listed(sent.values, 4, 'or')}.`,
        }),
      total &&
        term(each(nouns, 'value|total|size|amount'), Amount, { kind: 'column', field: field(total) }, { yields: true }),
      average &&
        term(
          `${each('average|avg|mean|typical', nouns, 'value|size|total|amount|')}|${each('average spend per|average revenue per', nouns)}|aov`,
          Measure,
          sketch(average),
          { assumes },
        ),
      term(each('number of', nouns.replace(/\w+/g, '$&s')), Measure, sketch({ figures: [orders] })),
      term(nouns, Rows, { table: table.id, parent: field(key) }, { yields: true }),
      term(nouns.replace(/\w+/g, '$&s'), Rows, { table: table.id, parent: field(key), plural: true }, { yields: true }),
      revenue && term('spend|spent|spending', Amount, revenue, { assumes, yields: true }),
      product &&
        quantity &&
        term(
          'best seller|bestseller|top seller',
          Things,
          sketch({
            subject: { kind: 'values', group: { field: field(product) } },
            rank: { descending: true, by: columnFigure(field(quantity), 'sum') },
          }),
        ),
      product &&
        quantity &&
        term(
          'best sellers|bestsellers|top sellers',
          Things,
          sketch({
            subject: { kind: 'values', group: { field: field(product) } },
            rank: { descending: true, vague: true, by: columnFigure(field(quantity), 'sum') },
            plural: true,
          }),
        ),
      repeat &&
        term(
          `${each('ordered|bought|purchased|visited|came|came back', 'more than once')}|came back|ordered again|bought again`,
          Filter,
          sketch({ having: repeat.having }),
        ),
      quantity && term('quantity|qty', Amount, { kind: 'column', field: field(quantity) }, { yields: true }),
      ...(product ? ['product|item', 'products|items'] : []).map((words, i) =>
        term(words, Column, { field: field(product ?? ''), plural: i > 0 || undefined }, { yields: true }),
      ),
      ...(customer ? ['customer|client|buyer', 'customers|clients|buyers|people'] : []).map((words, i) =>
        term(
          words,
          Column,
          { field: field(customer ?? ''), plural: i > 0 || undefined },
          { yields: true, assumes: `customers are told apart by ${customer}.` },
        ),
      ),
      repeat &&
        term(
          each('repeat|returning|recurring', 'customers|clients|buyers'),
          Things,
          sketch({ subject: { kind: 'values', group: repeat.group }, having: repeat.having, plural: true }),
          {
            assumes: `a repeat customer has more than one ${noun}, by ${customer}.`,
          },
        ),
    ),
    analyses: product ? [boughtTogether(lines, product, setting)] : [],
    cards: given<ShapeCard>(
      { caption: 'In all', reading: { figures: given<Figure>(orders, sold) } },
      average && { caption: `The average ${noun}`, reading: average },
      date && {
        caption: 'Over time',
        reading: { figures: [sold ?? orders], groups: [{ field: field(date), unit: 'month' }] },
      },
      product && {
        caption: 'Best sellers',
        reading: ranking(ofLine ? { of: ofLine, aggregate: 'sum' } : orders, product),
      },
      customer && { caption: 'Best customers', reading: ranking(sold ?? orders, customer) },
      repeat && {
        caption: 'Repeat customers',
        reading: {
          figures: [columnFigure(repeat.group.field, 'distinct')],
          conditions: [{ kind: 'grouped', ...repeat, among: [] }],
        },
      },
    ),
  };
}
