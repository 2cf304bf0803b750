import { categoriesOf, naturalGrouping } from '../../defaults';
import { guessed, withEach, type Outcome } from '../../guesses';
import { isTime, type Ref } from '../../lexicon';
import { columnFigure, same } from '../../reading';
import { Asked, Filters, Measure, Modifier, Question, Ranking, Rows, Shown, Things } from '../categories';
import { impliedTime, refOf } from '../implied';
import { APART, NEXT, PAUSE, rule, type Scope } from '../rule';
import { changed, isAggregated, merged, sketch, type Sketch } from '../sketch';
import { isOwnRows, ownRows, subjectOf } from '../subjects';

const REQUESTS =
  'what|whats|show|give|tell|find|find out|get|display|return|provide|calculate|compute|identify|determine|create|make|see|know|state|report|retrieve|fetch|work out';
const PERSON =
  /customer|client|employee|person|\brep\b|agent|owner|manager|author|driver|player|supplier|vendor|donor|assignee|doctor|teacher|member|student|patient|user|staff|technician|mechanic|consultant|engineer|guest|buyer|seller|tenant|volunteer|worker|artist|coach|instructor|nurse|operative|handler|analyst|adjuster|officer|assigned|server|waiter|\bvet\b|clinician|contractor/;

const personColumns = ({ lexicon, table }: Scope) =>
  lexicon
    .columnsOf(table)
    .filter(
      ({ words, column }) =>
        column.type === 'VARCHAR' &&
        (PERSON.test(words.join(' ')) || column.name === lexicon.shape(table, 'lines')?.customer) &&
        !/(city|email|type|phone|age)$/.test(words.join()),
    );
const personTables = ({ lexicon, table }: Scope) =>
  lexicon.tables.filter(
    (other) => other !== table && lexicon.path(table, other) && PERSON.test(other.name.toLowerCase()),
  );

const arePeople = ({ lexicon, table }: Scope) =>
  PERSON.test(table.name.toLowerCase()) ||
  lexicon.columnsOf(table).some(({ words }) => /^(age|gender|sex|first name|full name)$|salary/.test(words.join(' ')));

/** "Who" is whichever column holds people or firms. */
function who(scope: Scope): Outcome<Sketch> {
  const { lexicon, table } = scope;
  const things = (ref: Ref) => sketch({ subject: subjectOf(ref, scope) });
  const payee = lexicon.ledger(table)?.payee;
  const people = personColumns(scope);
  if (payee) return things(payee);
  const others = personTables(scope);
  const isOwn = arePeople(scope) || (!others.length && people.every((ref) => lexicon.names(table).includes(ref)));
  const rows = isOwn && lexicon.names(table).length > 0 && sketch({ subject: ownRows(scope) });
  return [
    rows,
    ...people
      .filter((ref) => !rows || !lexicon.names(table).includes(ref))
      .map((ref) => guessed(things(ref), rows && 'loose wording')),
    ...others.map(({ id }) => guessed(sketch({ subject: { kind: 'rows', table: id } }), rows && 'loose wording')),
  ];
}

/** "Who" asks for people. If the things spoken of are not people, it asks for those that go with them. */
function whoOf(asked: Sketch, scope: Scope): Outcome<Sketch> {
  const { lexicon, table } = scope;
  const { subject, figures } = asked;
  const called = subject?.kind === 'rows' ? lexicon.table(subject.table).name.toLowerCase() : undefined;
  const shown =
    subject?.kind === 'values' ? [lexicon.ref(subject.group.field)] : figures.map(({ of }) => refOf(of, scope));
  const saysWho = (ref?: Ref) =>
    ref &&
    (/name|identifier/.test(ref.meaning.role) ||
      PERSON.test(ref.words.join(' ')) ||
      ref === lexicon.ledger(table)?.payee);
  if (PERSON.test(called ?? '')) return !asked.groups.length && asked;
  if (subject?.kind === 'values' || (shown.length > 0 && shown.every((ref) => ref?.column.type === 'VARCHAR')))
    return !asked.groups.length && guessed(asked, !shown.some(saysWho) && !asked.rank && 'loose wording');
  if (!isOwnRows(subject, scope) || isAggregated(asked) || asked.groups.length) return undefined;
  const people = [
    ...personColumns(scope).map((ref) => [ref]),
    ...personTables(scope).map((other) => lexicon.names(other)),
  ].filter((refs) => refs.length && !refs.some((ref) => lexicon.names(table).includes(ref)));
  if (arePeople(scope)) return asked;
  // A heading such as Picker or Editor may be who is meant.
  const mayHaveDoer = lexicon
    .columnsOf(table)
    .some((ref) => ref.meaning.role === 'category' && /[eo]r$/.test(ref.words.join()));
  return !people.length
    ? guessed(
        asked,
        (mayHaveDoer ||
          lexicon.tables.length > 1 ||
          !lexicon.names(table).some(({ meaning }) => meaning.role === 'name')) &&
          'loose wording',
      )
    : people.map((refs) => changed(asked, { figures: refs.map(({ field }) => columnFigure(field)) }));
}

