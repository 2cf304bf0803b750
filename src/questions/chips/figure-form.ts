import { timesHundred } from '../../text/units';
import { capitalised } from '../../text/wording';
import { categoriesOf, naturalBand, naturalFigure, naturalGrouping, naturalUnit } from '../defaults';
import { hasFewValues, isDate, isMeasure, isNumber, type Ref } from '../lexicon';
import { same, TIME_UNITS, type Aggregate, type Figure, type Grouping, type Quantity } from '../reading';
import type { Labels } from '../wording/labels';
import type { Form, Option } from './form';

const SUMMARIES: Option<Aggregate>[] = [
  ['Total', 'sum'],
  ['Average', 'avg'],
  ['Median', 'median'],
  ['Highest', 'max'],
  ['Lowest', 'min'],
];
const ARITHMETIC = [
  ['Nothing', undefined],
  ['Minus', '-'],
  ['Plus', '+'],
  ['Times', '*'],
  ['Divided by', '/'],
] as const;

/** The columns in reach, under the names that the user's file gives them. */
export const columnOptions = ({ lexicon, table }: Labels): Option<Ref>[] =>
  lexicon
    .reachable(table)
    .map((ref) => [ref.table === table ? ref.column.name : `${ref.column.name} (${ref.table.name})`, ref]);

export const flowOptions = ({ lexicon, table }: Labels): Option<Quantity>[] =>
  lexicon.ledger(table)
    ? [
        ['Spending (money out)', { kind: 'flow', flow: 'out' }],
        ['Income (money in)', { kind: 'flow', flow: 'in' }],
      ]
    : [];

export const quantityOptions = (labels: Labels): Option<Quantity>[] => [
  ...flowOptions(labels),
  ...columnOptions(labels).map(([name, { field }]): Option<Quantity> => [name, { kind: 'column', field }]),
];

/** A percentage is typed as people say it. */
export function typedAmount(form: Form, labels: Labels, figure: Figure, current?: string): string | undefined {
  const unit = labels.unitOf(figure);
  if (unit?.kind !== 'percent' || unit.whole) return form.type('Value', 'number', current);
  const typed = form.type('Percent', 'number', current && timesHundred(current));
  return typed && String(+(Number(typed) / 100).toPrecision(12));
}

function summariesOf(of: Quantity, { lexicon, table }: Labels): Option<Aggregate>[] {
  if (of.kind !== 'column') return SUMMARIES;
  const ref = lexicon.ref(of.field);
  const different: Option<Aggregate> = ['Number of different values', 'distinct'];
  // Another table's amount would count once for each row that points at it.
  if (ref.table !== table) return [different];
  if (isMeasure(ref))
    return [
      ...SUMMARIES,
      ...(lexicon.times(table).length ? [['Latest', 'latest'] as Option<Aggregate>] : []),
      different,
    ];
  return isDate(ref) || isNumber(ref) ? [different, ['Last', 'max'], ['First', 'min']] : [different];
}

export function figureForm(form: Form, labels: Labels, current: Figure | undefined, mayList: boolean): Figure {
  const { lexicon, table } = labels;
  const was = current?.of;
  const rows: Option<Quantity> = [`Number of ${labels.rows}`, { kind: 'rows' }];
  const first = was?.kind === 'arithmetic' ? ({ kind: 'column', field: was.left } as const) : was;
  let of = form.choose('Figure', [rows, ...quantityOptions(labels)], first);
  if (of.kind === 'rows') return { of, aggregate: 'count' };

  const ref = of.kind === 'column' ? lexicon.ref(of.field) : undefined;
  const others = columnOptions(labels).filter(
    ([, other]) => other !== ref && isMeasure(other) && (other.table === table || ref?.table === table),
  );
  const natural = ref && !isMeasure(ref) ? undefined : naturalFigure(of, lexicon).aggregate;
  const each: Option<undefined>[] = mayList && ref ? [['Each row’s own', undefined]] : [];
  const aggregate = form.choose<Aggregate | undefined>(
    'Summary',
    [...summariesOf(of, labels), ...each],
    same(of, first) ? current!.aggregate : (natural ?? 'distinct'),
  );
  if (ref && isMeasure(ref) && others.length && aggregate !== 'distinct' && aggregate !== 'latest') {
    const sum = was?.kind === 'arithmetic' ? was : undefined;
    const operator = form.choose(
      'Combined with',
      ARITHMETIC.map(([...option]): Option<(typeof option)[1]> => option),
      sum?.operator,
    );
    const right =
      operator &&
      form.choose(
        'Other column',
        others.map(([name, { field }]) => [name, field]),
        sum?.right,
      );
    if (operator && right) {
      const isSame = sum?.left === ref.field && sum.operator === operator && sum.right === right;
      of = isSame ? sum : { kind: 'arithmetic', operator, left: ref.field, right };
    }
  }
  return { of, aggregate };
}

export function groupForm(form: Form, labels: Labels, current?: Grouping): Grouping | undefined {
  const { lexicon, table, reading } = labels;
  const fresh = categoriesOf(table, lexicon).find((ref) => !reading.groups.some(({ field }) => field === ref.field));
  const field = form.choose(
    'Column',
    columnOptions(labels).map(([name, ref]) => [name, ref.field]),
    current?.field ?? fresh?.field,
  );
  const ref = lexicon.ref(field);
  const was = field === current?.field ? current : undefined;
  if (isDate(ref)) {
    const units = TIME_UNITS.filter((unit) => unit !== 'hour' || ref.column.type !== 'DATE');
    return {
      field,
      unit: form.choose(
        'Period',
        units.map((unit) => [capitalised(unit), unit]),
        was?.unit ?? naturalUnit(ref),
      ),
    };
  }
  if (!isMeasure(ref) || (was ? !was.band : hasFewValues(ref))) return was ?? naturalGrouping(ref, lexicon);
  const band = Number(form.type('In bands of', 'number', String(was?.band ?? naturalBand(ref))));
  return band > 0 ? { field, band } : undefined;
}
