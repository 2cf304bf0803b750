import type { NumberFormat } from '../text/units';

export const CHART_KINDS = [
  'number',
  'bar',
  'column',
  'stacked',
  'share',
  'diverging',
  'line',
  'area',
  'donut',
  'heatmap',
  'multiples',
  'pivot',
  'scatter',
  'histogram',
] as const;

/** All that a chart is: a kind, some column names, and any words and formats that the user chose. */
export interface Chart {
  kind: (typeof CHART_KINDS)[number];
  x?: string;
  y: string[];
  series?: string;
  title?: string;
  format?: NumberFormat;
}
