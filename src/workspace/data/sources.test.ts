import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { remarksOf } from '../../catalog/sources';
import { thingsToReview } from '../../catalog/tidying';
import { testWorkspace } from '../workspace.testing';

const { quern, tables, arrivals, sources, imports, importOptions, tidy, store, add, table, reset } =
  await testWorkspace();
const append = (files) => add(files, { append: true });
const values = async (sql) => (await quern.inspect(sql, { maxRows: 1000 })).rows.map((row) => row.join(' '));
const warnings = async (sql) => (await quern.run(sql)).warnings.join('\n');
const remarks = (name) =>
  remarksOf(table(name))
    .map(({ text }) => text)
    .join('\n');
const lastJob = () => imports.state.getState().jobs.at(-1);
const undo = async () => (lastJob().undo(), imports.finished());
const names = async () => (await quern.tables()).map(({ name }) => name);
const csv = (...lines) => `${lines.join('\n')}\n`;
const file = (name, text) => ({ name, file: new Blob([text]) });

const NOVEMBER = csv(
  'day,payee,amount',
  '2026-11-02,Rent,-900',
  '2026-11-29,Cafe,-3',
  '2026-11-29,Cafe,-3',
  '2026-11-30,Pay,2000',
);
const DECEMBER = csv(
  'Amount,Payee,Day',
  '-3,Cafe,2026-11-29',
  '-3,Cafe,2026-11-29',
  '2000,Pay,2026-11-30',
  '-900,Rent,2026-12-01',
  '-4.5,Cafe,2026-12-09',
);

describe('a file with the columns of a table', () => {
  test('waits with its outcome in numbers, adds each row once, and can be undone', async () => {
    await add({ 'bank.csv': NOVEMBER });
    await quern.setPrivate('bank', 'payee');
    await tidy.save(table('bank'), { kind: 'calculate', name: 'twice', expression: 'amount * 2' });
    await add({ 'export (2).csv': DECEMBER });
    expect(await arrivals.prospect(arrivals.waiting[0])).toMatchObject({
      choices: ['add', 'replace', 'apart'],
      addition: '2 rows, December 1–9, 2026; 3 are already there',
    });
    await arrivals.add(arrivals.waiting[0]);
    expect(await values('SELECT day, twice, source FROM bank')).toEqual([
      '2026-11-02 -1800.0 bank',
      '2026-11-29 -6.0 bank',
      '2026-11-29 -6.0 bank',
      '2026-11-30 4000.0 bank',
      '2026-12-01 -1800.0 export (2)',
      '2026-12-09 -9.0 export (2)',
    ]);
    expect([await names(), tables.isPrivate(table('bank'), 'payee'), thingsToReview(table('bank'))]).toEqual([
      ['bank'],
      true,
      [],
    ]);
    await undo();
    expect([table('bank').rowCount, await names(), arrivals.waiting.length]).toEqual([4, ['bank', 'export_2'], 1]);
  });

  test('stays apart for a script, and stops asking once it is answered', async () => {
    await add({ 'a.csv': NOVEMBER, 'b.csv': DECEMBER, 'other.csv': 'k,n\na,1\n' });
    expect([await names(), arrivals.waiting.length]).toEqual([['a', 'b', 'other'], 1]);
    arrivals.keepApart(arrivals.waiting[0]);
    expect(arrivals.waiting).toEqual([]);
  });

  test('or only its name, can replace it and is never added', async () => {
    await add({ 'bank.csv': NOVEMBER });
    await append({ 'bank.csv': 'k,n\na,1\n' });
    expect([await names(), (await arrivals.prospect(arrivals.waiting[0])).choices]).toEqual([
      ['bank', 'bank_2'],
      ['replace', 'apart'],
    ]);
  });

  test('replaces it, and Undo keeps the steps that came since', async () => {
    await add({ 'bank.csv': NOVEMBER });
    await add({ 'next.csv': DECEMBER });
    await arrivals.replace(arrivals.waiting[0]);
    await quern.saved();
    expect([await names(), table('bank').rowCount, (await store.all('files')).length]).toEqual([['bank'], 5, 1]);
    await tidy.save(table('bank'), { kind: 'exclude', column: 'Payee', test: 'is', values: ['Cafe'] });
    await undo();
    expect(await values('SELECT payee FROM bank')).toEqual(['Rent', 'Pay']);
  });

  test('is thought to stand apart if it is the same list on another day', async () => {
    const staff = ['1,Ann,Sales', '2,Bo,Sales', '3,Cy,Legal', '4,Di,Legal'];
    await add({
      'staff_nov.csv': csv('id,name,team', ...staff),
      'staff_dec.csv': csv('id,name,team', ...staff.slice(1), '5,Ed,Sales'),
    });
    expect(await arrivals.prospect(arrivals.waiting[0])).toMatchObject({
      choices: ['apart', 'add'],
      areSnapshots: true,
    });
  });
});

