import { beforeAll, expect, test } from 'vitest';
import { openTestWorkspace } from '../workspace/workspace.testing';

const FILES = {
  'export.csv': `Order ID,Day,Item,Status,Coupon,Qty,Unit Price,Line Total
#1,2025-01-05,Mug,paid,,2,5,10
#1,2025-01-05,Cap,paid,,1,20,20
#2,2025-01-06,Mug,refunded,HELLO,1,5,5
#3,2025-01-07,Cap,paid,HELLO,1,25,25
#3,2025-01-07,Mug,paid,HELLO,3,5,15`,
  'staff.csv': `Name,Team,Gender,Age,Salary,Remote
Ana,Red,F,55,90000,Yes
Bo,Blue,M,30,40000,No
Cy,Blue,M,51,50000,Yes
Di,Blue,F,28,30000,No`,
  'ads.csv': `Date,Campaign,Impressions,Clicks,CTR,Spend
2025-01-01,Brand,100,50,50%,10
2025-01-02,Brand,900,50,5.56%,40
2025-01-01,Promo,100,20,20%,30`,
  'bank.csv': `Date,Details,Debit,Credit,Balance
2025-01-02,FIRM SALARY,,900,£900
2025-01-09,BAKER 12,30,,870
2025-02-03,BAKER 77,30,,840
2025-02-05,GARAGE,50,,790`,
  'sales.csv': 'Country,Qty,Unit Price\nChad,2,5\nChad,3,5\nPeru,3,30',
  'invoices.csv': `Invoice No,Issue Date,Due Date,Status,Gift Aid,Net,VAT,Total
A1,2025-01-05,2025-02-04,Paid,Yes,£100,£20,£120
A2,2025-01-20,2025-02-19,Overdue,No,£50,£10,£60
A3,2025-02-02,2025-03-04,Sent,Yes,£50,£10,£60
A4,2025-02-03,2025-03-05,Paid,No,£100,£20,£120`,
  'time.csv': 'Employee,Hours,Billable\nAl,2.5,TRUE\nAl,5,FALSE\nBo,3,TRUE\nBo,1,TRUE',
  'budget.csv': `Item,Month,Budget
Rent,2025-01-01,900
Heat,2025-01-01,70
Rent,2025-02-01,900
Heat,2025-02-01,85`,
};
const workspaces = {};

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES))
    await (workspaces[name] = await openTestWorkspace()).add({ [name]: text });
  return () => Promise.all(Object.values(workspaces).map(({ close }) => close()));
});

test.each([
  ['export.csv', 'how many orders did we get?', '3'],
  ['export.csv', 'average order value', '25.0'],
  ['export.csv', 'the biggest order', '#3 40'],
  ['export.csv', 'how many orders used a coupon', '2'],
  ['export.csv', 'sales excluding refunds', '70'],
  ['export.csv', 'which item sold the most units', 'Mug 6'],
  ['export.csv', 'orders over 26', ''],
  ['staff.csv', 'which team is biggest', 'Blue 3'],
  ['staff.csv', 'which team pays best', 'Red 90000.0'],
  ['staff.csv', 'how much do we pay Blue', '120000'],
  ['staff.csv', 'how many staff are over 50', '2'],
  ['staff.csv', 'how many women work remotely', '1'],
  ['staff.csv', 'salary range', '30000 90000'],
  ['ads.csv', 'average CTR by campaign', 'Promo 0.2, Brand 0.1'],
  ['ads.csv', 'cost per click for Brand', '0.5'],
  ['bank.csv', 'how much did I save each month', '2025-01-01 870, 2025-02-01 -80'],
  ['bank.csv', 'what did I spend most on', 'BAKER 60'],
  ['bank.csv', 'balance at the end of January', '870'],
  ['bank.csv', 'how much money do I have?', '790'],
  ['bank.csv', 'where does my money go', 'BAKER 60, GARAGE 50'],
  ['bank.csv', 'list my Garage payments', '2025-02-05 GARAGE 50  790'],
  ['bank.csv', 'did my spending go up in February', 'true 80 30'],
  ['bank.csv', 'when was my last salary payment', '2025-01-02'],
  ['bank.csv', 'am I spending more than I earn?', 'false 110 900'],
  ['budget.csv', 'which item costs the most', 'Rent 1800'],
  ['budget.csv', 'cheapest item', 'Heat 155'],
  ['budget.csv', 'budget for rent', '1800'],
  ['bank.csv', 'how much did I spend at baker and garage', 'BAKER 60, GARAGE 50'],
  ['bank.csv', 'total spent at garage or baker', '110'],
  ['bank.csv', 'how many transactions excluding baker and garage', '1'],
  ['bank.csv', 'total in and total out', '900 110'],
  ['bank.csv', 'total of my baker bills', '60'],
  ['bank.csv', 'spending between 1 and 4 February', '30'],
  ['bank.csv', 'spending from February 4 to 9', '50'],
  ['bank.csv', 'spending 2nd-5th of feb 2025', '80'],
  ['bank.csv', 'who paid me', 'FIRM SALARY 900'],
  ['sales.csv', 'sales by country', 'Peru 90, Chad 25'],
  ['sales.csv', 'how many sales in Chad', '2'],
  ['invoices.csv', 'total vat', '60'],
  ['invoices.csv', 'how much did we invoice in January', '180'],
  ['invoices.csv', 'how many gifts', ''],
  ['time.csv', 'billable hours by employee', 'Bo 4.0, Al 2.5'],
  ['time.csv', 'non billable hours', '5.0'],
  ['time.csv', 'median hours', '2.75'],
  ['time.csv', 'who worked the most hours', 'Al 7.5'],
  ['sales.csv', 'which country sold the most', 'Chad 5'],
])('%s: %s', async (file, question, expected) => {
  const { quern } = workspaces[file];
  await quern.newConversation();
  expect((await quern.ask(question)).rows.map((row) => row.join(' ')).join(', ')).toBe(expected);
});

test.each([
  ['bank.csv', 'biggest purchase in February', 'GARAGE has the highest spending in February 2025: £50.'],
  ['budget.csv', 'heat in February', 'has item Heat, month Feb 1, 2025 and budget 85.'],
  ['budget.csv', 'Rent budget by month', 'came to 900 both in January 2025 and in February 2025.'],
  ['bank.csv', 'spending in March 2025', 'The data runs from Jan 2, 2025 to Feb 5, 2025.'],
  ['bank.csv', 'baker vs garage', '£60, against £50 for GARAGE.'],
  ['invoices.csv', 'invoices due in March', '2 invoices with due date in March 2025.'],
  ['staff.csv', 'who earns the most', 'Ana has the highest salary: 90,000.'],
])('%s: the answer to “%s” has its figures', async (file, question, expected) => {
  const { quern } = workspaces[file];
  await quern.newConversation();
  expect((await quern.ask(question)).text).toContain(expected);
});
