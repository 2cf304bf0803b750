import * as Plot from '@observablehq/plot';
import type { Drawing, Point } from '../../analysis/charts/points';
import { clipped } from '../../text/wording';

/** Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. */
const LOOKS = {
  light: {
    text: '#1e2221',
    surface: '#ffffff',
    single: '#0b7268',
    series: ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#6b6b6b', '#c9bb1f'],
  },
  dark: {
    text: '#e6eae9',
    surface: '#181c1c',
    single: '#55cbbb',
    series: ['#56b4e9', '#e69f00', '#00b887', '#cc79a7', '#2b87c9', '#e8702a', '#a8a8a8', '#f0e442'],
  },
};
const SVG = 'http://www.w3.org/2000/svg';
const CHARACTER = 6.6;

export interface Canvas {
  width: number;
  height: number;
  dark: boolean;
  /** For the conversation: fewer labels and no tooltips. */
  small?: boolean;
}

const short = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 }).format;
const full = new Intl.NumberFormat('en-US', {
  maximumSignificantDigits: 15,
  maximumFractionDigits: 4,
  roundingPriority: 'lessPrecision',
}).format;
const timeText = (time: number) =>
  new Date(time)
    .toISOString()
    .replace('T', ' ')
    .replace(/( 00:00:00)?\.\d+Z/, '');

/** Lays the legend out in rows, inside the picture so that a saved copy has it too. */
function legendOf(names: string[], colours: string[], width: number): { element: SVGElement; height: number } {
  const element = document.createElementNS(SVG, 'g');
  let [x, y] = [8, 12];
  for (const [i, name] of names.entries()) {
    const label = clipped(name, 24);
    const length = 28 + label.length * CHARACTER;
    if (x > 8 && x + length > width) [x, y] = [8, y + 18];
    const add = (tag: string, attributes: Record<string, string | number>) => {
      const child = element.appendChild(document.createElementNS(SVG, tag));
      for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, String(value));
      return child;
    };
    add('rect', { x, y: y - 9, width: 10, height: 10, rx: 2, fill: colours[i]! });
    add('text', { x: x + 14, y, 'text-anchor': 'start' }).textContent = label;
    x += length;
  }
  return { element, height: names.length ? y + 8 : 0 };
}

function bars(
  { chart, points, series, yLabel }: Drawing,
  { width, small }: Canvas,
  mark: Plot.MarkOptions,
): Plot.PlotOptions {
  const labels = [...new Set(points.map((point) => String(point.x)))];
  const longest = Math.min(Math.floor(width / 3 / CHARACTER), Math.max(...labels.map((label) => label.length)));
  const band = {
    domain: labels,
    label: null,
    tickSize: 0,
    tickFormat: (label: string) => clipped(label, Math.max(longest, 2)),
  };
  const grouped = chart.kind === 'bar' && series.length > 1;
  const valued = series.length === 1 && points.every((point) => point.y >= 0);
  const stack = { ...mark, z: 'series', order: series };
  return {
    marginLeft: 16 + longest * CHARACTER,
    marginRight: valued ? 48 : 20,
    x: {
      label: small ? null : yLabel,
      grid: !small,
      tickFormat: short,
      ticks: Math.max(2, width / 110),
      ...(small && valued && { axis: null }),
    },
    ...(grouped ? { fy: band, y: { axis: null, domain: series } } : { y: { ...band, padding: 0.25 } }),
    marks: [
      Plot.barX(points, grouped ? { ...mark, x: 'y', y: 'series', fy: 'x' } : { ...stack, x: 'y', y: 'x' }),
      Plot.ruleX([0], { strokeOpacity: 0.4 }),
      valued
        ? Plot.text(points, { x: 'y', y: 'x', text: (point: Point) => short(point.y), dx: 5, textAnchor: 'start' })
        : null,
    ],
  };
}

