import { guessed, type Outcome } from '../../guesses';
import { hasFewValues, isMeasure } from '../../lexicon';
import { columnFigure, fieldsOfCondition, fieldsOfQuantity, same, type Figure } from '../../reading';
import { Adjective, Asked, Column, Measure, Num, Shown, Summary, Things } from '../categories';
import { refOf } from '../implied';
import { asCount } from '../numbers';
import { APART, NEXT, PAUSE, rule, type Scope } from '../rule';
import { changed, isAggregated, isPlain, merged, sketch, withoutSubject, type Sketch } from '../sketch';
import { asConditions, groupsOf, isForeign, isOwnRows } from '../subjects';

/** In "average age and weight", the aggregate runs on to the second amount. */
function listed(first: Sketch, second: Sketch, scope: Scope): Outcome<Sketch> {
  if (first.conditions.length !== second.conditions.length && second.conditions.length) return undefined;
  const { aggregate } = first.figures.at(-1) ?? {};
  // Two names that lead to one column, or a count that may run on to the second, mean that something was misread.
  if (second.figures.some((figure) => first.figures.some((other) => same(figure, other)))) return undefined;
  if (aggregate === 'distinct' && !isAggregated(second)) return undefined;
  const takesIt = ({ of, aggregate: own }: Figure) => {
    const ref = refOf(of, scope);
    return (
      !own &&
      (!ref ||
        (isMeasure(ref) &&
          !/^(average|avg|total|highest|lowest)$/.test(ref.words.join()) &&
          (ref.meaning.combine !== undefined || !hasFewValues(ref))))
    );
  };
  const runsOn = aggregate !== 'count' && aggregate !== 'distinct';
  const figures = second.figures.map((figure) => (runsOn && takesIt(figure) ? { ...figure, aggregate } : figure));
  return merged(first, changed(second, { figures }));
}

/** Columns or figures of some things. */
function about(shown: Sketch, things: Sketch, scope: Scope): Outcome<Sketch> {
  const { subject } = things;
  const { lexicon } = scope;
  if (!subject || shown.subject) return undefined;
  const owners = shown.figures.flatMap(({ of }) => fieldsOfQuantity(of)).map((field) => lexicon.ref(field).table);
  const areItsOwn =
    subject.kind === 'rows' &&
    owners.length > 0 &&
    owners.every((owner) => lexicon.path(lexicon.table(subject.table), owner));
  const isCounted = shown.figures.some(({ of }) => of.kind === 'rows');
  if (isCounted && isOwnRows(subject, scope) && !things.calledBy && shown.ofRows) return undefined;
  if (
    things.rank ||
    things.absent ||
    things.present ||
    isOwnRows(subject, scope) ||
    (areItsOwn && isForeign(subject, scope) && !isCounted)
  )
    return merged(shown, things);
  if (things.having.length && !isAggregated(shown)) return merged(shown, things);
  const conditions = asConditions(things, scope);
  const rest = changed(withoutSubject(things), { conditions, having: [], distinct: undefined });
  // "Revenue of customers in Leeds" is one figure, and "revenue of different regions" one for each.
  const whole =
    shown.figures.some(({ of }) => of.kind === 'rows') && subject.kind === 'values' ? undefined : merged(shown, rest);
  if (conditions?.length && !things.distinct)
    return (
      whole &&
      guessed(
        whole,
        subject.kind === 'values' && !things.having.length && 'noun for some rows',
        isForeign(subject, scope) && !isAggregated(shown) && 'through a link',
      )
    );
  if (subject.kind === 'rows' && subject.parent) return isAggregated(shown) ? undefined : merged(shown, rest);
  const grouped = merged(shown, changed(rest, { groups: groupsOf(subject, scope) }));
  const hasAmount = shown.figures.some(
    ({ of, aggregate }) => aggregate ?? (refOf(of, scope)?.meaning.role ?? 'measure') === 'measure',
  );
  // A column that some rows lack says which rows are meant.
  const isPartial = subject.kind === 'values' && Boolean(lexicon.ref(subject.group.field).profile?.nulls);
  // "Of all customers" is more likely one figure.
  const [forEach, forAll] =
    things.every || (!things.plural && !shown.pictured)
      ? (['loose wording', isPartial ? 'loose wording' : 'noun for some rows'] as const)
      : (['plural as a group', 'loose wording'] as const);
  return hasAmount && [grouped && guessed(grouped, !things.distinct && forEach), whole && guessed(whole, forAll)];
}

/** An amount and a category side by side, with no word to join them. */
function keywords(measure: Sketch, things: Sketch, scope: Scope): Outcome<Sketch> {
  if (!isPlain(things) || things.calledBy || !things.subject || isOwnRows(things.subject, scope)) return undefined;
  const { subject } = things;
  if (subject.kind === 'values' && isMeasure(scope.lexicon.ref(subject.group.field))) return undefined;
  const grouped = merged(
    measure,
    changed(withoutSubject(things), { groups: groupsOf(things.subject, scope), distinct: undefined }),
  );
  return grouped && guessed(grouped, 'bare keywords');
}

