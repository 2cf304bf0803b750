import { scaleLinear } from 'd3-scale';
import type { Panel } from '../../analysis/charts/drawing';
import { Canvas, inkOn, LINE, type Box } from './canvas';
import { widthOf, wrapped, wrappedApart } from './text-layout';

const hex = (colour: string) =>
  `#${colour
    .match(/\d+/g)!
    .map((part) => Number(part).toString(16).padStart(2, '0'))
    .join('')}`;

/** A row for each place and a column for each series, darker where the value is larger. */
export function drawHeatMap(canvas: Canvas, panel: Panel, box: Box): number {
  const {
    drawing: { places, panels },
    look,
  } = canvas;
  const values = panel.series.flatMap((one) => one.values).filter((value) => value !== null);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const pale = scaleLinear([0, 1], [look.surface, look.series[0]!])(0.1);
  const colour =
    low < 0
      ? scaleLinear([-Math.max(-low, high), 0, Math.max(-low, high)], [look.negative, look.grid, look.series[0]!])
      : scaleLinear([low, high], [pale, look.series[0]!]);
  const labelWidth = Math.min(Math.max(...places.map(({ label }) => widthOf(label))) + 1, box.width * 0.3);
  const left = box.left + labelWidth + 8;
  const width = Math.min(110, (box.left + box.width - left) / panel.series.length);
  const names = panel.series.map(({ name, short = name }) => short);
  const isUpright = names.every((name) => name.split(' ').every((word) => widthOf(word, 11) < width - 2));
  const heads = names.map((name) => wrapped(name, isUpright ? width - 2 : 110, isUpright ? 3 : 1, 11));
  let top =
    canvas.heading(panel, box, panels.length > 1, false) +
    (isUpright
      ? Math.max(...heads.map(({ length }) => length)) * LINE
      : Math.max(...heads.map(([name]) => widthOf(name!, 11)))) +
    6;
  for (const [i, lines] of heads.entries()) {
    const x = left + (i + 0.5) * width;
    if (isUpright) canvas.text(lines, x, top + 4 - lines.length * LINE, { 'text-anchor': 'middle', 'font-size': 11 });
    else if (width >= 11 || i % 2 === 0)
      canvas.text(lines, 0, 0, { transform: `translate(${x.toFixed(1)},${top - 4}) rotate(-90)`, 'font-size': 11 });
  }
  const hasRoom = values.every((value) => widthOf(canvas.number(value, panel.unit), 11) < width - 4);
  for (const [at, lines] of wrappedApart(
    places.map(({ label }) => label),
    labelWidth,
    2,
  ).entries()) {
    const height = Math.max(26, lines.length * LINE + 2);
    canvas.text(lines, left - 8, top + height / 2 - ((lines.length - 1) * LINE) / 2, { 'text-anchor': 'end' });
    for (const [i, one] of panel.series.entries()) {
      const value = one.values[at] ?? null;
      if (value === null) continue;
      canvas.add(
        'rect',
        { x: left + i * width, y: top, width: width - 1, height: height - 1, fill: colour(value) },
        canvas.spotOf(panel, one, at),
      );
      if (hasRoom)
        canvas.text(canvas.number(value, panel.unit), left + (i + 0.5) * width, top + height / 2, {
          'text-anchor': 'middle',
          'font-size': 11,
          fill: inkOn(hex(colour(value))),
        });
    }
    top += height;
  }
  const [from, to] = [low, high].map((value) => canvas.number(value, panel.unit)) as [string, string];
  const start = box.left + widthOf(from, 11) + 6;
  for (let step = 0; step < 8; step++)
    canvas.add('rect', {
      x: start + step * 12,
      y: top + 9,
      width: 12,
      height: 9,
      fill: colour(low + ((high - low) * step) / 7),
    });
  canvas.text(from, box.left, top + 13, { 'font-size': 11, fill: look.muted });
  canvas.text(to, start + 102, top + 13, { 'font-size': 11, fill: look.muted });
  return top + 24;
}
