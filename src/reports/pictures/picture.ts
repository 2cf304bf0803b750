import type { Drawing, Panel } from '../../analysis/charts/drawing';
import type { Chart } from '../../catalog/chart';
import { inWords, listed, midSentence } from '../../text/wording';
import { drawBars } from './bars';
import { Canvas, LINE, type Box, type Size, type Spot } from './canvas';
import { drawDonut } from './donut';
import { headlinesHtml, pivotHtml } from './figures';
import { drawHeatMap } from './heat-map';
import { drawAlongAxis } from './lines-and-columns';
import { tag, textTag } from './markup';
import { drawScatter } from './scatter';
import { FONT, wrapped } from './text-layout';

const PADDING = 14;

/** Small plots of each series on one scale, in a grid. */
function drawMultiples(canvas: Canvas, panel: Panel, box: Box): number {
  const shared = panel.series.flatMap(({ values }) => values.filter((value) => value !== null));
  const panels = panel.series.map((one) => ({
    ...panel,
    label: one.name + (canvas.drawing.panels.length > 1 && one.match ? `: ${panel.label}` : ''),
    series: [{ ...one, isOther: false }],
  }));
  if (canvas.drawing.axis === 'label') return drawBars(canvas, panels, box, shared);
  const rows = Math.ceil(panels.length / Math.max(1, Math.min(4, Math.floor(box.width / 165))));
  const across = Math.ceil(panels.length / rows);
  const width = (box.width + 14) / across;
  let top = box.top;
  for (let start = 0; start < panels.length; start += across)
    top =
      6 +
      Math.max(
        ...panels
          .slice(start, start + across)
          .map((one, i) =>
            drawAlongAxis(
              canvas,
              one,
              { left: box.left + i * width, width: width - 14, top },
              Math.max(90, Math.min(200, canvas.size.height / rows - 70)),
              shared,
            ),
          ),
      );
  return top;
}

function drawPlot(canvas: Canvas, box: Box): number {
  const {
    drawing: {
      chart: { kind },
      panels,
      axis,
      places,
    },
    size,
  } = canvas;
  const height = Math.max(110, (size.height - 70) / panels.length - (panels.length > 1 ? 40 : 0));
  // Columns that are too narrow for their labels lie down.
  if (
    /^(bar|stacked|share|diverging)$/.test(kind) ||
    (kind === 'column' && axis === 'label' && (box.width - 50) / places.length < 56)
  )
    return drawBars(canvas, panels, box);
  if (kind === 'donut') return drawDonut(canvas, box);
  if (kind === 'scatter') return drawScatter(canvas, box, height);
  return panels.reduce((top, panel, i) => {
    const own = { ...box, top: top + (i ? 10 : 0) };
    return kind === 'heatmap'
      ? drawHeatMap(canvas, panel, own)
      : kind === 'multiples'
        ? drawMultiples(canvas, panel, own)
        : drawAlongAxis(canvas, panel, own, height);
  }, box.top);
}

/** Whether a kind is drawn as SVG, and so can be saved as a picture. */
export const isPictured = ({ kind }: Chart) => kind !== 'number' && kind !== 'pivot';

export interface PictureOptions extends Size {
  /** Written into the picture, with the drawing's notes, for a copy that stands alone. */
  title?: string;
  /** More lines under it then. */
  notes?: string[];
  /** Headline figures as they were, by column. */
  earlier?: Record<string, number>;
}

/** A drawing as SVG or HTML, and what each of its `data-spot` marks stands for. */
export function pictureOf(
  drawing: Drawing,
  { title, notes = [], earlier, ...size }: PictureOptions,
): { markup: string; spots: Spot[] } {
  const canvas = new Canvas(drawing, size);
  const { chart, panels, dots } = drawing;
  const { look, spots } = canvas;
  if (chart.kind === 'number') return { markup: headlinesHtml(canvas, earlier), spots };
  if (
    !dots?.length &&
    panels.every(({ series }) => series.every(({ values }) => values.every((value) => value === null)))
  )
    return { markup: textTag('span', 'There are no values to draw.', 'muted'), spots };
  if (chart.kind === 'pivot') return { markup: panels.map((panel) => pivotHtml(canvas, panel)).join(''), spots };

  const padding = title ? PADDING : 1;
  const box = { left: padding, width: size.width - 2 * padding, top: padding };
  for (const line of title ? wrapped(title, box.width / 1.07, 3, 16) : [])
    canvas.text(line, box.left, (box.top += 21) - 10, { 'font-size': 16, 'font-weight': 'bold' });
  let bottom = drawPlot(canvas, { ...box, top: box.top + (title ? 8 : 0) });
  const lines = title ? [...drawing.notes, ...notes].flatMap((note) => wrapped(note, box.width, 6, 11)) : [];
  canvas.text(lines, box.left, bottom + 14, { 'font-size': 11, fill: look.muted });
  bottom = Math.ceil(bottom + (lines.length ? lines.length * LINE + 6 : 0) + padding);
  const label = `${chart.kind} chart of ${listed(chart.y.map((name) => midSentence(inWords(name)))) || 'rows'} by ${midSentence(drawing.xLabel)}`;
  const frame = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: size.width,
    height: bottom,
    viewBox: `0 0 ${size.width} ${bottom}`,
    role: 'img',
    'aria-label': label,
    'font-family': FONT,
    'font-size': 12,
  };
  return {
    markup: tag(
      'svg',
      frame,
      title ? tag('rect', { width: '100%', height: '100%', fill: look.surface }) : '',
      ...canvas.parts,
    ),
    spots,
  };
}
