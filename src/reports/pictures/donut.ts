import { arc, pie } from 'd3-shape';
import { shortNumber } from '../../text/units';
import { Canvas, LINE, type Box } from './canvas';
import { wrapped } from './text-layout';

/** A ring with its total inside, and each share written out beside or under it. */
export function drawDonut(canvas: Canvas, box: Box): number {
  const { places, panels } = canvas.drawing;
  const panel = panels[0]!;
  const series = panel.series[0]!;
  const values = series.values.map((value) => value ?? 0);
  const total = values.reduce((sum, value) => sum + value, 0);
  const radius = Math.min(110, box.width / 5);
  const [x, y] = [box.left + radius, box.top + radius + 2];
  const shareOf = (at: number) => shortNumber(values[at]! / (total || 1), { kind: 'percent' });
  for (const [at, angles] of pie().sortValues(null)(values).entries()) {
    const d = arc()({ ...angles, innerRadius: radius * 0.62, outerRadius: radius }) ?? '';
    if (values[at])
      canvas.add(
        'path',
        {
          d,
          transform: `translate(${x},${y})`,
          fill: canvas.colourOf(places[at]!, at),
          stroke: canvas.look.surface,
          'stroke-width': 1.5,
        },
        canvas.spotOf(panel, series, at, ` (${shareOf(at)})`),
      );
  }
  if (panel.addsUp)
    canvas.text(shortNumber(total, panel.unit), x, y, {
      'text-anchor': 'middle',
      'font-weight': 'bold',
      'font-size': Math.max(12, radius / 5.5),
    });
  const left = x + radius + 18;
  const entries = places.map(({ label }, at) =>
    wrapped(
      `${label}: ${shareOf(at)}${panel.addsUp ? ` (${canvas.number(values[at]!, panel.unit)})` : ''}`,
      box.left + box.width - left - 15,
      3,
    ),
  );
  let top = Math.max(box.top, y - entries.reduce((sum, lines) => sum + lines.length * LINE + 5, 0) / 2);
  for (const [at, lines] of entries.entries()) {
    canvas.add('rect', { x: left, y: top + 5, width: 10, height: 10, rx: 2, fill: canvas.colourOf(places[at]!, at) });
    canvas.text(lines, left + 15, top + 10);
    top += lines.length * LINE + 5;
  }
  return Math.max(top, y + radius + 2);
}
