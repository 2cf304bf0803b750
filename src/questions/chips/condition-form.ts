import { capitalised } from '../../text/wording';
import { periodsIn } from '../calendar';
import { categoriesOf } from '../defaults';
import { isDate, isMeasure, isNumber, isTime, type Ref } from '../lexicon';
import { periodAround } from '../period';
import { fieldsOfCondition, same, type Condition, type Operator, type Period, type Quantity } from '../reading';
import { OPERATOR_WORDS, type Labels } from '../wording/labels';
import { periodsAt } from '../words/periods';
import { wordsIn } from '../words/tokens';
import { quantityOptions, typedAmount } from './figure-form';
import type { Form, Option } from './form';

/** One way to test a column. `suits` tells whether a condition is of this way. */
interface Test {
  label: string;
  suits(condition: Condition): boolean;
  ask(current?: Condition): Condition | undefined;
}

const RELATIVE = ['this month', 'last month', 'this year', 'last year', 'last 30 days'];
export const OPERATORS = Object.entries(OPERATOR_WORDS).map(([operator, word]): Option<Operator> => [
  capitalised(word),
  operator as Operator,
]);

/** The years, quarters and months that a column has, newest first, after any others that are given. */
function periodOptions(ref: Ref, given: Period[]): Option<Period>[] {
  const finer = isDate(ref) ? [...periodsIn(ref, 'quarter', 12), ...periodsIn(ref, 'month', 60)] : [];
  const byLabel = new Map([...periodsIn(ref, 'year', 60), ...finer].map((period) => [period.label, period]));
  const others = given.filter(({ label }) => !byLabel.has(label));
  return [...others, ...byLabel.values()].map((period) => [
    capitalised(period.label),
    given.find(({ label }) => label === period.label) ?? period,
  ]);
}

const bothWays = (yes: string, no: string, test: (not: boolean) => Omit<Test, 'label'>): Test[] =>
  [false, true].map((not) => {
    const { suits, ask } = test(not);
    return { label: not ? no : yes, ask, suits: (one) => suits(one) && Boolean(one.not) === not };
  });

function valueTests(form: Form, { field, column, meaning }: Ref, isPayee: boolean): Test[] {
  const text =
    (where: 'contains' | 'starts' | 'ends' | 'about') =>
    (not: boolean): Omit<Test, 'label'> => ({
      suits: (one) => one.kind === 'text' && one.where === where,
      ask(current) {
        const typed = form.type('Text', 'text', current?.kind === 'text' ? current.text : '');
        return typed ? { kind: 'text', field, text: typed, where, not } : undefined;
      },
    });
  const among = bothWays('Is', 'Is not', (not) => ({
    suits: ({ kind }) => kind === 'values',
    ask(current) {
      const was = current?.kind === 'values' ? current : undefined;
      const payee = (was ? was.payee : isPayee) || undefined;
      const values = form.pick('Values', { field, payee }, was?.values);
      return values.length ? { kind: 'values', field, values, not, payee } : undefined;
    },
  }));
  if (column.type !== 'VARCHAR') return among;
  return [
    ...among,
    ...(meaning.role === 'text' ? bothWays('Is about', 'Is not about', text('about')) : []),
    ...bothWays('Contains', 'Does not contain', text('contains')),
    ...bothWays('Starts with', 'Does not start with', text('starts')),
    ...bothWays('Ends with', 'Does not end with', text('ends')),
  ];
}

function numberTests(form: Form, labels: Labels, of: Quantity): Test[] {
  const compared = OPERATORS.map(([label, operator]): Test => ({
    label,
    suits: (one) => one.kind === 'compare' && one.operator === operator,
    ask(current) {
      const value = typedAmount(form, labels, { of }, current?.kind === 'compare' ? current.value : undefined);
      return value ? { kind: 'compare', of, operator, value } : undefined;
    },
  }));
  if (of.kind === 'flow')
    return [
      { label: 'Any', suits: ({ kind }) => kind === 'flow', ask: () => ({ kind: 'flow', flow: of.flow }) },
      ...compared,
    ];
  const averages = (['>', '<'] as const).map((operator): Test => {
    const condition: Condition = { kind: 'against', of, operator, other: { of, aggregate: 'avg' } };
    return {
      label: `${capitalised(OPERATOR_WORDS[operator])} the average`,
      suits: (one) => same(one, condition),
      ask: () => condition,
    };
  });
  return [...compared, ...averages];
}

