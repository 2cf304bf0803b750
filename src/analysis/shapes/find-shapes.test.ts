import { describe, expect, test } from 'vitest';
import { testWorkspace } from '../../workspace/workspace.testing';
import * as generated from './generated.testing';

const { quern, add, table, answers } = await testWorkspace();

async function shapesIn(files, name = 't') {
  quern.connect(null);
  await add(files);
  await answers.parts.profiling.finished();
  return table(name).shapes;
}

const figure = async (question) => Number((await quern.ask(question)).rows[0]?.at(-1));
const sum = (rows, of) => rows.reduce((total, row) => total + Number(of(row) ?? 0), 0);

describe.each([1, 2, 3])('with meaningless headings, seed %i', (seed) => {
  test.each([true, false])('lines within orders, repeated: %s', async (isRepeated) => {
    const { csv, rows, named } = generated.orderLines(seed, isRepeated);
    const { key, quantity, price, total, product, customer } = named;
    expect(await shapesIn({ 't.csv': csv })).toMatchObject([
      { kind: 'lines', key, quantity, price, total, product, customer },
    ]);
    const revenue = sum(rows, (row) => row.quantity * row.price);
    expect(await figure('how many orders')).toBe(40);
    expect(await figure('total revenue')).toBeCloseTo(revenue);
    expect(await figure('average order value')).toBeCloseTo(revenue / 40);
    const byProduct = Map.groupBy(rows, (row) => row.product);
    const { rows: shown } = await quern.ask('revenue by product');
    expect(shown).toHaveLength(byProduct.size);
    for (const [name, amount] of shown)
      expect(Number(amount)).toBeCloseTo(sum(byProduct.get(name), (row) => row.quantity * row.price));
  });

  test('work with a start and an end', async () => {
    const { csv, rows, named } = generated.pieceOfWork(seed);
    expect(await shapesIn({ 't.csv': csv })).toMatchObject([
      { kind: 'work', start: named.start, end: named.end, status: { column: named.status, closed: ['Fin'] } },
    ]);
    const ended = rows.filter(({ end }) => end);
    expect(await figure('how many are still open')).toBe(rows.length - ended.length);
    expect(await figure('average time taken')).toBeCloseTo(
      sum(ended, ({ start, end }) => (Date.parse(end) - Date.parse(start)) / 86_400_000) / ended.length,
    );
    expect((await quern.ask('backlog by month')).rows.at(-1).at(-1)).toBe(String(rows.length - ended.length));
  });

  test('answers to a survey', async () => {
    const { csv, rows, named } = generated.answers(seed);
    const [survey] = await shapesIn({ 't.csv': csv });
    expect(survey.scales.map(({ levels }) => levels)).toEqual([generated.AGREEMENT, generated.AGREEMENT]);
    expect(survey.ticks).toMatchObject([{ column: named.ticks, separator: ';' }]);
    const answered = rows.filter(({ first }) => first);
    const [, share, count] = (await quern.ask('summarise the survey')).rows.find(
      ([question]) => question.toLowerCase() === named.first,
    );
    expect(Number(count)).toBe(answered.length);
    expect(Number(share)).toBeCloseTo(answered.filter(({ first }) => /^(Strongly a|A)gree/.test(first)).length / count);
    const ticked = (option) => rows.filter(({ ticks }) => ticks.split(';').includes(option)).length;
    expect(await figure(`how many responses have ${named.ticks} Car`)).toBe(ticked('Car'));
    for (const [option, people] of (await quern.ask(`answers to ${named.ticks}`)).rows)
      expect(Number(people)).toBe(ticked(option));
  });

  test('money in and out', async () => {
    const { csv, rows, named } = generated.statement(seed);
    expect(await shapesIn({ 't.csv': csv })).toMatchObject([
      { kind: 'money', out: named.amount, balance: named.balance, payee: named.text, prefixes: ['KAARTBETALING AAN'] },
    ]);
    const spent = Map.groupBy(
      rows.filter(({ amount }) => amount < 0),
      ({ text }) => text.split(' ')[2],
    );
    const { rows: shown } = await quern.ask('spending by payee');
    expect(shown).toHaveLength(spent.size);
    for (const [payee, amount] of shown)
      expect(Number(amount)).toBeCloseTo(-sum(spent.get(payee), (row) => row.amount));
  });

  test('bills and their payments', async () => {
    const [bills, payments] = generated.billsAndPayments(seed);
    expect(await shapesIn({ 't.csv': bills.csv, 'u.csv': payments.csv })).toMatchObject([
      { kind: 'bills', key: bills.named.key, theirKey: payments.named.key, theirAmount: payments.named.amount },
    ]);
    const total = ({ rows }) => sum(rows, ({ amount }) => amount);
    expect(await figure('how much is still owed')).toBeCloseTo(total(bills) - total(payments));
    expect(await figure('how many are part-paid')).toBe(8);
  });

  test('unrelated rows have no shape', async () => {
    expect(await shapesIn({ 't.csv': generated.unrelatedRows(seed).csv })).toEqual([]);
  });
});
