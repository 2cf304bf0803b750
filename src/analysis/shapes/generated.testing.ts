import fc from 'fast-check';

/** Whole numbers from `min` to `max`, the same for each seed. */
function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat(1e6)), { seed, numRuns: 4000 });
  return (min, max) => min + (rolls.pop() % (max - min + 1));
}

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const day = (days) => new Date(Date.UTC(2024, 0, 1 + days)).toISOString().slice(0, 10);
const pounds = (pence) => (pence / 100).toFixed(2);
const WORDS = 'Alder Birch Cedar Damson Elder Fir Gorse Hazel Ivy Juniper Larch Maple Nettle Oak Pine Rowan'.split(' ');

/** A file whose headings mean nothing and whose columns are shuffled. `named` has each property's heading. */
function fileOf(rows, roll, letter) {
  const properties = Object.keys(rows[0])
    .map((property) => [roll(0, 1000), property])
    .sort(([a], [b]) => a - b)
    .map(([, property]) => property);
  const named = Object.fromEntries(properties.map((property, i) => [property, `z${letter}${'abcdefghijk'[i]}x`]));
  const lines = [Object.values(named), ...rows.map((row) => properties.map((property) => row[property] ?? ''))];
  return { rows, named, csv: lines.map((cells) => cells.join(',')).join('\n') };
}

/** Lines within orders. An order's own cells stand on each line, or on the first alone. */
export function orderLines(seed, isRepeated) {
  const roll = dice(seed);
  const prices = times(8, () => roll(250, 4000));
  const rows = times(40, (order) => {
    const first = roll(0, 4);
    const lines = times(roll(1, 4), (i) => ({ product: first + i, quantity: roll(1, 5) }));
    const total = lines.reduce((sum, { product, quantity }) => sum + prices[product] * quantity, 0);
    const own = { date: day(order * 2), customer: `${WORDS[roll(0, 15)]} House`, total: pounds(total) };
    return lines.map(({ product, quantity }, i) => ({
      key: `K${7000 + order}`,
      ...(isRepeated || !i ? own : {}),
      ...{ product: `${WORDS[product]} tray`, quantity, price: pounds(prices[product]) },
    }));
  });
  return fileOf(rows.flat(), roll, 'l');
}

export function pieceOfWork(seed) {
  const roll = dice(seed);
  const rows = times(60, (i) => {
    const isOpen = roll(0, 3) === 0;
    const took = isOpen ? undefined : roll(1, 12);
    const status = isOpen ? ['Qua', 'Quo'][roll(0, 1)] : 'Fin';
    return { id: `W${100 + i}`, start: day(i * 3), end: took && day(i * 3 + took), status, team: WORDS[roll(0, 2)] };
  });
  return fileOf(rows, roll, 'w');
}

export const AGREEMENT = ['Strongly disagree', 'Disagree', 'Neutral', 'Agree', 'Strongly agree'];

export function answers(seed) {
  const roll = dice(seed);
  const rows = times(50, () => ({
    group: WORDS[roll(0, 2)],
    first: AGREEMENT[roll(0, 5)],
    second: AGREEMENT[roll(0, 4)],
    ticks: ['Bus', 'Car', 'Car share', 'Tram'].filter(() => roll(0, 1)).join(';'),
  }));
  return fileOf(rows, roll, 's');
}

export function statement(seed) {
  const roll = dice(seed);
  let balance = 500_000;
  const rows = times(50, (i) => {
    const pence = i % 10 ? -roll(100, 9000) : roll(50_000, 90_000);
    const payee = pence > 0 ? 'FIRM' : WORDS[roll(0, 7)].toUpperCase();
    balance += pence;
    const text = `${pence > 0 ? '' : 'KAARTBETALING AAN '}${payee} ${roll(1000, 9999)}`;
    return { date: day(i * 2), text, amount: pounds(pence), balance: pounds(balance) };
  });
  return fileOf(rows, roll, 'm');
}

/** Bills, and payments that settle most, fall short of some and leave the rest. */
export function billsAndPayments(seed) {
  const roll = dice(seed);
  const bills = times(40, (i) => ({ key: `B-${300 + i}`, date: day(i), amount: pounds(roll(20, 900) * 100 + 50) }));
  const payments = bills.flatMap(({ key, amount }, i) => {
    const paid = [undefined, pounds(1025), amount, amount, amount][i % 5];
    return paid ? { key, date: day(i + roll(5, 30)), amount: paid } : [];
  });
  return [fileOf(bills, roll, 'b'), fileOf(payments, roll, 'p')];
}

/** Rows that have nothing to do with each other. */
export function unrelatedRows(seed) {
  const roll = dice(seed);
  const rows = times(80, (i) => ({
    id: `U${i}`,
    code: `C${roll(10, 40)}`,
    kind: WORDS[roll(0, 5)],
    count: roll(1, 6),
    amount: pounds(roll(100, 90_000)),
    other: pounds(roll(-500, 9000)),
    date: day(roll(0, 700)),
    another: day(roll(0, 700)),
  }));
  return fileOf(rows, roll, 'u');
}