test('files that are named for months make one table, with the month, and a missing one is flagged', async () => {
  const month = (n) => csv('product,units', 'tea,5', `mug,${n}`, `pot,${n * 2}`);
  await append({
    'Sales_March_2025.csv': month(3),
    'Sales_January_2025.csv': month(1),
    'Sales_April_2025.csv': month(4),
  });
  expect(await values('SELECT month, sum(units) FROM sales GROUP BY 1 ORDER BY 1')).toEqual([
    '2025-01-01 8',
    '2025-03-01 14',
    '2025-04-01 17',
  ]);
  quern.connect(null);
  expect((await quern.ask('units by month')).rowCount).toBe(3);
  expect(await warnings('SELECT sum(units) FROM sales')).toContain('No file covers February 1–28, 2025');
  await append({ 'Sales_February_2025.csv': month(2) });
  expect([await names(), await warnings('SELECT sum(units) FROM sales')]).toEqual([['sales'], '']);
});

test('a gap between dates is flagged until the user calls it fine', async () => {
  const days = (month) =>
    csv('day,n', ...[1, 8, 15, 22, 28].map((day) => `2026-${month}-${String(day).padStart(2, '0')},1`));
  await append({ 'log_a.csv': days('01'), 'log_b.csv': days('02') });
  expect(remarks('log')).toBe('');
  await append({ 'log_c.csv': days('04') });
  expect(await warnings('SELECT sum(n) FROM log')).toContain('No file covers March 1–31, 2026');
  sources.accept(table('log'), remarksOf(table('log'))[0]);
  expect(await warnings('SELECT sum(n) FROM log')).toBe('');
});

describe('overlap', () => {
  test('the later version of a keyed row wins, whichever file came first', async () => {
    const header = 'order_id,day,status,total';
    await append({
      'orders.csv': csv(header, '2,2026-01-20,refunded,20', '3,2026-01-30,paid,30', '4,2026-02-04,paid,40'),
    });
    await append({ 'older.csv': csv(header, '1,2026-01-05,paid,10', '2,2026-01-20,paid,20', '3,2026-01-30,paid,30') });
    expect(await values('SELECT order_id, status FROM orders ORDER BY 1')).toEqual([
      '1 paid',
      '2 refunded',
      '3 paid',
      '4 paid',
    ]);
    expect(remarks('orders')).toContain('1 row was edited between files, as “order_id” shows');
  });

  test('a row that is edited and changed back stands once', async () => {
    const version = (status) => csv('id,name,city,status', `1,Ann,Hull,${status}`, '2,Bo,York,new');
    for (const [i, status] of ['new', 'old', 'new'].entries()) await append({ [`${'abc'[i]}.csv`]: version(status) });
    expect(await values('SELECT id, status FROM a ORDER BY 1')).toEqual(['1 new', '2 new']);
  });

  test('an id that recurs each month, or starts again in each file, is no edit', async () => {
    await append({
      'fees_a.csv': csv('account_id,name,day,fee', '1,Ann,2026-01-01,5', '2,Bo,2026-01-01,7'),
      'fees_b.csv': csv('account_id,name,day,fee', '1,Ann,2026-02-01,5', '2,Bo,2026-02-01,7'),
    });
    await append({
      'shop_north.csv': csv('id,item,qty', '1,tea,2', '2,mug,3'),
      'shop_south.csv': csv('id,item,qty', '1,pot,5', '2,tea,1'),
    });
    expect([table('fees').rowCount, table('shop').rowCount]).toEqual([4, 4]);
  });

  test('rows that may only look alike warn, and can all be kept', async () => {
    await append({
      'shop_north.csv': csv('item,qty', 'tea,2', 'mug,3', 'pot,1'),
      'shop_south.csv': csv('item,qty', 'tea,2', 'mug,9', 'jug,4'),
    });
    expect([table('shop').rowCount, await warnings('SELECT sum(qty) FROM shop')]).toEqual([
      5,
      expect.stringContaining('no key proves'),
    ]);
    await sources.setOverlap(table('shop'), 'all');
    expect([table('shop').rowCount, await warnings('SELECT sum(qty) FROM shop')]).toEqual([6, '']);
  });

  test('a column that only numbers the lines does not hide it', async () => {
    await append({
      'a.csv': csv('line,day,what,n', '1,2026-01-01,x,5', '2,2026-01-02,y,6'),
      'b.csv': csv('line,day,what,n', '1,2026-01-02,y,6', '2,2026-01-03,z,7'),
    });
    expect(await values('SELECT what FROM combined')).toEqual(['x', 'y', 'z']);
  });

  test('files that run from the newest keep running so', async () => {
    await append({
      't_1.csv': csv('day,balance', '2026-01-03,3', '2026-01-02,2'),
      't_2.csv': csv('day,balance', '2026-01-04,5', '2026-01-04,4', '2026-01-03,3'),
    });
    expect(await values(`SELECT balance FROM ${(await names())[0]}`)).toEqual(['5', '4', '3', '2']);
  });
});