function axes(
  { chart, axis, points, yLabel }: Drawing,
  { width, height, small }: Canvas,
  mark: Plot.MarkOptions,
): Plot.PlotOptions {
  const x = (point: Point) => (axis === 'time' ? new Date(point.x) : point.x);
  const labels = [...new Set(points.map((point) => point.x))];
  const every = Math.ceil(labels.length / (width / 90));
  const whole = axis === 'number' && labels.every((label) => Number.isInteger(label) && Math.abs(Number(label)) < 3000);
  const scale: Plot.ScaleOptions =
    axis === 'label'
      ? {
          type: 'point',
          domain: labels,
          ticks: labels.filter((_, i) => i % every === 0),
          tickFormat: (label: string) => clipped(label, 13),
        }
      : axis === 'time'
        ? { type: 'utc', ticks: Math.max(2, width / 90) }
        : {
            ticks: Math.max(2, width / 90),
            tickFormat: whole ? (value: number) => (Number.isInteger(value) ? String(value) : '') : short,
          };
  const { tip, title, fill } = mark;
  const marks = {
    line: () => [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.line(points, { x, y: 'y', z: 'series', stroke: fill, strokeWidth: 2, tip, title }),
      labels.length <= 40 && !small ? Plot.dot(points, { x, y: 'y', fill, r: 2.5 }) : null,
    ],
    histogram: () => [
      Plot.rectY(points, { ...mark, x1: 'x', x2: 'x2', y: 'y', insetLeft: 1 }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
    ],
    scatter: () => [Plot.dot(points, { ...mark, x, y: 'y', r: points.length > 500 ? 2 : 3.5, fillOpacity: 0.7 })],
  }[chart.kind as 'line' | 'histogram' | 'scatter']();
  return {
    marginLeft: small ? 40 : 60,
    marginRight: 28,
    x: { ...scale, label: small ? null : chart.x },
    y: {
      label: small ? null : yLabel,
      labelAnchor: 'center',
      labelArrow: 'none',
      grid: true,
      nice: true,
      ticks: Math.max(2, height / 70),
      tickFormat: short,
    },
    marks,
  };
}

/** A picture that stands alone: its colours and legend are inside it. */
export function draw(drawing: Drawing, canvas: Canvas): SVGSVGElement {
  const { chart, axis, points, series, yLabel } = drawing;
  const { width, small } = canvas;
  const look = LOOKS[canvas.dark ? 'dark' : 'light'];
  const several = series.length > 1;
  const legend = legendOf(several ? series : [], look.series, width);
  const title = ({ x, x2, y, series: name }: Point) => {
    const place =
      x2 !== undefined ? `${full(Number(x))} to under ${full(x2)}` : axis === 'time' ? timeText(Number(x)) : x;
    return [
      `${chart.x}: ${place}`,
      chart.series && `${chart.series}: ${name}`,
      `${chart.y.length > 1 ? name : yLabel}: ${full(y)}`,
    ]
      .filter(Boolean)
      .join('\n');
  };
  const mark: Plot.MarkOptions = {
    fill: several ? 'series' : look.single,
    ...(!small && { title, tip: { fill: look.surface } }),
  };
  const isBars = chart.kind === 'bar' || chart.kind === 'stacked';
  const rows = chart.kind === 'bar' && several ? points.length * 0.6 : new Set(points.map((point) => point.x)).size;
  const frame = legend.height + (small ? (isBars && !several ? 8 : 34) : 64);
  const height = isBars
    ? frame + rows * (small ? 17 : Math.min(40, Math.max(19, (canvas.height - frame) / rows)))
    : canvas.height;
  const svg = Plot.plot({
    width,
    height,
    marginTop: legend.height + (small ? 6 : 12),
    marginBottom: small ? (isBars && !several ? 2 : axis === 'time' ? 32 : 22) : 44,
    style: {
      color: look.text,
      background: small ? 'none' : look.surface,
      font: `${small ? 11 : 12}px Inter, system-ui, sans-serif`,
    },
    color: several ? { domain: series, range: look.series } : undefined,
    ...(isBars ? bars : axes)(drawing, canvas, mark),
  }) as SVGSVGElement;
  svg.append(legend.element);
  // Plot labels its groups in a way that assistive technology may not use; the picture is described whole.
  for (const labelled of svg.querySelectorAll('[aria-label]')) labelled.removeAttribute('aria-label');
  svg.setAttribute('role', 'img');
  svg.setAttribute('aria-label', `${chart.kind} chart of ${yLabel} by ${chart.x}`);
  return svg;
}
