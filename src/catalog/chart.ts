export const CHART_KINDS = ['number', 'bar', 'stacked', 'line', 'scatter', 'histogram'] as const;

/** All that a chart is: a kind and some column names. */
export interface Chart {
  kind: (typeof CHART_KINDS)[number];
  x?: string;
  y: string[];
  series?: string;
}
