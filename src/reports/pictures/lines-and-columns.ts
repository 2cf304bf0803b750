import { area, line } from 'd3-shape';
import type { Panel } from '../../analysis/charts/drawing';
import { placeAxis, valueAxis } from './axes';
import { Canvas, stackAt, type Box } from './canvas';
import { widthOf, wrapped } from './text-layout';

interface Plot {
  canvas: Canvas;
  panel: Panel;
  xs: number[];
  band: number;
  y(value: number): number;
}

function drawColumns({ canvas, panel, xs, band, y }: Plot): void {
  const { series, unit } = panel;
  const isHistogram = canvas.drawing.chart.kind === 'histogram';
  const width = Math.max(
    1,
    Math.min(isHistogram ? Infinity : 64, (isHistogram ? band - 1 : band * 0.78) / series.length),
  );
  const fits = series.every(({ values }) =>
    values.every((value) => widthOf(canvas.number(value ?? 0, unit), 11) <= (series.length > 1 ? width : band) - 2),
  );
  for (const [at, middle] of xs.entries())
    for (const [i, one] of series.entries()) {
      const value = one.values[at] ?? null;
      if (value === null || (isHistogram && !value)) continue;
      const x = middle + (i - series.length / 2) * width;
      const single = canvas.drawing.places[at]!.isOther
        ? canvas.look.other
        : value < 0
          ? canvas.look.negative
          : canvas.look.series[0];
      const fill = series.length > 1 ? canvas.colourOf(one, i) : single;
      const partial = one.partial.includes(at) ? { 'fill-opacity': 0.3, stroke: fill, 'stroke-dasharray': '3 2' } : {};
      canvas.add(
        'rect',
        { x, y: y(Math.max(0, value)), width, height: Math.max(1, Math.abs(y(value) - y(0))), fill, ...partial },
        canvas.spotOf(panel, one, at),
      );
      if (fits)
        canvas.text(canvas.number(value, unit), x + width / 2, y(Math.max(0, value)) - 8, {
          'text-anchor': 'middle',
          'font-size': 11,
        });
    }
}

function drawLines({ canvas, panel, xs, y }: Plot, isArea: boolean): void {
  const places = [...xs.keys()];
  const stacks = places.map((at) =>
    isArea ? stackAt(panel.series, at) : panel.series.map(({ values }): [number, number] => [0, values[at] ?? 0]),
  );
  for (const [i, one] of panel.series.entries()) {
    const colour = canvas.colourOf(one, i);
    const has = (at: number) => (one.values[at] ?? null) !== null;
    const isWhole = (at: number) => has(at) && !one.partial.includes(at);
    const top = (at: number) => y(stacks[at]![i]![1]);
    const path = line<number>((at) => xs[at]!, top).digits(1);
    const band = area<number>(
      (at) => xs[at]!,
      (at) => y(stacks[at]![i]![0]),
      top,
    ).digits(1);
    const stroke = { fill: 'none', stroke: colour, 'stroke-width': 2, 'stroke-linejoin': 'round' };
    const inStack = (at: number) => panel.series.some(({ values }) => values[at] !== null) && !one.partial.includes(at);
    if (isArea)
      canvas.add('path', {
        d: band.defined(inStack)(places) ?? '',
        fill: colour,
        opacity: panel.series.length > 1 ? 0.7 : 0.25,
      });
    canvas.add('path', { d: path.defined(isWhole)(places) ?? '', ...stroke });
    for (const at of one.partial) {
      const near = [at - 1, at, at + 1].filter(has);
      canvas.add('path', { d: path.defined(has)(near) ?? '', ...stroke, 'stroke-dasharray': '3 4' });
      if (isArea) canvas.add('path', { d: band.defined(has)(near) ?? '', fill: colour, opacity: 0.12 });
    }
    for (const at of places.filter(has)) {
      const isSeen =
        !isWhole(at) ||
        (!has(at - 1) && !has(at + 1)) ||
        (xs.length <= 24 && (xs[1] ?? Infinity) - xs[0]! > 16 && !isArea && panel.series.length < 4);
      if (isSeen || !(canvas.size.standalone && xs.length > 120))
        canvas.add(
          'circle',
          {
            cx: xs[at],
            cy: top(at),
            r: isSeen ? 3 : 4,
            fill: isWhole(at) ? colour : canvas.look.surface,
            stroke: colour,
            opacity: isSeen ? undefined : 0,
          },
          canvas.spotOf(panel, one, at),
        );
    }
  }
}

/** One panel of lines, areas or columns. Returns where it ends. */
export function drawAlongAxis(canvas: Canvas, panel: Panel, box: Box, height: number, shared?: number[]): number {
  const { chart, places, xLabel, axis, panels } = canvas.drawing;
  const hasColumns = chart.kind === 'column' || chart.kind === 'histogram';
  const top =
    canvas.heading(
      panel,
      box,
      panels.length > 1 || shared !== undefined || chart.kind === 'histogram',
      panel.series.length > 1 &&
        (!chart.series || panel === panels[0] || panel.series.length !== panels[0]!.series.length),
    ) + (hasColumns ? 8 : 0);
  const values =
    shared ??
    (chart.kind === 'area'
      ? places.flatMap((_, at) => stackAt(panel.series, at).flat())
      : panel.series.flatMap((one) => one.values.filter((value) => value !== null)));
  if (!values.length) return top;
  // A rate or a price that moves a little would be a flat line above zero. A total is always drawn from it.
  const fromZero =
    hasColumns || chart.kind === 'area' || panel.addsUp || Math.min(...values) < Math.max(...values) * 0.6;
  const { y, left } = valueAxis(canvas, values, panel.unit, { ...box, top }, height, fromZero);
  const { write, ...along } = placeAxis(canvas, left, box, hasColumns);
  if (hasColumns) drawColumns({ canvas, panel, y, ...along });
  else drawLines({ canvas, panel, y, ...along }, chart.kind === 'area');
  const bottom = write(top + height);
  if (axis !== 'number' && chart.kind !== 'histogram') return bottom;
  canvas.text(wrapped(xLabel, box.width - 60, 1), (left + box.left + box.width) / 2, bottom + 8, {
    'text-anchor': 'middle',
    fill: canvas.look.muted,
  });
  return bottom + 18;
}
