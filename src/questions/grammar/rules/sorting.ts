import { columnFigure } from '../../reading';
import { Asked, Best, Column, Direction, Group, Measure, Modifier } from '../categories';
import { entries, NEXT, PAUSE, rule, type Category } from '../rule';
import { changed, merged, sketch, type Sketch } from '../sketch';
import { rankedBy } from './rankings';

/** A column or figure to sort by. */
const Key: Category<Sketch> = { name: 'key' };
const SORTED = 'sort|sorted|order|ordered|rank|ranked|arranged|in order';

const sorted = ({ figures: [by, another], conditions, groups, ofRows }: Sketch, descending?: boolean) =>
  by && !another && !groups.length && !conditions.length && sketch({ sort: { by, descending }, ofRows });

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
    { examples: { 'revenue by region, lowest first': '' } },
  ),
  rule(Key, [Measure], (measure) => measure, { examples: { 'employees sorted by age': '' } }),
  rule(Key, ['row number'], () => sketch({ figures: [{ of: { kind: 'rows' } }] }), {
    examples: { 'books sorted by row number, descending': '' },
  }),
  rule(Key, [Column], ({ field }) => sketch({ figures: [columnFigure(field)] }), {
    examples: { 'employees sorted by name': '' },
  }),
  rule(Modifier, [SORTED, NEXT, 'by|of|on', Key], (key) => sorted(key), {
    examples: { 'orders ordered by price': '' },
  }),
  rule(Modifier, [Direction, 'order|'], ({ descending }) => sketch({ sort: { descending } }), {
    examples: { 'employees sorted by age in descending order': '' },
  }),
  rule(Modifier, [SORTED, Modifier], (order) => order.sort && order, {
    examples: { 'regions, sorted alphabetically': '' },
  }),
  rule(Modifier, [Direction, 'order|', NEXT, 'by|of', Key], ({ descending }, key) => sorted(key, descending), {
    examples: { 'employees in descending order of salary': '' },
  }),
  rule(Modifier, ['by', Key, Direction, 'order|'], (key, { descending }) => sorted(key, descending), {
    weak: true,
    examples: { 'list employees by age descending': '' },
  }),
  rule(
    Asked,
    ['sort|rank|order|ranking of', NEXT, Asked, 'by', Key],
    (asked, key) => {
      const sort = sorted(key, true);
      return sort && merged(asked, sort);
    },
    { examples: { 'rank regions by revenue': '' } },
  ),
  rule(
    Modifier,
    ['keeping', Best, 'by', Key],
    (best, key) => best.rank && rankedBy(changed(best, { rank: { ...best.rank, literal: !best.rank.vague } }), key),
    { examples: { 'revenue by region, keeping the top 2 by total cost': '' } },
  ),
  rule(
    Asked,
    [Asked, PAUSE, Best],
    (asked, best) => !asked.rank && asked.groups.length > 0 && best.limit !== undefined && merged(asked, best),
    { examples: { 'revenue by region, top 2': '' } },
  ),
  rule(
    Asked,
    [Asked, 'within each', Group],
    (asked, { groups: [within, another] }) => asked.rank && !asked.subject && !another && changed(asked, { within }),
    {
      examples: { 'revenue by region and product, keeping the top 1 by total revenue within each region': '' },
    },
  ),
  rule(Modifier, [SORTED, NEXT, 'by', Direction, Key], ({ descending }, key) => sorted(key, descending), {
    examples: { 'employees ordered by descending age': '' },
  }),
];
