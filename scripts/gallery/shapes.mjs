/** Seeded files whose results have every shape that a chart must cope with. */
export function galleryFiles() {
  let state = 7;
  /** @param {number} count */
  const next = (count) => (state = (state * 48_271) % 2_147_483_647) % count;
  /** @param {string[]} items */
  const skewed = (items) => items[Math.min(next(items.length), next(items.length))];
  /** @param {number} days */
  const day = (days) => new Date(Date.UTC(2024, 0, 1 + days)).toISOString().slice(0, 10);
  const products = ['Oak', 'Pine', 'Birch', 'Steel', 'Glass'].flatMap((made) =>
    ['desk', 'chair', 'shelf', 'lamp', 'stool', 'bench', 'table', 'frame'].map((thing) => `${made} ${thing}`),
  );
  const customers = ['North', 'South', 'East'].flatMap((side) =>
    ['Estates', 'Finance'].map(
      (part) => `Royal Borough of Kensington and Chelsea Council: ${part} department (${side})`,
    ),
  );
  const sales = Array.from({ length: 4000 }, (_, i) => {
    const [days, price, quantity] = [Math.max(next(620), next(620) * Number(i % 2)), 20 + next(400), 1 + next(9)];
    const cost = price * quantity * (0.5 + next(30) / 100);
    return [
      day(days),
      skewed(['West', 'North', 'East', 'South']),
      skewed(['Web', 'Shop', 'Phone']),
      skewed(products),
      skewed(customers),
      quantity,
      `£${(price * quantity + next(100) / 100).toFixed(2)}`,
      `£${cost.toFixed(2)}`,
      `${70 + next(30)}%`,
    ].join();
  });
  let balance = 2000;
  const ledger = Array.from({ length: 360 }, (_, i) => {
    const isPay = i % 30 === 24;
    const amount = isPay ? 2400 + next(300) : -(5 + next(i % 30 ? 110 : 900));
    return [
      day(i),
      isPay ? 'Salary' : i % 30 ? skewed(['Groceries', 'Travel', 'Eating out', 'Bills']) : 'Rent',
      `£${amount}`,
      `£${(balance += amount)}`,
    ].join();
  });
  return {
    'sales.csv': `Date,Region,Channel,Product,Customer,Quantity,Revenue,Cost,On time\n${sales.join('\n')}\n`,
    'ledger.csv': `Date,Category,Amount,Balance\n${ledger.join('\n')}\n`,
  };
}

const MONTH = "date_trunc('month', Date) AS month";
const REVENUE = 'sum(Revenue) AS total_revenue';
/** @param {string} items @param {string} rest */
const sales = (items, rest = '') =>
  `SELECT ${items} FROM sales ${rest.includes('GROUP') ? rest : `GROUP BY ALL ${rest}`}`;

/**
 * Each shape's name, its query, the kind that it gets, and a kind to choose in place of that.
 * @type {[name: string, sql: string, kind: string, chosen?: string][]}
 */
export const SHAPES = [
  ['One figure', sales(REVENUE), 'number'],
  ['Several figures', sales(`${REVENUE}, count(*) AS orders, avg("On time") AS on_time_rate`), 'number'],
  ['Figures with their change', sales(`${MONTH}, ${REVENUE}, count(*) AS orders`, 'ORDER BY 1'), 'line', 'number'],
  ['A few categories', sales(`Region, ${REVENUE}`), 'bar'],
  ['Forty categories', sales(`Product, ${REVENUE}`), 'bar'],
  ['Forty averages', sales('Product, avg(Revenue) AS average_revenue'), 'bar'],
  ['Long labels that differ at their ends', sales(`Customer, ${REVENUE}`, 'ORDER BY 2 DESC'), 'bar'],
  ['Negative and positive', 'SELECT Category, sum(Amount) AS net FROM ledger GROUP BY ALL ORDER BY 2 DESC', 'bar'],
  ['All negative', 'SELECT Category, sum(Amount) AS spent FROM ledger WHERE Amount < 0 GROUP BY ALL', 'bar'],
  ['A rate', sales('Channel, avg("On time") AS on_time_rate'), 'bar'],
  ['Two measures of one scale', sales(`Region, ${REVENUE}, sum(Cost) AS total_cost`), 'bar'],
  [
    'Three measures of different scales',
    sales(`Region, ${REVENUE}, count(*) AS orders, avg("On time") AS on_time_rate`),
    'bar',
  ],
  ['Months, the last one partial', sales(`${MONTH}, ${REVENUE}`, 'ORDER BY 1'), 'line'],
  ['Missing months', sales(`${MONTH}, ${REVENUE}`, 'WHERE month(Date) NOT IN (4, 5, 7) GROUP BY 1 ORDER BY 1'), 'line'],
  [
    'Money in against money out',
    `SELECT ${MONTH}, sum(Amount) FILTER (Amount > 0) AS money_in, -sum(Amount) FILTER (Amount < 0) AS money_out FROM ledger GROUP BY 1 ORDER BY 1`,
    'line',
  ],
  ['A line for each year', sales(`month(Date) AS month, year(Date) AS year, ${REVENUE}`), 'line'],
  ['Revenue and orders over time', sales(`${MONTH}, ${REVENUE}, count(*) AS orders`), 'line'],
  ['Forty series', sales(`date_trunc('quarter', Date) AS quarter, Product, ${REVENUE}`), 'line'],
  ['Two years', sales(`year(Date) AS year, ${REVENUE}`), 'column'],
  ['Weekdays', sales('dayname(Date) AS weekday, count(*) AS orders'), 'column'],
  ['A daily balance', 'SELECT Date, Balance FROM ledger', 'line'],
  ['Net by month, as columns', `SELECT ${MONTH}, sum(Amount) - 700 AS net FROM ledger GROUP BY 1`, 'line', 'column'],
  ['Grouped bars', sales(`Region, Channel, ${REVENUE}`), 'bar'],
  ['Stacked bars', sales(`Product, Region, ${REVENUE}`, "WHERE Product LIKE 'Oak%' GROUP BY ALL"), 'stacked'],
  ['100% bars', sales(`Region, Channel, ${REVENUE}`), 'bar', 'share'],
  ['Stacked areas', sales(`${MONTH}, Channel, ${REVENUE}`), 'line', 'area'],
  ['A donut', sales(`Region, ${REVENUE}`), 'bar', 'donut'],
  [
    'A heat map',
    sales('Product, Region, avg("On time") AS on_time_rate', "WHERE Product LIKE 'Oak%' GROUP BY ALL"),
    'heatmap',
  ],
  ['Small multiples', sales(`${MONTH}, Region, ${REVENUE}`), 'line', 'multiples'],
  ['A pivot table', sales(`Region, Channel, ${REVENUE}`), 'bar', 'pivot'],
  ['A scatter', 'SELECT Cost, Revenue FROM sales', 'scatter'],
  ['A distribution', 'SELECT Revenue FROM sales', 'histogram'],
];
