import type {
  Aggregate,
  Condition,
  ConditionOf,
  Field,
  Grouping,
  Operator,
  Period,
  Quantity,
  TimeUnit,
  Verdict,
} from '../reading';
import type { Rank, Sketch } from './sketch';

const category = <T>(name: string): Category<T> => ({ name });

/** A number as it was typed. */
export interface Typed {
  value: string;
  unit?: string;
  percent?: boolean;
  /** Whether it has a currency's sign. */
  money?: boolean;
  /** "Second", "10th": a place in a ranking. */
  ordinal?: boolean;
  /** What it was before "k" or "million" multiplied it. */
  unscaled?: string;
}

export type Test = [operator: Operator, number: Typed];

// Mentions: the data gives these their words.
/** With `verb`, a date was called by what happened on it: "hired" for Hire Date. */
export const Column = category<{ field: Field; plural?: boolean; verb?: boolean }>('column');
/** With no table, the rows of whichever the question is about. */
export const Rows = category<{ table?: string; parent?: Field; plural?: boolean; unknown?: boolean }>('rows');
export const Value = category<{ test: ConditionOf<'values' | 'text'>; plural?: boolean }>('value');
/** A value such as "No", "Other" or "3", which means little without its column. */
export const Code = category<{ test: ConditionOf<'values'> }>('code');
/** Any word, or anything in quotation marks, as text. */
export const Text = category<{ text: string; quoted?: boolean }>('text');
/** What free text may be about, in the user's own words. */
export const Subject = category<{ texts: string[] }>('subject');
export const Num = category<Typed>('number');
export const When = category<Period>('period');
/** "Older", "cheaper": more or less of an amount. */
export const Comparative = category<{ operator: Operator; of?: Quantity }>('comparative');

/** A verb of selling, in a table that says how many units each row is for. */
export const Sold = category<{ field: Field }>('sold');

// Small phrases.
export const Amount = category<Quantity>('amount');
/** With `literal`, an end is that of the numbers, even for places in a ranking. */
export const Summary = category<{ aggregates: Aggregate[]; literal?: boolean }>('summary');
export const Extreme = category<Rank>('extreme');
export const Sign = category<Operator>('sign');
/** Of how many rows something is claimed. */
export const Quantifier = category<Exclude<Verdict['kind'], 'compare'>>('quantifier');
export const Comparison = category<{ tests: Test[] }>('comparison');
export const Unit = category<TimeUnit>('unit of time');
export const Periods = category<{ periods: Period[]; sides?: boolean }>('periods');
/** Values of one column, with whether they were listed with "and". */
export const Values = category<{ test: ConditionOf<'values' | 'text'>; sides?: boolean }>('values');
export const Texts = category<{ texts: string[]; quoted?: boolean }>('texts');
/** A condition that can stand before a noun: "returned", "remote", "2025". */
export const Adjective = category<Sketch>('adjective');
export const Group = category<{ groups: Grouping[]; conditions: Condition[] }>('group');
export const Direction = category<{ descending: boolean }>('direction');

// Large phrases, each a sketch of part of the question.
/** Says which rows or groups count. */
export const Filter = category<Sketch>('filter');
/** Filters joined by "and". */
export const Filters = category<Sketch>('filters');
/** A noun phrase: "the 3 oldest customers in France". */
export const Things = category<Sketch>('things');
/** One figure: "total revenue", "number of open tickets". */
export const Measure = category<Sketch>('measure');
/** A ranking that can stand before a noun: "oldest", "top 5", "most common". */
export const Best = category<Sketch>('best');
/** Any ranking: also "the highest average price", "the most orders". */
export const Ranking = category<Sketch>('ranking');
/** The columns and figures that are asked for, before anything is said of them. */
export const Shown = category<Sketch>('shown');
export const Picture = category<Sketch>('picture');
/** Can be added to any question: a filter, a grouping, an order, a picture. */
export const Modifier = category<Sketch>('modifier');
/** All that is asked for, without the opening words. */
export const Asked = category<Sketch>('asked');
/** A yes-or-no question, without its first word. */
export const Claim = category<Sketch>('claim');
export const Question = category<Sketch>('question');
/** Changes the question before it: "only 2025", "by region instead". */
export const FollowUp = category<{ change: Sketch; adds?: boolean }>('follow-up');

// Mentions that a table's shape gives.
/** The name of a whole question. */
export const Topic = category<string>('topic');
/** "To resolve": the time from the start to some end, in its usual unit and in each. `isVerb` is for "resolves". */
export const Span = category<{ usual: Field; day: Field; hour: Field; minute: Field; isVerb?: boolean }>('span');
/** A word for one side of a scale, or one of its levels. */
export const Stance = category<string>('stance');

/** A kind of phrase, whose meaning is a T. */
export interface Category<T> {
  name: string;
  /** Never set. It only carries the type. */
  meaning?: T;
}
