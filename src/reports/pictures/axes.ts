import { scaleLinear, scaleUtc, type ScaleLinear } from 'd3-scale';
import { numberText } from '../../text/locale';
import { affixes, shortNumber, type Unit } from '../../text/units';
import { Canvas, LINE, type Box } from './canvas';
import { widthOf, wrapped, wrappedApart } from './text-layout';

/** Draws a value axis with its grid, and returns its scale and where the plot begins. */
export function valueAxis(
  canvas: Canvas,
  values: number[],
  unit: Unit | undefined,
  box: Box,
  height: number,
  fromZero = true,
) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const domain = fromZero
    ? [Math.min(0, low), Math.max(0, high) || Number(!low)]
    : low === high
      ? [low - 1, high + 1]
      : [low, high];
  const count = Math.max(2, Math.round(height / 55));
  const y = scaleLinear(domain, [box.top + height, box.top + 8]).nice(count);
  const ticks = y.ticks(count).filter((tick) => Number.isInteger(tick) || !values.every(Number.isInteger));
  const labels = tickLabels(canvas, ticks, unit);
  // Panels under one another begin at the same place.
  const left =
    box.left + Math.max(canvas.drawing.panels.length > 1 ? 48 : 0, ...labels.map((label) => widthOf(label, 11) + 7));
  for (const [i, tick] of ticks.entries()) {
    canvas.rule(left, y(tick), box.left + box.width, y(tick), tick === 0);
    canvas.text(labels[i]!, left - 6, y(tick), { 'text-anchor': 'end', 'font-size': 11, fill: canvas.look.muted });
  }
  return { y, left };
}

/** Ticks are all written one way, and never rounded into each other. */
function tickLabels({ drawing }: Canvas, ticks: number[], unit?: Unit): string[] {
  const isShort = !drawing.chart.format?.whole && ticks.some((tick) => Math.abs(tick) >= 10_000);
  const [before, after] = affixes(unit);
  return ticks.map((tick) =>
    isShort
      ? `${tick < 0 ? '−' : ''}${before}${numberText(Math.abs(tick), { notation: 'compact', maximumSignificantDigits: 6 })}${after}`
      : shortNumber(tick, unit, { whole: true }, 9),
  );
}

/** Writes labels under an axis, moved in where they would leave the picture. Returns where they end. */
function writeTicks(canvas: Canvas, ticks: { x: number; lines: string[] }[], box: Box, top: number): number {
  for (const { x, lines } of ticks) {
    const half = Math.max(...lines.map((line) => widthOf(line, 11))) / 2;
    canvas.rule(x, top, x, top + 4, true);
    canvas.text(lines, Math.max(box.left + half, Math.min(x, box.left + box.width - half)), top + 13, {
      'text-anchor': 'middle',
      'font-size': 11,
      fill: canvas.look.muted,
    });
  }
  return top + 8 + LINE * Math.max(0, ...ticks.map(({ lines }) => lines.filter(Boolean).length));
}

export function numberTicks(canvas: Canvas, x: ScaleLinear<number, number>, box: Box, top: number): number {
  const [low, high] = x.domain() as [number, number];
  const isYears = !canvas.drawing.xUnit && low >= 1500 && high <= 2200;
  const ticks = x.ticks(Math.max(2, box.width / 110)).filter((tick) => !isYears || Number.isInteger(tick));
  const labels = isYears ? ticks.map(String) : tickLabels(canvas, ticks, canvas.drawing.xUnit);
  return writeTicks(
    canvas,
    ticks.map((tick, i) => ({ x: x(tick), lines: [labels[i]!] })),
    box,
    top,
  );
}

/** Where each place is along a plot, how wide a column may be, and the way to label them. */
export function placeAxis(canvas: Canvas, left: number, box: Box, hasColumns: boolean) {
  const { places, axis, chart } = canvas.drawing;
  const right = box.left + box.width;
  // Among many periods, round dates are better ticks than every so-manyth.
  const ats = places.map(({ at, span }) => at ?? (places.length > 45 ? span?.[0] : undefined));
  if (ats.every((at) => at !== undefined) && !(hasColumns && places.length <= 40)) {
    const x = scaleLinear([ats[0]!, ats.at(-1)!], [left + 6, right - 6]);
    const time = scaleUtc(x.domain(), x.range());
    const writeTimes = (top: number) => {
      const ticks = time.ticks(Math.max(2, box.width / 110));
      const years = ticks.map((tick) => String(tick.getUTCFullYear()));
      const names = ticks.map((tick) =>
        time.tickFormat(
          0,
          ticks.every((one) => one.getUTCDate() === 1)
            ? '%b'
            : ticks.every((one) => !one.getUTCHours() && !one.getUTCMinutes())
              ? '%-d %b'
              : '%H:%M',
        )(tick),
      );
      const isYearly = names.every((name) => name === 'Jan');
      return writeTicks(
        canvas,
        ticks.map((tick, i) => ({
          x: time(tick),
          lines: isYearly ? [years[i]!] : [names[i]!, years[i] === years[i - 1] ? '' : years[i]!],
        })),
        box,
        top,
      );
    };
    return {
      xs: ats.map(x),
      band: Math.max(1, (right - left) / places.length / (axis === 'period' ? 1.1 : 2)),
      write: (top: number) => (axis !== 'number' ? writeTimes(top) : numberTicks(canvas, x, box, top)),
    };
  }
  const band = (right - left) / places.length;
  const xs = places.map((_, i) => left + (i + 0.5) * band);
  function write(top: number): number {
    const texts = places.map(({ tick, label }) => tick?.[0] ?? label);
    if (axis === 'label' && band >= 44)
      return writeTicks(
        canvas,
        wrappedApart(texts, band - 2, 3).map((lines, i) => ({ x: xs[i]!, lines })),
        box,
        top,
      );
    const needed =
      Math.min(
        110,
        Math.max(...texts.map((text) => widthOf(text, 11)), ...places.map(({ tick }) => widthOf(tick?.[1] ?? '', 11))),
      ) + 8;
    const every =
      [1, 2, 3, 4, 6, 12].find((step) => step * band >= needed) ?? Math.ceil((needed * 1.6) / band / 12) * 12;
    // Counted from the start of a year, so that January is among them.
    const anchor = Math.max(
      0,
      places.findIndex(({ tick }, i) => i > 0 && tick?.[1] !== places[i - 1]!.tick?.[1]),
    );
    const shown = [...places.keys()].filter((i) => (i - anchor) % every === 0);
    const yearOf = (i?: number) => places[i ?? -1]?.tick?.[1] ?? '';
    return writeTicks(
      canvas,
      shown.map((i, n) => ({
        x: xs[i]! - (chart.kind === 'histogram' ? band / 2 : 0),
        lines: [...wrapped(texts[i]!, 110, 2, 11), yearOf(i) === yearOf(shown[n - 1]) ? '' : yearOf(i)],
      })),
      box,
      top,
    );
  }
  return { xs, band, write };
}