function timeTests(form: Form, ref: Ref): Test[] {
  const { field } = ref;
  const relative = isDate(ref) ? RELATIVE.map((text) => periodsAt(wordsIn(text), 0, () => [])[0]![1]) : [];
  const within = bothWays('In', 'Not in', (not) => ({
    suits: (one) => one.kind === 'periods' && one.periods.length === 1,
    ask(current) {
      const given = current?.kind === 'periods' ? current.periods.slice(0, 1) : [];
      const others = relative
        .filter(({ label }) => label !== given[0]?.label)
        .map((period): Option<Period> => [capitalised(period.label), period]);
      return {
        kind: 'periods',
        field,
        not,
        periods: [form.choose('Period', [...periodOptions(ref, given), ...others], given[0])],
      };
    },
  }));
  const between: Test = {
    label: 'Between dates',
    suits: () => false,
    ask() {
      const [first, last] = [
        form.type('From', 'date', ref.profile?.min?.slice(0, 10)),
        form.type('To', 'date', ref.profile?.max?.slice(0, 10)),
      ];
      if (!first || !last || first > last) return undefined;
      const [from, to] = [periodAround('day', first), periodAround('day', last)];
      return {
        kind: 'periods',
        field,
        periods: [{ label: `from ${from.label} to ${to.label}`, from: from.from, to: to.to }],
      };
    },
  };
  return isDate(ref) ? [...within, between] : within;
}

function testsOf(form: Form, labels: Labels, of: Quantity): Test[] {
  if (of.kind !== 'column') return numberTests(form, labels, of);
  const { field } = of;
  const ref = labels.lexicon.ref(field);
  const empty = bothWays('Is empty', 'Is not empty', (not) => ({
    suits: ({ kind }) => kind === 'empty',
    ask: () => ({ kind: 'empty', field, not }),
  }));
  const isYear = isTime(ref) && /^\d{4}$/.test(ref.profile?.min ?? '');
  if (isDate(ref) || isYear)
    return [...timeTests(form, ref), ...(isYear ? numberTests(form, labels, of) : []), ...empty];
  if (isMeasure(ref) || (isNumber(ref) && ref.meaning.role !== 'category'))
    return [...numberTests(form, labels, of), ...empty];
  return [...valueTests(form, ref, ref === labels.lexicon.ledger(ref.table)?.payee), ...empty];
}

/** What a condition's form starts on. One that tests no column of its own starts on the first. */
function subjectOf(condition: Condition, labels: Labels): Quantity | undefined {
  if (condition.kind === 'flow') return { kind: 'flow', flow: condition.flow };
  if ('of' in condition && condition.of.kind === 'flow') return condition.of;
  const [field] = fieldsOfCondition(condition);
  return field ? { kind: 'column', field } : quantityOptions(labels)[0]?.[1];
}

export function conditionForm(form: Form, labels: Labels, current?: Condition): Condition | undefined {
  const { reading, lexicon, table } = labels;
  // A figure of spending already says which side of a ledger counts.
  const hasFlow = reading.figures.some(({ of }) => of.kind === 'flow');
  const [category] = categoriesOf(table, lexicon);
  const subject = current
    ? subjectOf(current, labels)
    : category && ({ kind: 'column', field: category.field } as const);
  const of = form.choose('Column', quantityOptions(labels), subject);
  const was = current && same(of, subject) ? current : undefined;
  const tests = testsOf(form, labels, of).filter(({ label }) => label !== 'Any' || !hasFlow);
  const isPlain = was && !('of' in was && was.of.kind === 'arithmetic');
  const suited = isPlain ? tests.find((test) => test.suits(was)) : undefined;
  // Words can ask for more than the form can, and that stays a choice.
  if (was && !suited) tests.unshift({ label: capitalised(labels.condition(was)), suits: () => true, ask: () => was });
  const label = form.choose(
    'Test',
    tests.map((test) => [test.label, test.label]),
    suited?.label,
  );
  return tests.find((test) => test.label === label)!.ask(was);
}
