import { Best, FollowUp, Modifier, type Category } from '../categories';
import { rule } from '../rule';
import { merged, type Sketch } from '../sketch';

const Changes: Category<Sketch> = { name: 'changes' };

/** Fragments that change the question before them. In an example, that one stands before the arrow. */
export const FOLLOW_UPS = [
  rule(Changes, [Modifier], (modifier) => modifier, {
    examples: { 'total revenue → by region': 'What is the total revenue by region?' },
  }),
  rule(Changes, [Best], (best) => best.limit !== undefined && !best.rank?.by && best, {
    examples: { 'revenue by region → just the top 2': 'Which 2 regions have the highest total revenue?' },
  }),
  rule(Changes, [Changes, Modifier], merged, {
    examples: { 'total revenue → by region in March': 'What is the total revenue by region in March 2025?' },
  }),
  rule(FollowUp, [Changes], (change) => ({ change }), {
    examples: { 'revenue by region → only March': 'What is the total revenue by region in March 2025?' },
  }),
  rule(FollowUp, ['now|but|what about|how about|show|now show|and now', Changes], (change) => ({ change }), {
    examples: { 'revenue in March → what about February': 'What is the total revenue in February 2025?' },
  }),
  rule(FollowUp, ['and|also|and also', Changes], (change) => ({ change, adds: true }), {
    examples: { 'revenue by region → and by product': 'What is the total revenue by region and product?' },
  }),
  rule(FollowUp, [FollowUp, 'too|as well'], ({ change }) => ({ change, adds: true }), {
    examples: { 'revenue by region → by product too': 'What is the total revenue by region and product?' },
  }),
  rule(FollowUp, [FollowUp, 'instead'], ({ change }) => ({ change }), {
    examples: { 'revenue by region → by product instead': 'What is the total revenue by product?' },
  }),
];