describe('columns', () => {
  test('a new one is empty in the old rows, and queries that use it say so', async () => {
    await append({ 't.csv': csv('day,k,n', '2026-01-01,a,1', '2026-01-02,b,2') });
    await append({ 'u.csv': csv('day,k,n,tip', '2026-01-02,b,2,7', '2026-01-03,c,3,8') });
    expect(await values('SELECT k, tip FROM t')).toEqual(['a ', 'b 7', 'c 8']);
    expect([await warnings('SELECT sum(tip) FROM t'), await warnings('SELECT sum(n) FROM t')]).toEqual([
      expect.stringContaining('“tip” is not in t'),
      '',
    ]);
  });

  test('a few words among amounts are left empty, with a warning', async () => {
    await append({ 't.csv': csv('k,amount', 'a,1', 'b,2') });
    await append({ 'u.csv': csv('k,amount', 'c,pending', 'd,tbc', 'e,4', 'f,8') });
    expect([await values('SELECT sum(amount) FROM t'), await warnings('SELECT sum(amount) FROM t')]).toEqual([
      ['15'],
      expect.stringContaining('2 values'),
    ]);
  });

  test('codes become text as they were written, and numbers again once their file is out', async () => {
    await append({ 't.csv': csv('k,room', 'a,1.50', 'b,2') });
    await append({ 'u.csv': csv('k,room', 'c,007', 'd,B12') });
    expect([await values('SELECT room FROM t'), remarks('t')]).toEqual([
      ['1.50', '2', '007', 'B12'],
      expect.stringContaining('holds text in u'),
    ]);
    await sources.takeOut(table('t'), table('t').sources[1]);
    expect(await values('SELECT sum(room), min(source) FROM t')).toEqual(['3.50 t']);
    await undo();
    expect(table('t').rowCount).toBe(4);
  });

  test('two currencies are flagged', async () => {
    await append({ 't.csv': csv('k,price', 'a,£1', 'b,£2') });
    await append({ 'u.csv': csv('k,price', 'c,$4', 'd,$5') });
    expect(await warnings('SELECT sum(price) FROM t')).toContain('not in the same currency');
  });

  test('a private column that comes under another name is private', async () => {
    await append({ 't.csv': csv('a,b,c,pay', 'x,y,z,1') });
    await quern.setPrivate('t', 'pay');
    await append({ 'u.csv': csv('a,b,c,wage', 'p,q,r,2') });
    expect(tables.isPrivate(table('t'), 'wage')).toBe(true);
  });
});

describe('conventions', () => {
  const PROVED = csv('day;sum', '13/01/2026;1.200,50');
  const OPEN = csv('day,sum', '02/02/2026,1.200', '05/02/2026,3.400');
  const READ = ['2026-02-02 1200', '2026-02-05 3400'];
  const open = () => values("SELECT day, sum::INTEGER FROM t WHERE day > '2026-01-31' ORDER BY 1");

  test('an earlier file settles a later one, and a later one an earlier', async () => {
    for (const files of [
      [PROVED, OPEN],
      [OPEN, PROVED],
    ]) {
      await reset();
      await append({ 't.csv': files[0] });
      await append({ 'u.csv': files[1] });
      expect([await open(), thingsToReview(table('t'))]).toEqual([READ, []]);
    }
  });

  test('they outlast any number of replacements, and a file that contradicts them is flagged', async () => {
    for (const text of [PROVED, OPEN, OPEN]) await add({ 't.csv': text }, { replace: true });
    expect(await open()).toEqual(READ);
    await add({ 't.csv': csv('day,sum', '03/25/2026,1') }, { replace: true });
    expect(thingsToReview(table('t')).join()).toContain('month first in this file');
  });

  test("the user's choice settles the next file", async () => {
    await add({ 't.csv': csv('day,sum', '03/01/2026,5') });
    await importOptions.apply(table('t'), [table('t').sources[0], { dateOrder: 'day' }]);
    await append({ 'u.csv': csv('day,sum', '02/02/2026,1200', '05/02/2026,3400') });
    expect(await open()).toEqual(READ);
  });

  test("so does a Change type step's", async () => {
    await add({ 't.csv': csv('day,sum', '03/01/2026,about 5', 'soon,none yet', 'later,unsure') });
    await tidy.save(table('t'), { kind: 'type', column: 'day', to: 'date', dateOrder: 'day' });
    await tidy.save(table('t'), { kind: 'type', column: 'sum', to: 'number', decimalMark: ',' });
    await add({ 't.csv': OPEN }, { replace: true });
    expect(await open()).toEqual(READ);
  });
});

