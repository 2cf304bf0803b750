import { scaleLinear } from 'd3-scale';
import type { Panel } from '../../analysis/charts/drawing';
import { shortNumber } from '../../text/units';
import { Canvas, inkOn, LINE, stackAt, type Box } from './canvas';
import { widthOf, wrappedApart } from './text-layout';

const NARROWEST_PANEL = 130;

/** Whether a panel's series stand one under another in each row, rather than end to end. */
const isGrouped = ({ drawing }: Canvas, { series }: Panel) =>
  !/stacked|share|diverging/.test(drawing.chart.kind) &&
  drawing.places.some((_, at) => series.filter(({ values }) => values[at] !== null).length > 1);

/** Where each of a panel's bars begins and ends, and the scale that leaves room for their values. */
function layoutOf(canvas: Canvas, panel: Panel, box: Box, shared?: number[]) {
  const { drawing } = canvas;
  const { series, unit } = panel;
  const [grouped, isShare] = [isGrouped(canvas, panel), /share|diverging/.test(drawing.chart.kind)];
  // The first half of the series lie left of zero, and a middle one on both sides.
  const leftOfZero = (at: number) =>
    drawing.chart.kind === 'diverging'
      ? series.reduce(
          (sum, { values }, i) => sum + (values[at] ?? 0) * Math.min(1, Math.max(0, series.length / 2 - i)),
          0,
        )
      : 0;
  const totals = drawing.places.map((_, at) => series.reduce((sum, { values }) => sum + (values[at] ?? 0), 0));
  const spans = drawing.places.map((_, at) =>
    grouped
      ? series.map(({ values }): [number, number] => [0, values[at] ?? 0])
      : stackAt(series, at).map(
          (ends) => ends.map((end) => (isShare ? (end - leftOfZero(at)) / (totals[at] || 1) : end)) as [number, number],
        ),
  );
  const ends = shared ?? spans.flat(2);
  const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  const labelled = grouped ? series.flatMap(({ values }) => values) : totals;
  const roomFor = (values: (number | null)[]) =>
    values.length && !isShare ? 6 + Math.max(...values.map((value) => widthOf(canvas.number(value!, unit)))) : 0;
  const [before, after] = [
    roomFor(labelled.filter((value) => value! < 0)),
    roomFor(labelled.filter((value) => value !== null && value >= 0)),
  ];
  const x = scaleLinear([low, high || Number(!low)], [box.left + before, box.left + box.width - after]);
  return { grouped, isShare, totals, spans, low, after, x };
}

function drawPanel(
  canvas: Canvas,
  panel: Panel,
  box: Box,
  rows: { middle: number }[],
  thickness: number,
  shared?: number[],
): void {
  const { drawing, look } = canvas;
  const { series, unit } = panel;
  const { grouped, isShare, totals, spans, low, after, x } = layoutOf(canvas, panel, box, shared);
  const label = (value: number, end: number, y: number) =>
    canvas.text(canvas.number(value, unit), x(end) + (value < 0 ? -4 : 4), y, {
      'text-anchor': value < 0 ? 'end' : 'start',
    });

  for (const [at, { middle }] of rows.entries()) {
    for (const [i, one] of series.entries()) {
      const value = one.values[at] ?? null;
      if (value === null) continue;
      const [from, to] = spans[at]![i]!;
      const y = grouped ? middle + (i - (series.length - 1) / 2) * (thickness + 1) : middle;
      const single = drawing.places[at]!.isOther ? look.other : value < 0 ? look.negative : look.series[0]!;
      const fill = series.length > 1 ? canvas.colourOf(one, i) : single;
      const width = Math.max(1, Math.abs(x(to) - x(from)) - Number(!grouped && series.length > 1));
      const share = isShare ? shortNumber(to - from, { kind: 'percent' }, {}, 2) : '';
      canvas.add(
        'rect',
        {
          x: Math.min(x(from), x(to)),
          y: y - thickness / 2,
          width,
          height: thickness,
          fill,
          opacity: one.partial.includes(at) ? 0.45 : undefined,
        },
        canvas.spotOf(panel, one, at, share && ` (${share})`),
      );
      const inside = share || canvas.number(value, unit);
      if (grouped) label(value, to, y);
      else if (series.length > 1 && (isShare || value !== totals[at]) && widthOf(inside, 11) + 8 < width)
        canvas.text(inside, (x(from) + x(to)) / 2, y, { 'text-anchor': 'middle', 'font-size': 11, fill: inkOn(fill) });
    }
    const total = totals[at]!;
    if (series.every(({ values }) => values[at] === null))
      canvas.text('–', x(0) + (after ? 4 : -12), middle, { fill: look.muted });
    else if (!grouped && !isShare) label(total, (total < 0 ? Math.min : Math.max)(...spans[at]!.flat()), middle);
  }
  // A scale's middle answer lies across zero, with its label.
  if (low < 0 && !(isShare && series.length % 2))
    canvas.rule(x(0), rows[0]!.middle - thickness, x(0), rows.at(-1)!.middle + thickness, true);
}

/** Bars that run across, with their labels at the left and their values at the ends. Returns where they end. */
export function drawBars(canvas: Canvas, panels: Panel[], box: Box, shared?: number[]): number {
  const { drawing, size } = canvas;
  const labels = drawing.places.map(({ label }) => label);
  const labelWidth = Math.min(Math.max(...labels.map((label) => widthOf(label))) + 1, box.width * 0.38, 260);
  const across = Math.max(1, Math.min(4, Math.floor((box.width - labelWidth) / NARROWEST_PANEL)));
  if (panels.length > across) {
    const count = Math.ceil(panels.length / Math.ceil(panels.length / across));
    return drawBars(
      canvas,
      panels.slice(count),
      { ...box, top: drawBars(canvas, panels.slice(0, count), box, shared) + 12 },
      shared,
    );
  }
  const isNamed = drawing.panels.length > 1 || shared !== undefined;
  const width = (box.width - labelWidth - 8 + 14) / panels.length;
  const boxes = panels.map((_, i) => ({
    left: box.left + labelWidth + 8 + i * width,
    width: width - 14,
    top: box.top,
  }));
  const hasOneLegend = panels.length === 1 || Boolean(drawing.chart.series);
  const start = hasOneLegend && panels[0]!.series.length > 1 ? canvas.legend(panels[0]!.series, box) : box.top;
  let top = Math.max(
    ...panels.map((panel, i) =>
      canvas.heading(panel, { ...boxes[i]!, top: start }, isNamed, !hasOneLegend && panel.series.length > 1),
    ),
  );

  const slots = Math.max(...panels.map((panel) => (isGrouped(canvas, panel) ? panel.series.length : 1)));
  const thickness = slots > 1 ? 13 : Math.max(16, Math.min(26, size.height / labels.length - 12));
  const rows = wrappedApart(labels, labelWidth, 5).map((lines) => {
    const height = Math.max(slots * (thickness + 1), lines.length * LINE) + (slots > 1 ? 9 : 6);
    const middle = (top += height) - height / 2;
    canvas.text(lines, box.left + labelWidth, middle - ((lines.length - 1) * LINE) / 2, { 'text-anchor': 'end' });
    return { middle };
  });
  panels.forEach((panel, i) => drawPanel(canvas, panel, boxes[i]!, rows, thickness, shared));
  return top;
}
