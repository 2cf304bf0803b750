import { scaleLinear } from 'd3-scale';
import { spokenNumber } from '../../text/units';
import { numberTicks, valueAxis } from './axes';
import { Canvas, type Box } from './canvas';
import { wrapped } from './text-layout';

export function drawScatter(canvas: Canvas, box: Box, height: number): number {
  const { dots = [], panels, xLabel, xUnit } = canvas.drawing;
  const panel = panels[0]!;
  const top = canvas.heading(panel, box, true);
  const { y, left } = valueAxis(
    canvas,
    dots.map((dot) => dot.y),
    panel.unit,
    { ...box, top },
    height,
    false,
  );
  const x = scaleLinear([dots[0]!.x, dots.at(-1)!.x], [left + 6, box.left + box.width - 6]).nice();
  for (const dot of dots) {
    const series = panel.series[dot.series]!;
    const lines = [
      dot.label,
      series.name,
      `${xLabel}: ${spokenNumber(dot.x, xUnit)}`,
      `${panel.label}: ${spokenNumber(dot.y, panel.unit)}`,
    ];
    const spot = {
      text: lines.filter(Boolean).join('\n'),
      mark: dot.matches.length ? { matches: dot.matches } : undefined,
    };
    canvas.add(
      'circle',
      {
        cx: x(dot.x),
        cy: y(dot.y),
        r: dots.length > 400 ? 2 : 3.5,
        fill: canvas.colourOf(series, dot.series),
        'fill-opacity': 0.65,
      },
      spot,
    );
  }
  const bottom = numberTicks(canvas, x, box, top + height);
  canvas.text(wrapped(xLabel, box.width - 60, 1), (left + box.left + box.width) / 2, bottom + 8, {
    'text-anchor': 'middle',
    fill: canvas.look.muted,
  });
  return bottom + 18;
}
