import type { Chart } from '../../catalog/chart';
import type { Cell } from '../../sql/types';
import type { Unit } from '../../text/units';

/** Which of a column's values something stands for. */
export type Match = { column: string } & ({ values: Cell[]; not?: boolean } | { from: string; to: string });

/** A position along a chart's axis: a category, a period or a number. */
export interface Place {
  label: string;
  /** A period's short name, and the longer period that it is in. */
  tick?: [string, string];
  /** Where it is on an axis that has no equal steps. */
  at?: number;
  /** A period's first day and the day after its last, in milliseconds. */
  span?: [number, number];
  match?: Match;
  isOther?: boolean;
}

export interface Series {
  name: string;
  /** A period's name where there is little room. */
  short?: string;
  /** A single figure as the engine wrote it. */
  exact?: string;
  /** The column that its values are from, unless it counts rows. */
  column?: string;
  match?: Match;
  isOther?: boolean;
  /** One for each place. Null is a gap. */
  values: (number | null)[];
  /** The places whose periods the data covers only in part. */
  partial: number[];
}

/** Series that share a scale. */
export interface Panel {
  label: string;
  unit?: Unit;
  addsUp: boolean;
  series: Series[];
}

export interface Dot {
  x: number;
  y: number;
  series: number;
  label?: string;
  matches: Match[];
}

/** All that a picture needs, reduced to as much as can be read. */
export interface Drawing {
  /** Its kind is the one to draw, where that asked for would mislead. */
  chart: Chart;
  axis: 'label' | 'period' | 'time' | 'number';
  xLabel: string;
  xUnit?: Unit;
  places: Place[];
  panels: Panel[];
  dots?: Dot[];
  /** Whatever was combined or left out. */
  notes: string[];
}

/** What a mark stands for, in a result's own columns. */
export interface Mark {
  matches: Match[];
  column?: string;
}
