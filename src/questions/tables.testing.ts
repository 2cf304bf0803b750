import { afterAll } from 'vitest';
import { openTestWorkspace } from '../workspace/workspace.testing';
import { followUps } from './follow-up';
import { lexiconFor } from './load-lexicon';
import { understand } from './understand';

const ORDERS = `Order No,Order Date,Customer,Region,Product,Status,Coupon,Qty,Price,Revenue,Cost
1,2025-01-05,Ana,North,Mug,Shipped,,2,5,10,6
2,2025-01-16,Bo,South,Cap,Shipped,HELLO,6,20,120,70
3,2025-01-31,Ana,North,Lamp,Returned,,1,50,50,55
4,2025-02-01,Cy,West,Mug,Shipped,,4,5,20,9
5,2025-02-14,Bo,South,Lamp,Shipped,SPRING,3,52,156,80
6,2025-02-28,Ana,North,Mug,Shipped,,7,6,42,20
7,2025-03-01,Di,North,Cap,Returned,HELLO,9,21,189,100
8,2025-03-15,Ed,West,Mug,Shipped,,5,7,35,18
9,2025-03-31,Ana,North,Cap,Shipped,,1,22,22,12`;

const EMPLOYEES = `Name,Team,Gender,Level,Remote,Age,Height (cm),Salary,Skill,Absences,Commute (min),Start Year
Ana,Red,F,A,Yes,55,171,90000,5,0,25,2012
Bo,Blue,M,B,No,30,185,40000,2,3,70,2021
Cy,Blue,M,A,Yes,51,178,50000,4,1,45,2018
Di,Blue,F,B,No,28,164,30000,2,6,15,2023
Ed,Red,M,B,Yes,44,190,47000,4,2,35,2016
Flo,Green,F,A,Yes,36,169,62000,5,0,80,2019
Gus,Blue,M,B,No,62,175,44000,2,4,20,2010
Hal,Green,M,B,No,24,181,28000,4,5,55,2024
Ivy,Red,F,A,Yes,39,160,71000,5,7,30,2020`;

const STATEMENT = `Date,Details,Amount,Balance
2025-01-02,FIRM SALARY,£900,£900
2025-01-09,BAKER 12,-£30,£870
2025-02-03,BAKER 77,-£35,£835
2025-02-05,GARAGE,-£55,£780`;

const LIBRARY = {
  'members.csv': 'id,name,membership\n1,Ana,Student\n2,Bo,Adult\n3,Cy,Student\n4,Di,Adult\n5,Ed,Adult',
  'books.csv': 'id,title,genre,rank\n1,Emma,Novel,2\n2,Odes,Poetry,1\n3,Dune,Novel,3\n4,Atlas,Maps,5\n5,Kim,Novel,4',
  'loans.csv': `id,member_id,book_id,lent_on,returned_on,fee
1,1,1,2024-11-02,2024-11-20,0
2,1,2,2025-01-05,2025-02-20,3
3,2,1,2025-01-09,,1
4,3,3,2025-02-01,2025-02-10,0
5,1,1,2025-03-01,,2`,
};

const TICKETS = `Ticket,Opened,Resolved,State,Priority,Agent
T-1,2025-01-06 09:00,2025-01-08 09:00,Solved,Urgent,Kit
T-2,2025-01-07 10:00,2025-01-11 22:00,Solved,Low,Lou
T-3,2025-01-20 08:00,,Waiting,Low,Kit
T-4,2025-02-03 12:00,2025-02-03 18:00,Solved,Urgent,Kit
T-5,2025-02-10 09:30,2025-02-19 09:30,Solved,Low,Lou
T-6,2025-02-24 14:00,,New,Urgent,Lou
T-7,2025-03-03 09:00,2025-03-06 09:00,Solved,Low,Kit`;

const SURVEY = `Which office are you in?,How satisfied are you with your job?,I am paid fairly,I have the tools I need,How would you rate the food?,Which perks do you use?,How likely are you to recommend us?,Any other comments?
Leeds,Very satisfied,Agree,Agree,Good,Gym;Lunch,10,More parking would be a real help to all of us
Leeds,Satisfied,Disagree,Strongly agree,Excellent,Lunch;Bike,9,
Leeds,Neutral,Strongly disagree,Agree,Poor,Bike;Gym,4,The desks by the window are far too cold in winter
York,Dissatisfied,Neutral,Disagree,Fair,Lunch,,
York,Very dissatisfied,Strongly agree,Neutral,Good,Gym;Lunch;Bike,7,Nobody answers when we ring the front desk
York,Satisfied,,Strongly disagree,Good,Gym,9,`;

const SNAPSHOTS = {
  'crew_2024.csv':
    'Badge,Sailor,Grade,Ship,Wage\nB1,Ana,G1,Tern,100\nB2,Bo,G2,Tern,200\nB3,Cy,G1,Skua,150\nB4,Di,G2,Skua,120\nB5,Ed,G1,Tern,90',
  'crew_2025.csv':
    'Badge,Sailor,Grade,Ship,Wage\nB1,Ana,G2,Tern,130\nB2,Bo,G2,Tern,180\nB3,Cy,G1,Skua,150\nB4,Di,G2,Skua,120\nB6,Flo,G1,Skua,95',
};

const BASKETS = `Receipt,Day,Shopper,Item,Units,Each,Paid
R1,2025-01-03,Ana,Tea,2,3.50,11.00
R1,2025-01-03,Ana,Jam,1,4.00,11.00
R2,2025-01-09,Bo,Tea,1,3.50,3.50
R3,2025-02-01,Ana,Tea,3,3.50,22.75
R3,2025-02-01,Ana,Jam,2,4.00,22.75
R3,2025-02-01,Ana,Rye,1,4.25,22.75
R4,2025-02-12,Cy,Rye,2,4.25,12.50
R4,2025-02-12,Cy,Jam,1,4.00,12.50`;

/** The small workspaces that the grammar's examples are asked of. */
export const WORKSPACES = {
  orders: { 'orders.csv': ORDERS },
  employees: { 'employees.csv': EMPLOYEES },
  statement: { 'statement.csv': STATEMENT },
  library: LIBRARY,
  tickets: { 'tickets.csv': TICKETS },
  survey: { 'survey.csv': SURVEY },
  snapshots: SNAPSHOTS,
  baskets: { 'baskets.csv': BASKETS },
};

/** A workspace with these files, and its lexicon. It is closed after the file's tests. */
export async function workspaceWith(files) {
  const workspace = await openTestWorkspace();
  afterAll(workspace.close);
  await workspace.add(files);
  const { profiling, search, catalog } = workspace.answers.parts;
  const lexicon = () => profiling.finished(undefined, 600_000).then(async () => lexiconFor(await search.finder()));
  return { ...workspace, catalog, lexicon };
}

/** The likeliest reading of an example, in whichever workspace it suits best. After an arrow comes a follow-up. */
export function readExample(example, lexicons) {
  const [question, fragment] = example.split(' → ');
  const found = lexicons.flatMap((lexicon) => {
    const { sure, candidates, ambiguous } = understand(question, lexicon);
    const first = sure ?? candidates[0];
    const best = first && fragment ? followUps(fragment, first.reading, lexicon)[0] : first;
    return best ? { ...best, lexicon, ambiguous, cost: best.cost + (fragment ? first.cost : 0) } : [];
  });
  return found.sort((a, b) => a.cost - b.cost)[0];
}