/** "When" asks for a time. That of the first or last row is the time column's least or greatest value. */
function when(asked: Sketch, scope: Scope): Outcome<Sketch> {
  const by = refOf(asked.rank?.by?.of, scope);
  if (isAggregated(asked) || (asked.subject && !isOwnRows(asked.subject, scope))) return undefined;
  if (by && isTime(by) && !asked.limit && !asked.place && !asked.figures.length)
    return changed(asked, {
      rank: undefined,
      subject: undefined,
      figures: [columnFigure(by.field, asked.rank?.descending ? 'max' : 'min')],
    });
  if (asked.figures.some(({ of }) => of.kind === 'column' && isTime(scope.lexicon.ref(of.field)))) return asked;
  return withEach(
    impliedTime(scope, false),
    ({ field }) => !asked.figures.length && changed(asked, { figures: [columnFigure(field)] }),
  );
}

/** What a ledger's money goes on: its categories if it has any, or else its payees. */
function outlets({ lexicon, table }: Scope, payeesFirst: boolean) {
  const [payee, ...kinds] = lexicon.ledger(table) ? categoriesOf(table, lexicon) : [];
  const ref = (payeesFirst ? undefined : kinds.find(({ words }) => words.includes('category'))) ?? payee;
  return ref && naturalGrouping(ref, lexicon);
}

const isOfFlow = ({ figures, rank }: Sketch) => (rank?.by ?? figures[0])?.of.kind === 'flow';

/** Whole questions: how they open, and what may be added at either end. */
export const QUESTIONS = [
  rule(Asked, [Asked, 'and|but|', Modifier], merged, {
    examples: { 'revenue by region and in March': 'What is the total revenue by region in March 2025?' },
  }),
  rule(
    Question,
    [Question, 'in the table|from the table', Rows],
    (asked, { table }, scope) => table === scope.table.id && changed(asked, { inTable: true }),
    {
      examples: { 'total cost in the table orders': 'What is the total cost?' },
    },
  ),
  rule(
    Question,
    [Asked],
    (asked) => (!same(asked, sketch({ subject: asked.subject })) || asked.subject?.kind === 'values') && asked,
    { examples: { 'cost by region': 'What is the total cost by region?' } },
  ),
  rule(Question, [REQUESTS, Question], (question) => !question.verdict && question, {
    examples: { 'tell me what the total cost is': 'What is the total cost?' },
  }),
  rule(Question, ['list|enumerate|list out|name the|name all', Asked], (asked) => changed(asked, { listed: true }), {
    examples: { 'list the revenue in March': 'List the revenue of the orders in March 2025' },
  }),
  rule(
    Question,
    ['which|whose', Asked],
    (asked) =>
      (asked.rank !== undefined || (!asked.groups.length && (asked.subject !== undefined || !isAggregated(asked)))) &&
      asked,
    {
      examples: { 'which region has the most orders': 'Which region has the most orders?' },
    },
  ),
  rule(
    Question,
    [
      'can you|could you|would you|can i|could i|i want|i would like|i d like|i like|i need|lets|let me|help me|do you know',
      Question,
    ],
    (question) => question,
    { examples: { 'could you please show me the total cost': 'What is the total cost?' } },
  ),
  rule(
    Question,
    ['how|how much|is there|are there|is|are', Asked],
    (asked) => (asked.related ?? asked.extra === 'growth') && asked,
    {
      examples: { 'is there a correlation between age and salary': 'Show a scatter plot of age against salary' },
    },
  ),
  rule(Question, ['how', Asked], (asked) => (asked.sides !== undefined || asked.chart === 'histogram') && asked, {
    examples: { 'how is age distributed': 'Show a histogram of age in bands of 5' },
  }),
  rule(Question, [Modifier, PAUSE, Question], (modifier, question) => !question.verdict && merged(modifier, question), {
    examples: { 'For each region, what is the total cost?': 'What is the total cost by region?' },
  }),
  rule(
    Question,
    [Modifier, NEXT, Question],
    (modifier, question) => modifier.groups.length > 0 && !question.verdict && merged(modifier, question),
    {
      weak: true,
      examples: { 'by region show the cost': 'What is the total cost by region?' },
    },
  ),
  rule(
    Question,
    [Question, PAUSE, 'answer|respond|reply', 'true or false|yes or no|number|single number|list'],
    (question) => question,
    { examples: { 'Are all employees remote? Answer yes or no': 'Do all employees have remote set to Yes?' } },
  ),
  rule(Question, ['who', Asked], whoOf, {
    examples: {
      'who are our top 2 customers': 'Which 2 customers have the highest total revenue?',
      'who placed the biggest order': 'What is the customer of the order with the highest revenue?',
    },
  }),
  rule(Things, ['who'], who, { examples: { 'who has the highest salary': 'Which employee has the highest salary?' } }),
  rule(Question, ['when', Asked], when, {
    examples: { 'when was the first order': 'What is the earliest order date?' },
  }),
  rule(
    Question,
    ['where|who', Measure],
    (measure, scope) => {
      const group = outlets(scope, true);
      return group && isOfFlow(measure) && changed(measure, { groups: [group] });
    },
    { examples: { 'where does my money go': 'What is the total spending by payee?' } },
  ),
  ...(['what', 'where'] as const).map((word) =>
    rule(
      Asked,
      [word, Ranking],
      (ranking, scope) => {
        const group = outlets(scope, word === 'where');
        return (
          group && ranking.rank?.most && isOfFlow(ranking) && changed(ranking, { subject: { kind: 'values', group } })
        );
      },
      { examples: { 'what did I spend most on': 'Which payee has the highest total spending?' } },
    ),
  ),
  rule(Asked, [Filters, APART, Shown], (filter, shown) => merged(filter, shown), {
    weak: true,
    examples: { 'what did Ana get for skill': 'List the name and skill of the employees where name is Ana' },
  }),
];
