import { columnFigure } from '../../reading';
import { Asked, Best, Column, Direction, Group, Measure, Modifier, type Category } from '../categories';
import { entries, NEXT, PAUSE, rule } from '../rule';
import { changed, merged, sketch, type Sketch } from '../sketch';
import { rankedBy } from './rankings';

/** A column or figure to sort by. */
const Key: Category<Sketch> = { name: 'key' };
const SORTED = 'sort|sorted|order|ordered|rank|ranked|arranged|in order';

const sorted = ({ figures: [by, another], conditions, groups, ofRows }: Sketch, descending?: boolean): Sketch | false =>
  by !== undefined && !another && !groups.length && !conditions.length && sketch({ sort: { by, descending }, ofRows });

/** The order of an answer's rows. */
export const SORTING = [
  ...entries(
    Direction,
    [
      [
        'descending|decreasing|desc|high to low|highest to lowest|highest to the lowest|largest to smallest|highest first|largest first|biggest first|most to least|reverse alphabetical|newest first|latest first',
        { descending: true },
      ],
      [
        'ascending|increasing|asc|low to high|lowest to highest|lowest to the highest|smallest to largest|lowest first|smallest first|alphabetical|alphabetically|lexicographical|ascending alphabetical|earliest first',
        { descending: false },
      ],
    ],
    {
      examples: {
        'revenue by region, lowest first':
          'What is the total revenue by region, sorted by total revenue, lowest first?',
      },
    },
  ),
  rule(Key, [Measure], (measure) => measure, {
    examples: {
      'regions sorted by total revenue': 'What is the total revenue by region, sorted by total revenue, highest first?',
    },
  }),
  rule(Key, ['row number'], () => sketch({ figures: [{ of: { kind: 'rows' } }] }), {
    examples: { 'books sorted by row number, descending': 'List the books, sorted by row number, highest first' },
  }),
  rule(Key, [Column], ({ field }) => sketch({ figures: [columnFigure(field)] }), {
    examples: { 'employees sorted by name': 'List the employees, sorted by name' },
  }),
  rule(Modifier, [SORTED, NEXT, 'by|of|on', Key], (key) => sorted(key), {
    examples: { 'orders ordered by price': 'List the orders, sorted by price' },
  }),
  rule(Modifier, [Direction, 'order|'], ({ descending }) => sketch({ sort: { descending } }), {
    examples: {
      'cost by product, ascending': 'What is the total cost by product, sorted by total cost, lowest first?',
    },
  }),
  rule(Modifier, [SORTED, Modifier], (order) => order.sort && order, {
    examples: { 'regions, sorted alphabetically': 'List the different regions, sorted by region' },
  }),
  rule(Modifier, [Direction, 'order|', NEXT, 'by|of', Key], ({ descending }, key) => sorted(key, descending), {
    examples: { 'employees in descending order of salary': 'List the employees, sorted by salary, highest first' },
  }),
  rule(Modifier, ['by', Key, Direction, 'order|'], (key, { descending }) => sorted(key, descending), {
    weak: true,
    examples: { 'list employees by age descending': 'List the employees, sorted by age, highest first' },
  }),
  rule(
    Asked,
    ['sort|rank|order|ranking of', NEXT, Asked, 'by', Key],
    (asked, key) => {
      const sort = sorted(key, true);
      return sort && merged(asked, sort);
    },
    {
      examples: {
        'rank regions by revenue': 'What is the total revenue by region, sorted by total revenue, highest first?',
      },
    },
  ),
  rule(
    Modifier,
    ['keeping', Best, 'by', Key],
    (best, key) => best.rank && rankedBy(changed(best, { rank: { ...best.rank, literal: !best.rank.vague } }), key),
    {
      examples: {
        'total revenue by region, keeping the top 2 by total cost':
          'What is the total revenue by region, keeping the 2 highest by total cost?',
      },
    },
  ),
  rule(
    Asked,
    [Asked, PAUSE, Best],
    (asked, best) => !asked.rank && asked.groups.length > 0 && best.limit !== undefined && merged(asked, best),
    { examples: { 'revenue by region, top 2': 'Which 2 regions have the highest total revenue?' } },
  ),
  rule(
    Asked,
    [Asked, 'within each', Group],
    (asked, { groups: [within, another] }) =>
      asked.rank &&
      within &&
      !another &&
      changed(asked, asked.subject ? { groups: [within], forEach: true } : { within }),
    {
      examples: {
        'revenue by region and product, keeping the top 1 by total revenue within each region':
          'Which product has the highest total revenue in each region?',
      },
    },
  ),
  rule(Modifier, [SORTED, NEXT, 'by', Direction, Key], ({ descending }, key) => sorted(key, descending), {
    examples: { 'employees ordered by descending age': 'List the employees, sorted by age, highest first' },
  }),
];
