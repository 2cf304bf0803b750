import type { Drawing, Mark, Panel, Series } from '../../analysis/charts/drawing';
import { shortNumber, spokenNumber, type Unit } from '../../text/units';
import { midSentence } from '../../text/wording';
import { escaped, tag, textTag, type Attributes } from './markup';
import { widthOf, wrapped } from './text-layout';

/** The sides of a diverging chart, from its middle outwards. */
const AGAINST = ['#f2b179', '#d55e00', '#9c4400', '#662c00'];
const FOR = ['#8cc3e6', '#0072b2', '#004f7c', '#00304d'];
const NEITHER = '#c4c4bd';

/** After the first, Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. */
const LOOKS = {
  light: {
    text: '#1e2221',
    muted: '#5d6462',
    grid: '#e3e3de',
    surface: '#ffffff',
    negative: '#c8501e',
    other: '#a9aeac',
    series: ['#0b7268', '#e69f00', '#0072b2', '#cc79a7', '#56b4e9', '#d55e00', '#5b4a9e', '#8a8a00'],
  },
  dark: {
    text: '#e6eae9',
    muted: '#9ea9a6',
    grid: '#2b3231',
    surface: '#181c1c',
    negative: '#f08a5d',
    other: '#68716f',
    series: ['#55cbbb', '#e69f00', '#3d94d1', '#cc79a7', '#b4ddf5', '#e8702a', '#a294e0', '#f0e442'],
  },
};

export const LINE = 15;

export interface Size {
  width: number;
  /** What a plot may take. Bars take the height that they need. */
  height: number;
  dark?: boolean;
  /** For a page with no scripts, where each mark carries its own tooltip. */
  standalone?: boolean;
}

/** A mark that can be pointed at. */
export interface Spot {
  text: string;
  mark?: Mark;
}

export interface Box {
  left: number;
  width: number;
  top: number;
}

/** Gathers the parts of one picture. */
export class Canvas {
  readonly parts: string[] = [];
  readonly spots: Spot[] = [];
  readonly look;
  private readonly largest = new Map<string, number>();

  constructor(
    readonly drawing: Drawing,
    readonly size: Size,
  ) {
    this.look = LOOKS[size.dark ? 'dark' : 'light'];
    for (const { unit, series } of drawing.panels)
      this.largest.set(
        JSON.stringify(unit),
        Math.max(0, ...series.flatMap(({ values }) => values.map((value) => Math.abs(value ?? 0)))),
      );
  }

  colourOf({ isOther }: { isOther?: boolean }, index: number): string {
    const count = this.drawing.panels[0]?.series.length ?? 0;
    if (this.drawing.chart.kind === 'diverging') {
      const step = index - (count - 1) / 2;
      return step ? ((step < 0 ? AGAINST : FOR).at(Math.ceil(Math.abs(step)) - 1) ?? NEITHER) : NEITHER;
    }
    return isOther ? this.look.other : this.look.series[index % this.look.series.length]!;
  }

  number(value: number, unit?: Unit): string {
    return shortNumber(
      value,
      unit,
      this.drawing.chart.format,
      3,
      Math.max(Math.abs(value), this.largest.get(JSON.stringify(unit)) ?? 0),
    );
  }

  add(name: string, attributes: Attributes, spot?: Spot): void {
    this.parts.push(
      tag(
        name,
        { ...attributes, ...this.pointing(spot) },
        spot && this.size.standalone ? textTag('title', spot.text) : '',
      ),
    );
  }

  pointing(spot?: Spot): Attributes {
    return spot && !this.size.standalone ? { 'data-spot': this.spots.push(spot) - 1 } : {};
  }

  /** `y` is the middle of the first line. */
  text(lines: string | string[], x: number, y: number, attributes: Attributes = {}): void {
    for (const [i, line] of [lines].flat().entries())
      if (line)
        this.parts.push(
          tag(
            'text',
            { x, y: y + 4 + i * LINE, fill: this.look.text, 'pointer-events': 'none', ...attributes },
            escaped(line),
          ),
        );
  }

  rule(x1: number, y1: number, x2: number, y2: number, strong = false): void {
    this.add('line', { x1, y1, x2, y2, stroke: strong ? this.look.muted : this.look.grid });
  }

  /** One value of one series, with its exact figure. */
  spotOf(panel: Panel, series: Series, at: number, more = ''): Spot {
    const place = this.drawing.places[at]!;
    const name = series.match ? `${series.name}, ${midSentence(panel.label)}` : series.name;
    const text = `${place.label}${series.partial.includes(at) ? ' (incomplete)' : ''}\n${name}: ${spokenNumber(series.values[at]!, panel.unit)}${more}`;
    return { text, mark: place.match && { matches: [place.match, series.match ?? []].flat(), column: series.column } };
  }

  /** Lays a legend out in rows, and returns where it ends. */
  legend(series: { name: string; isOther?: boolean }[], { left, width, top }: Box): number {
    let [x, y] = [left, top + 8];
    for (const [i, one] of series.entries()) {
      const lines = wrapped(one.name, width - 16, 2);
      const length = lines.length > 1 ? width : 30 + widthOf(lines[0]!);
      if (x > left && x + length - 14 > left + width) [x, y] = [left, y + 18];
      this.add('rect', { x, y: y - 5, width: 10, height: 10, rx: 2, fill: this.colourOf(one, i) });
      this.text(lines, x + 15, y);
      [x, y] = [x + length, y + (lines.length - 1) * LINE];
    }
    return y + 16;
  }

  /** A panel's name, or its legend, or both. Returns where they end. */
  heading(panel: Panel, box: Box, named: boolean, legend = panel.series.length > 1): number {
    const lines = named && panel.label ? wrapped(panel.label, box.width / 1.07, 2) : [];
    this.text(lines, box.left, box.top + 8, { 'font-weight': 'bold' });
    const top = box.top + lines.length * LINE + (lines.length ? 5 : 0);
    return legend ? this.legend(panel.series, { ...box, top }) : top;
  }
}

/** Black or white, whichever can be read on a colour. */
export function inkOn(colour: string): string {
  const [red, green, blue] = colour.match(/\w\w/g)!.map((pair) => (parseInt(pair, 16) / 255) ** 2.2) as [
    number,
    number,
    number,
  ];
  return 0.21 * red + 0.72 * green + 0.07 * blue > 0.19 ? '#000000' : '#ffffff';
}

/** Each series' start and end at one place when stacked: positive values upwards, and negative ones down. */
export function stackAt(series: Series[], at: number): [from: number, to: number][] {
  const ends = [0, 0];
  return series.map(({ values }) => {
    const side = Number((values[at] ?? 0) < 0);
    return [ends[side]!, (ends[side]! += values[at] ?? 0)];
  });
}