/** "Employees and their salaries". */
function andTheir(things: Sketch, shown: Sketch, scope: Scope): Outcome<Sketch> {
  if (
    !things.subject ||
    things.calledBy ||
    things.settled ||
    (things.rank && !things.ofRows && isOwnRows(things.subject, scope)) ||
    shown.subject
  )
    return undefined;
  if (isAggregated(shown) || things.rank)
    return !isOwnRows(things.subject, scope) || !isAggregated(shown) ? merged(things, shown) : undefined;
  const names = groupsOf(things.subject, scope).map(({ field }) => columnFigure(field));
  return things.subject.kind === 'rows' && merged(changed(things, { figures: names }), shown);
}

/** The columns and figures that a question asks for, and what they are of. */
export const SHOWN = [
  rule(Shown, [Measure], (measure) => measure, { examples: { 'total cost': 'What is the total cost?' } }),
  // "Films released after 2010" asks for films, and not for their years.
  rule(
    Shown,
    [Column],
    ({ field, verb }) => guessed(sketch({ figures: [columnFigure(field)] }), verb && 'verb as a column'),
    {
      examples: { 'the team of Ana': 'List the team of the employees where name is Ana' },
    },
  ),
  rule(Shown, [Shown, 'and|&|as well as|along with|together with', 'also|', Shown], listed, {
    examples: { 'average age and salary': 'What is the average age and average salary?' },
  }),
  rule(Shown, [Shown, PAUSE, Shown], listed, {
    examples: { 'name, age and team of employees': 'List the name, age and team of the employees' },
  }),
  rule(
    Shown,
    [Num, NEXT, Shown],
    (number, shown) =>
      asCount(number) !== undefined && !isAggregated(shown) && merged(shown, { limit: asCount(number) }),
    {
      weak: true,
      examples: {
        'the 2 teams of the 2 youngest employees': 'What is the team of the 2 employees with the lowest age?',
      },
    },
  ),
  rule(Shown, ['all|all of', Shown], (shown) => !isAggregated(shown) && changed(shown, { listed: true }), {
    examples: { 'all the salaries': 'List the name and salary of the employees' },
  }),
  rule(
    Shown,
    ['different|distinct|unique', Shown],
    (shown) => !isAggregated(shown) && changed(shown, { distinct: true }),
    {
      weak: true,
      examples: { 'the distinct team and gender of employees': 'List the different teams and genders' },
    },
  ),
  rule(Shown, ['columns|column', Shown], (shown) => !isAggregated(shown) && changed(shown, { verbatim: true }), {
    examples: { 'show the columns age and salary': 'Show the columns age and salary' },
  }),
  rule(Asked, [Shown], (shown) => shown, { examples: { 'average price': 'What is the average price?' } }),
  rule(Asked, [Things], (things) => things.calledBy !== 'unknown noun' && things, {
    examples: { 'orders in March': 'List the orders in March 2025' },
  }),
  rule(Asked, [Shown, APART, Things], about, {
    examples: {
      'the age of the employee with the highest salary': 'What is the age of the employee with the highest salary?',
      'the average salary of the 3 oldest employees':
        'What is the average salary of the 3 employees with the highest age?',
    },
  }),
  rule(Asked, [Things, 'and|along with|together with|with their|with its|and their', Shown], andTheir, {
    examples: { 'employees and their salaries': 'List the name and salary of the employees' },
  }),
  rule(
    Asked,
    [Things, PAUSE, 'list|show|give|return|what is|what are|and what is|and what are', Shown],
    (things, shown, scope) => things.subject?.kind === 'rows' && about(shown, things, scope),
    {
      examples: {
        'Which employee is the oldest? Show the name and team':
          'What is the name and team of the employee with the highest age?',
      },
    },
  ),
  rule(Asked, [Things, NEXT, Measure], (things, measure, scope) => keywords(measure, things, scope), {
    weak: true,
    examples: { 'region total revenue': 'What is the total revenue by region?' },
  }),
  rule(Asked, [Measure, NEXT, Things], keywords, {
    weak: true,
    examples: { 'revenue region 2025': 'What is the total revenue by region in 2025?' },
  }),
  rule(Asked, [Shown, 'by|across|over', Things], (shown, things, scope) => things.rank && about(shown, things, scope), {
    examples: { 'revenue by the top 2 regions': 'Which 2 regions have the highest total revenue?' },
  }),
  rule(Shown, ['whole rows'], () => sketch({ verbatim: true }), {
    examples: { 'whole rows where age is over 50': 'Which employees have age over 50?' },
  }),
  rule(
    Shown,
    [Adjective, NEXT, Column],
    (owner, { field, verb }) =>
      !verb &&
      !owner.conditions.some((one) => fieldsOfCondition(one).includes(field)) &&
      merged(owner, { figures: [columnFigure(field)] }),
    { weak: true, examples: { "Ana's team and age": 'List the team and age of the employees where name is Ana' } },
  ),
  rule(
    Asked,
    [Summary, Things],
    ({ aggregates }, things) => {
      const [figure, another] = things.figures;
      return (
        figure &&
        !another &&
        things.rank &&
        changed(things, { figures: aggregates.map((aggregate) => ({ ...figure, aggregate })) })
      );
    },
    {
      examples: {
        'the total of the 3 highest salaries': 'What is the total salary of the 3 employees with the highest salary?',
      },
    },
  ),
];
