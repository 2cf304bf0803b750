import type { Outcome } from '../../guesses';
import { columnFigure } from '../../reading';
import { Column, Extreme, Filter, Question, Stance, Things, Topic, Unit } from '../categories';
import { rule, type Scope } from '../rule';
import { isPlain, sketch, type Sketch } from '../sketch';

const CHANGED = 'changed|change|changes|differs|is different';
const MOVED =
  'change|changed|go up|gone up|go down|gone down|rise|risen|fall|fallen|increase|increased|decrease|decreased|grow|grown';

/** The name of a whole question, if the table's shape supplies it. */
const supplied = (analysis: string, { lexicon, table }: Scope): Outcome<string> =>
  lexicon.analysis({ table: table.id, analysis })?.name;

const about =
  (start: string) =>
  ({ field }: { field: string }, scope: Scope) =>
    supplied(`${start} ${scope.lexicon.ref(field).column.name}`, scope);

/** Whether a noun only says what the question is about anyway. */
function isIdle(things: Sketch, name: string, { lexicon, table }: Scope): boolean {
  const { subject } = things;
  const from = lexicon.analysis({ table: table.id, analysis: name })?.from ?? [];
  const isOwn =
    subject?.kind === 'rows' ||
    (subject !== undefined &&
      !name.startsWith('change') &&
      from.length <= 2 &&
      from.includes(lexicon.ref(subject.group.field).column.name));
  const isPair = things.limit === 2 && name === 'bought together';
  return isOwn && !things.conditions.length && (isPlain(things) || isPair);
}

/** Whole questions that a table's shape supplies. */
export const TOPICS = [
  rule(Question, ['which|who|whose', Topic], (analysis) => sketch({ analysis }), {
    examples: { 'who left': 'What is gone?' },
  }),
  rule(Question, [Topic], (analysis) => sketch({ analysis }), {
    examples: { 'what are my recurring payments': 'What are my regular payments?' },
  }),
  rule(Topic, [Things, Topic], (things, name, scope) => isIdle(things, name, scope) && name, {
    examples: { 'which products are bought together': 'What is bought together?' },
  }),
  rule(Topic, [Topic, Things], (name, things, scope) => isIdle(things, name, scope) && name, {
    examples: { 'how satisfied are people': 'What are the answers to “job satisfaction”?' },
  }),
  rule(
    Topic,
    [Topic, 'by|per|each|every', Unit],
    (name, unit, scope) => supplied(unit === 'month' && name === 'backlog' ? name : `${name} by ${unit}`, scope),
    {
      examples: { 'created vs resolved each week': 'What is the backlog by week?' },
    },
  ),
  rule(Topic, [Topic, 'over time|trend'], (name) => name === 'backlog' && name, {
    examples: { 'backlog over time': 'What is the backlog by month?' },
  }),
  rule(
    Question,
    [
      'is|has|did',
      Topic,
      'growing|grown|grow|shrinking|shrunk|going up|going down|getting bigger|getting worse|increasing|rising|falling',
    ],
    (analysis) => analysis.startsWith('backlog') && sketch({ analysis }),
    {
      examples: { 'is the backlog growing': 'What is the backlog by month?' },
    },
  ),
  rule(
    Topic,
    [Topic, 'this month|this time|this week|this year|since last month|since last time'],
    (name) => /^(new|gone|changes)/.test(name) && name,
    {
      examples: { 'who is new this month': 'What is new?' },
    },
  ),
  rule(
    Topic,
    [Topic, Stance, Extreme],
    (name, word, { descending }, scope) =>
      supplied(`${name} ${descending === word.includes('disagree') ? 'least' : 'most'}`, scope),
    {
      examples: { 'which statement do people agree with least': 'Which statement do people agree with least?' },
    },
  ),
  rule(
    Topic,
    [Topic, 'rate|rated|score|scored|scores', Extreme],
    (name, { descending }, scope) => supplied(`${name} ${descending ? 'most' : 'least'}`, scope),
    {
      examples: { 'which statement scored highest': 'Which statement do people agree with most?' },
    },
  ),
  rule(Topic, ['answers to|responses to|results for|answers for', Column], about('answers to'), {
    examples: { 'show the answers to perks': 'What are the answers to “perks”?' },
  }),
  ...(['>', '<'] as const).map((operator) =>
    rule(
      Filter,
      [Column, operator === '>' ? 'went up|gone up|increased|rose' : 'went down|gone down|decreased|fell|dropped'],
      ({ field }, { lexicon, table }) => {
        const before = lexicon.madeFor(table).find(({ made }) => made?.earlier === lexicon.ref(field).column.name);
        return (
          before &&
          sketch({
            conditions: [
              { kind: 'against', of: { kind: 'column', field }, operator, other: columnFigure(before.field) },
            ],
          })
        );
      },
      {
        examples: {
          [`sailors whose wage went ${operator === '>' ? 'up' : 'down'}`]: `List the sailor of the rows where wage is ${operator === '>' ? 'over' : 'under'} the earlier wage`,
        },
      },
    ),
  ),
  rule(Topic, [Column, CHANGED], about('changes in'), { examples: { 'whose grade changed': 'Whose grade changed?' } }),
  rule(Topic, ['changes in|changes to|change in|changed', Column], about('changes in'), {
    examples: { 'changes in grade': 'Whose grade changed?' },
  }),
  rule(
    Topic,
    ['how much did|how much has|by how much did|how did|how has', 'total|the total|', Column, MOVED],
    about('change in total'),
    {
      examples: { 'how much did the total wage go up': 'How much did the total wage change?' },
    },
  ),
];
