import { chance } from './chance';

const SATISFACTION = ['Very dissatisfied', 'Dissatisfied', 'Neutral', 'Satisfied', 'Very satisfied'];
const AGREEMENT = ['Strongly disagree', 'Disagree', 'Neutral', 'Agree', 'Strongly agree'];
/** Each with how much happier than the rest its members are. */
const BRANCHES = [
  ['Harbour', 0.4],
  ['Old Town', 0],
  ['Northfield', -0.6],
] as const;
const STATEMENTS = [
  ['The staff are helpful', 0.7],
  ['The changing rooms are clean', -0.5],
  ['Classes are easy to book', -0.1],
  ['It is good value for money', 0.1],
] as const;
const FACILITIES = [
  ['Gym', 0.7],
  ['Pool', 0.5],
  ['Classes', 0.4],
  ['Sauna', 0.2],
  ['Café', 0.3],
] as const;
const COMMENTS = [
  'The car park is always full after five',
  'I often have to leave the car two streets away',
  'Parking should be free for members',
  'The showers were cold again this week',
  'There is hair in the drains and the floor is never mopped',
  'The changing rooms need cleaning more often',
  'Yoga is booked up within minutes of going online',
  'The app logs me out whenever I try to reserve a class',
  'Please run more classes early in the morning',
  'The people at the front desk are lovely',
  'My instructor remembers everyone by name',
  'The monthly fee has gone up twice in a year',
  'It is too expensive now that towels cost extra',
  'Two of the treadmills have been broken since spring',
  'We need more weights, as there is a queue every evening',
  'The pool is warm and never crowded at lunchtime',
];

/** A leisure centre's survey of its members. */
export function sampleSurvey(): (string | number | null)[][] {
  const { random, skewed } = chance(4_711);
  const level = (mood: number, top = 4) => Math.max(0, Math.min(top, Math.round(mood + (random() - 0.5) * 2.4)));
  const answers = Array.from({ length: 180 }, () => {
    const [branch, lift] = skewed(BRANCHES, 1.2);
    const mood = 2.5 + lift + (random() - 0.5) * 2;
    return [
      branch,
      SATISFACTION[level(mood + 0.2)] ?? null,
      ...STATEMENTS.map(([, lean]) => (random() < 0.04 ? null : (AGREEMENT[level(mood + lean)] ?? null))),
      FACILITIES.flatMap(([name, share]) => (random() < share ? name : [])).join(';') || null,
      level(mood * 1.8 + 3.6, 10),
      random() < 0.4 ? `${skewed(COMMENTS)}${skewed(['', '.', '!', '. Thanks.', ', as I have said before.'])}` : null,
    ];
  });
  const headings = [
    'Which branch do you use?',
    'How satisfied are you overall?',
    ...STATEMENTS.map(([statement]) => statement),
    'Which facilities do you use?',
    'How likely are you to recommend us?',
    'Any other comments?',
  ];
  return [headings, ...answers];
}
