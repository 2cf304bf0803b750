import type { Outcome } from '../../guesses';
import { Asked, Filter, FollowUp, Modifier, Question, type Category } from '../categories';
import { rule } from '../rule';
import { changed, merged, sketch, type Sketch } from '../sketch';

/** How a total moved, with when and by what to split it. */
const Moved: Category<Sketch> = { name: 'moved' };
const WHY = 'why|how come|what is behind|what explains|what drove|explain|explain why|what caused';
const MOVED =
  `change|changed|changing|increase|increased|decrease|decreased|drop|dropped|fall|fell|fallen|rise|rose|risen|grow|grew|grown
|go up|go down|gone up|gone down|went up|went down|decline|declined|so high|so low|so much|higher|lower|more|less|up|down|different
|spike|spiked|jump|jumped|dip|dipped`.replaceAll('\n', '');

/** "Lower in March than in February" has two periods. */
function thanBefore(moved: Sketch, { conditions: [other] }: Sketch): Outcome<Sketch> {
  const [own, ...rest] = moved.conditions;
  if (own?.kind !== 'periods' || other?.kind !== 'periods' || own.field !== other.field) return undefined;
  return changed(moved, { conditions: [{ ...own, periods: [...other.periods, ...own.periods] }, ...rest] });
}

/** Why a total changed. */
export const CHANGES = [
  rule(Moved, [MOVED], () => sketch({ why: true }), {
    examples: { 'why did revenue change': 'What is the total revenue by month?' },
  }),
  rule(Moved, [Moved, Modifier], merged, {
    examples: {
      'why did revenue change from January to March, by region':
        'Why did the total revenue change from January 2025 to March 2025 by region?',
    },
  }),
  rule(Moved, [Moved, 'than|compared to|compared with', Filter], thanBefore, {
    examples: {
      'why was revenue lower in March than in February':
        'Why did the total revenue change from February 2025 to March 2025?',
    },
  }),
  rule(Question, [WHY, Asked, Moved], merged, {
    examples: { 'why did revenue fall in March': 'What is the total revenue by month in March 2025?' },
  }),
  rule(Question, [WHY, Moved, 'in', Asked], (moved, asked) => merged(asked, moved), {
    examples: { 'what caused the drop in revenue in March': 'What is the total revenue by month in March 2025?' },
  }),
  rule(FollowUp, ['why|and why|but why|so why', Moved], (change) => ({ change }), {
    examples: { 'revenue by month → why did it fall in March': 'What is the total revenue by month in March 2025?' },
  }),
  rule(FollowUp, ['why|and why|but why|so why'], () => ({ change: sketch({ why: true }) }), {
    examples: { 'revenue by month → why': 'What is the total revenue by month?' },
  }),
];
