import { guessed } from '../../guesses';
import { hasFewValues, isMeasure, isNumber } from '../../lexicon';
import { unitCalled, unitsOf, isAmongUnits, isTimeUnit } from '../../words/unit-words';
import { Column, Rows, Text } from '../categories';
import { NEXT, rule } from '../rule';

/** Longer ways to name a column or a table's rows. */
export const NAMES = [
  rule(Column, [Column, NEXT, 'value|values|column|field|level|levels'], (column) => column, {
    examples: { 'the average price value': 'What is the average price?' },
  }),
  rule(
    Column,
    [
      Column,
      NEXT,
      'score|scores|mark|marks|result|results|rating|ratings|index|content|amount|amounts|figure|figures|reading|readings',
    ],
    (column, { lexicon }) => isNumber(lexicon.ref(column.field)) && column,
    { examples: { 'the highest skill score': 'What is the highest skill?' } },
  ),
  rule(Column, [Column, NEXT, 'name|names'], (column, { lexicon }) => !isNumber(lexicon.ref(column.field)) && column, {
    weak: true,
    examples: { 'different region names': 'List the different regions' },
  }),
  rule(Column, [Column, NEXT, 'type|types|category|categories|group|groups|class|kind|status'], (column) => column, {
    guess: 'kind word',
    examples: { 'average salary by team type': 'What is the average salary by team?' },
  }),
  rule(Column, ['type of|types of|kind of|kinds of|category of|categories of', Column], (column) => column, {
    guess: 'kind word',
    examples: { 'average salary for each kind of team': 'What is the average salary by team?' },
  }),
  rule(Column, ['level|levels|value|values', NEXT, 'of|in|for', Column], (column) => column, {
    weak: true,
    examples: { 'the lowest level of skill': 'What is the lowest skill?' },
  }),
  rule(
    Column,
    ['number of|numbers of|no of|# of|amount of|count of', Column],
    (column, { lexicon }) => isMeasure(lexicon.ref(column.field)) && { field: column.field },
    { weak: true, examples: { 'the highest number of absences': 'What is the highest absences?' } },
  ),
  rule(
    Column,
    [Column, NEXT, 'in', NEXT, Text],
    (column, { text }, { lexicon }) => {
      const [ref, unit] = [lexicon.ref(column.field), unitCalled(text.toLowerCase())];
      if (!unit || !isNumber(ref)) return undefined;
      return unitsOf(ref).length ? isAmongUnits(unit, unitsOf(ref)) && column : guessed(column, 'unit on trust');
    },
    { examples: { 'average height in centimetres': 'What is the average height?' } },
  ),
  rule(
    Column,
    [Rows, NEXT, Column],
    ({ table, parent, plural }, column, scope) => {
      const owner = scope.lexicon.ref(column.field).table.id;
      // "Top 5 campaigns clicks" asks which campaigns they are.
      return (
        !parent &&
        !(plural && column.verb) &&
        owner === table &&
        guessed(column, plural && scope.cues?.ofTop && 'loose wording')
      );
    },
    { examples: { 'average employee age': 'What is the average age?' } },
  ),
  rule(Column, [Column, NEXT, Column], (first, second) => first.field === second.field && second, {
    weak: true,
    examples: { 'average salary (salary)': 'What is the average salary?' },
  }),
  rule(
    Rows,
    [Rows, NEXT, Rows],
    (first, second) =>
      !first.unknown &&
      !first.plural &&
      !second.unknown &&
      !second.table && { table: first.table, plural: second.plural },
    {
      examples: { 'how many employee records are there': 'How many employees are there?' },
    },
  ),
  rule(
    Column,
    [Column, NEXT, Column],
    (owner, column, { lexicon }) => {
      const [first, second] = [lexicon.ref(owner.field), lexicon.ref(column.field)];
      return (
        first !== second &&
        !owner.plural &&
        first.column.type === 'VARCHAR' &&
        (first.profile?.distinct ?? 0) > (second.profile?.distinct ?? 0) &&
        !isMeasure(second) &&
        column
      );
    },
    { guess: 'noun before a name', examples: { 'revenue by customer region': 'What is the total revenue by region?' } },
  ),
  rule(
    Column,
    [Column, NEXT, 'number|numbers|id|ids'],
    (column, { lexicon }) => {
      const { meaning } = lexicon.ref(column.field);
      return guessed(column, meaning.role !== 'identifier' && meaning.combine !== 'sum' && 'id word');
    },
    { weak: true, examples: { 'the highest absences number': 'What is the highest absences?' } },
  ),
  rule(
    Column,
    [Column, NEXT, 'count|counts'],
    (column, { lexicon }) => isMeasure(lexicon.ref(column.field)) && !hasFewValues(lexicon.ref(column.field)) && column,
    { examples: { 'the highest salary count': 'What is the highest salary?' } },
  ),
  rule(
    Column,
    [Column, NEXT, 'time|times|duration|durations|length'],
    (column, { lexicon }) =>
      isMeasure(lexicon.ref(column.field)) && unitsOf(lexicon.ref(column.field)).some(isTimeUnit) && column,
    { examples: { 'the longest commute time': 'What is the highest commute?' } },
  ),
];