test('one source is replaced, and a file with other columns is refused', async () => {
  await append({ 'bank_1.csv': NOVEMBER, 'bank_2.csv': DECEMBER });
  const [, second] = table('bank').sources;
  const { errors } = await sources.replace(table('bank'), second, file('x.csv', 'k,n\na,1\n'));
  expect([errors, table('bank').rowCount]).toEqual([['x.csv does not have the columns of bank_2.csv.'], 6]);
  await add({ 'bank_2.csv': csv('day,payee,amount', '2026-12-01,Rent,-950') }, { replace: true });
  expect(await values('SELECT source, count(*) FROM bank GROUP BY 1 ORDER BY 1')).toEqual(['bank_1 4', 'bank_2 1']);
  await quern.saved();
  expect([(await store.all('files')).length, (await store.all('chunks')).length]).toEqual([2, 3]);
});

test('a table that is cut into overlapping files, in any spelling and order, comes back whole', async () => {
  const row = fc.record({
    step: fc.nat(9),
    payee: fc.constantFrom('Cafe', 'Rent, flat', "O'Neil"),
    pence: fc.constantFrom(350, 120050, 99),
  });
  const cut = fc.record({
    at: fc.nat(100),
    back: fc.nat(6),
    style: fc.constantFrom('iso', 'british', 'german'),
    order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    newestFirst: fc.boolean(),
    turn: fc.nat(9),
  });
  function written(rows, { style, order, newestFirst }) {
    const line = (cells) => order.map((i) => `"${cells[i]}"`).join(style === 'german' ? ';' : ',');
    const cellsOf = ({ day, payee, pence }) => [
      style === 'iso'
        ? day
        : day
            .split('-')
            .reverse()
            .join(style === 'german' ? '.' : '/'),
      payee,
      (pence / 100).toLocaleString(style === 'german' ? 'de' : 'en', {
        minimumFractionDigits: 2,
        useGrouping: style !== 'iso',
      }),
    ];
    const header = style === 'british' ? ['Paid On', 'Payee', 'Amount'] : ['paid_on', 'payee', 'amount'];
    return csv(line(header), ...(newestFirst ? rows.toReversed() : rows).map((one) => line(cellsOf(one))));
  }
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 12, maxLength: 40 }),
    fc.array(cut, { minLength: 2, maxLength: 4 }),
    fc.boolean(),
    async (steps, cuts, atOnce) => {
      await reset();
      let days = 0;
      const rows = steps.map((one) => ({
        ...one,
        day: new Date(Date.UTC(2026, 0, 13 + (days += Math.max(0, one.step - 3)))).toISOString().slice(0, 10),
      }));
      // An export covers whole days. The first shows that its day comes first.
      const ends = [
        ...cuts
          .slice(1)
          .map(({ at }) => rows[at % rows.length].day)
          .sort(),
        rows.at(-1).day,
      ];
      const files = cuts.map((one, i) => {
        const first = i ? rows[Math.max(0, rows.findLastIndex(({ day }) => day === ends[i - 1]) - one.back)].day : '';
        const own = rows.filter(({ day }) => day >= first && day <= ends[i]);
        return {
          ...one,
          name: `part_${'abcd'[i]}.csv`,
          text: written(own, i || one.style !== 'iso' ? one : { ...one, style: 'british' }),
        };
      });
      const inTurn = files.toSorted((a, b) => a.turn - b.turn).map(({ name, text }) => [name, text]);
      for (const some of atOnce ? [inTurn] : inTurn.map((one) => [one])) await append(Object.fromEntries(some));
      const [{ name, columns }, another] = await quern.tables();
      const day = columns.find(({ type }) => type === 'DATE').name;
      expect(another).toBeUndefined();
      expect((await values(`SELECT "${day}", payee, (amount * 100)::INTEGER FROM ${name}`)).sort()).toEqual(
        rows.map((one) => `${one.day} ${one.payee} ${one.pence}`).sort(),
      );
    },
  );
  await fc.assert(property, { seed: 21, numRuns: Number(process.env.RUNS ?? 20) });
}, 600_000);
