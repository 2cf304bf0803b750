import type { Bills } from '../../catalog/records/shape';
import type { Table } from '../../catalog/table';
import { plainName } from '../../sql/quote';
import { counted } from '../../text/wording';
import { singular, wordsOf } from '../../text/words';
import { Adjective, Amount, Filter } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import { columnFigure, ROW_COUNT, type Condition, type Operator } from '../reading';
import { each, given, term, type MadeColumn, type Setting, type ShapeCard, type Supply, type Term } from './supply';

const TOP = 10;

/** The test that a row of payments is for a row of bills. */
function matching(bills: Table, { key, theirKey }: Bills, payments: Table): string {
  const typeOf = ({ columns }: Table, name: string) => columns.find((column) => column.name === name)?.type;
  const cast = typeOf(bills, key) === typeOf(payments, theirKey) ? '' : '::VARCHAR';
  return `${plainName(payments.name)}.${plainName(theirKey)}${cast} = ${plainName(bills.name)}.${plainName(key)}${cast}`;
}

export function supplyBills(bills: Bills, payments: Table, { table, field, free, meaningOf }: Setting): Supply {
  const { key, amount, theirAmount, due, customer } = bills;
  const meaning = { role: 'measure', combine: 'sum', unit: meaningOf(amount)?.unit } as const;
  const paidSql = `(SELECT coalesce(sum(${plainName(payments.name)}.${plainName(theirAmount)}), 0) FROM ${plainName(payments.name)}\n      WHERE ${matching(table, bills, payments)})`;
  const assumes = `what is paid on each is the total ${theirAmount} of its rows in ${payments.name}, and with none it is 0.`;
  const paid: MadeColumn = { name: free('paid'), type: 'DECIMAL(38,2)', sql: paidSql, from: [key], meaning, assumes };
  const owed: MadeColumn = {
    ...paid,
    name: free('owed'),
    sql: `greatest(${plainName(amount)} - ${plainName(paid.name)}, 0)`,
    from: [key, amount],
    needs: paid.name,
  };
  const test = ({ name }: MadeColumn, operator: Operator): Condition => ({
    kind: 'compare',
    of: { kind: 'column', field: field(name) },
    operator,
    value: '0',
  });
  const [unpaid, partPaid] = [[test(owed, '>')], [test(paid, '>'), test(owed, '>')]];
  const overdue: Condition[] | undefined = due
    ? [...unpaid, { kind: 'periods', field: field(due), periods: [{ label: 'before today', to: 'current_date' }] }]
    : undefined;
  const adjective = (phrases: string, conditions: Condition[], more?: string) =>
    term(phrases, Adjective, sketch({ conditions }), { assumes: more });
  const sum = (name: string) => columnFigure(field(name), 'sum');
  const shown = given<string>(key, customer, amount, paid.name, owed.name).map((name) => columnFigure(field(name)));
  return {
    remark: `the rows of ${payments.name} pay them`,
    subject: 'what is owed',
    notes: [
      `What is paid on a row is ${paidSql.replace(/\n\s*/g, ' ')}; one with no payment is wholly owed. Never join first and then add ${plainName(amount)}.`,
    ],
    columns: [paid, owed],
    terms: given<Term>(
      adjective(
        `${each('|still', 'unpaid|outstanding|open|unsettled|owing')}|not paid in full|not fully paid`,
        unpaid,
        'unpaid includes part-paid.',
      ),
      adjective(`${each('|only', 'part|partly|partially', 'paid')}|underpaid`, partPaid),
      adjective('paid|fully paid|paid in full|settled|paid off', [test(owed, '=')], 'paid means paid in full.'),
      term(
        'overpaid',
        Adjective,
        sketch({
          conditions: [
            {
              kind: 'against',
              of: { kind: 'column', field: field(paid.name) },
              operator: '>',
              other: columnFigure(field(amount)),
            },
          ],
        }),
      ),
      overdue && adjective('overdue|past due|late', overdue),
      term(
        each('|still', 'owed|owe|owes|owing|outstanding|unpaid|left to pay', '|us|me|to us|amount|balance'),
        Amount,
        { kind: 'column', field: field(owed.name) },
      ),
      term('amount owed|amount outstanding|amount due|balance due|receivables|debt', Amount, {
        kind: 'column',
        field: field(owed.name),
      }),
      term('paid|received|collected|amount paid', Amount, { kind: 'column', field: field(paid.name) }),
      term('invoiced|billed|charged', Amount, { kind: 'column', field: field(amount) }),
    ),
    analyses: [],
    cards: given<ShapeCard>(
      { caption: 'In all', reading: { figures: [sum(amount), sum(paid.name), sum(owed.name)] } },
      customer && {
        caption: 'Who owes most',
        reading: {
          figures: [sum(owed.name)],
          groups: [{ field: field(customer) }],
          conditions: unpaid,
          order: { by: sum(owed.name), descending: true },
          limit: TOP,
        },
      },
      overdue && { caption: 'Overdue', reading: { figures: [ROW_COUNT, sum(owed.name)], conditions: overdue } },
      { caption: 'Not paid in full', reading: { figures: shown, conditions: unpaid } },
      { caption: 'Part-paid', reading: { figures: shown, conditions: partPaid } },
    ),
  };
}

/** The other side of a list of bills. */
export function supplyPayments(bills: Bills, owner: Table, { table, field, free }: Setting): Supply {
  const matched: MadeColumn = {
    name: free('matched'),
    type: 'BOOLEAN',
    sql: `EXISTS (FROM ${plainName(owner.name)}\n      WHERE ${matching(owner, bills, table)})`,
    from: [bills.theirKey],
    meaning: { role: 'flag' },
    assumes: `a row is matched if its ${bills.theirKey} is in ${owner.name}.`,
  };
  const is = (value: boolean): Condition[] => [{ kind: 'values', field: field(matched.name), values: [String(value)] }];
  const noun = wordsOf(owner.name).map(singular).join(' ');
  const bill = each('a|an|any|', [...new Set([noun, 'invoice', 'bill'])].join('|'));
  return {
    rows: `${counted(table.rowCount, 'payment')} towards ${owner.name}`,
    subject: 'payments',
    notes: [],
    columns: [matched],
    terms: [
      term('unmatched|unallocated|unreconciled|orphan|orphaned', Adjective, sketch({ conditions: is(false) })),
      term('matched|allocated|reconciled', Adjective, sketch({ conditions: is(true) })),
      term(
        each('match|matches|matching|matched to|matched with|belong to', bill),
        Filter,
        sketch({ conditions: is(true) }),
      ),
      term(
        each('no|no matching|without|without a|without an|without a matching', [noun, 'invoice'].join('|')),
        Filter,
        sketch({ conditions: is(false) }),
      ),
    ],
    analyses: [],
    cards: [{ caption: `Not in ${owner.name}`, reading: { conditions: is(false) } }],
  };
}
