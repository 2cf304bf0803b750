import type { Rule } from './rule';
import { AMOUNTS } from './rules/amounts';
import { CALCULATIONS } from './rules/calculations';
import { CHANGES } from './rules/changes';
import { COMPARISONS } from './rules/comparisons';
import { COUNTS } from './rules/counts';
import { EACH_AMOUNT } from './rules/each-amount';
import { FIGURES } from './rules/figures';
import { FILTERS } from './rules/filters';
import { FOLLOW_UPS } from './rules/follow-ups';
import { GROUPS } from './rules/groups';
import { LINKS } from './rules/links';
import { MORE_OR_LESS } from './rules/more-or-less';
import { NAMES } from './rules/names';
import { NUMBER_FILTERS } from './rules/number-filters';
import { PERIODS } from './rules/periods';
import { PICTURES } from './rules/pictures';
import { PRESENCE_FILTERS } from './rules/presence-filters';
import { QUESTIONS } from './rules/questions';
import { RANKED_THINGS } from './rules/ranked-things';
import { RANKINGS } from './rules/rankings';
import { SHOWN } from './rules/shown';
import { SORTING } from './rules/sorting';
import { STANCES } from './rules/stances';
import { TEXT_FILTERS } from './rules/text-filters';
import { THINGS } from './rules/things';
import { TIME_TAKEN } from './rules/time-taken';
import { TOPICS } from './rules/topics';
import { VALUE_FILTERS } from './rules/value-filters';
import { YES_OR_NO } from './rules/yes-or-no';

export const GRAMMAR: Rule[] = [
  ...AMOUNTS,
  ...CALCULATIONS,
  ...CHANGES,
  ...COMPARISONS,
  ...COUNTS,
  ...FIGURES,
  ...FILTERS,
  ...FOLLOW_UPS,
  ...GROUPS,
  ...LINKS,
  ...MORE_OR_LESS,
  ...NAMES,
  ...NUMBER_FILTERS,
  ...PERIODS,
  ...PICTURES,
  ...PRESENCE_FILTERS,
  ...QUESTIONS,
  ...RANKED_THINGS,
  ...RANKINGS,
  ...SHOWN,
  ...SORTING,
  ...STANCES,
  ...TEXT_FILTERS,
  ...THINGS,
  ...TIME_TAKEN,
  ...TOPICS,
  ...VALUE_FILTERS,
  ...YES_OR_NO,
  ...EACH_AMOUNT,
];

/** Every phrase that some rule spells out. */
export const GRAMMAR_PHRASES = [
  ...new Set(
    GRAMMAR.flatMap(({ pattern }) => pattern.flatMap((part) => (typeof part === 'string' ? part.split('|') : []))),
  ),
].filter(Boolean);
