import type { Panel, Series } from '../../analysis/charts/drawing';
import { shortNumber, spokenNumber, type Unit } from '../../text/units';
import { Canvas } from './canvas';
import { escaped, tag, textTag } from './markup';

/** "▲ 12% on March 2025", or the plain difference where a percentage would mislead. */
export function changeInWords(now: number, before: number, unit: Unit | undefined, since: string): string {
  if (now === before) return `No change ${since}`;
  const size = Math.abs(now - before);
  const amount =
    unit?.kind === 'percent'
      ? `${shortNumber(size * (unit.whole ? 1 : 100))} points`
      : before > 0 && now >= 0
        ? shortNumber(size / before, { kind: 'percent' })
        : spokenNumber(size, unit);
  return `${now > before ? '▲ Up' : '▼ Down'} ${amount} ${since}`;
}

/** Large figures: a row's own, or those of the last whole period with their change on the one before. */
export function headlinesHtml(canvas: Canvas, earlier?: Record<string, number>): string {
  const { places, panels, chart, axis } = canvas.drawing;
  const figures = panels.flatMap((panel) =>
    panel.series.map((series) => {
      const whole = [...places.keys()].filter((i) => series.values[i] !== null && !series.partial.includes(i));
      const [at = 0, previous] = whole.toReversed();
      const value = series.values[at] ?? null;
      const before =
        previous !== undefined && axis !== 'label' ? series.values[previous]! : earlier?.[series.column ?? ''];
      const since = previous === undefined ? 'since the last refresh' : `on ${places[previous]!.label}`;
      const text =
        value === null
          ? 'No value'
          : chart.format
            ? canvas.number(value, panel.unit)
            : spokenNumber(series.exact ?? value, panel.unit);
      const name = [series.name, places[at]!.label].filter(Boolean).join(', ');
      const mark = { matches: [places[at]!.match ?? [], series.match ?? []].flat(), column: series.column };
      return tag(
        'span',
        { class: 'headline', ...canvas.pointing({ text: `${name}: ${series.exact ?? text}`, mark }) },
        textTag('b', text),
        textTag('span', name),
        value === null || before === undefined
          ? ''
          : textTag('span', changeInWords(value, before, panel.unit, since), 'change'),
      );
    }),
  );
  return tag('span', { class: 'headlines' }, ...figures);
}

/** Places down the side and series across, with totals where the values add up. */
export function pivotHtml(canvas: Canvas, panel: Panel): string {
  const { places, xLabel, chart, panels } = canvas.drawing;
  const { series, unit, addsUp } = panel;
  const hasCents =
    unit?.kind === 'currency' && series.some(({ values }) => values.some((value) => value && !Number.isInteger(value)));
  const written = (value: number) =>
    chart.format || hasCents
      ? shortNumber(value, unit, chart.format ?? { whole: true, decimals: 2 })
      : spokenNumber(value, unit);
  function cell(some: Series[], at?: number): string {
    const values = some
      .flatMap((one) => (at === undefined ? one.values : one.values[at]!))
      .filter((value) => value !== null);
    const [text, only] = [
      written(+values.reduce((sum, value) => sum + value, 0).toPrecision(14)),
      some.length === 1 ? some[0] : undefined,
    ];
    const mark = {
      matches: [places[at ?? -1]?.match ?? [], only?.match ?? []].flat(),
      column: (only ?? (chart.series ? some[0] : undefined))?.column,
    };
    const spot = { text: `${places[at ?? -1]?.label ?? 'Total'}\n${only?.name ?? 'Total'}: ${text}`, mark };
    return values.length ? tag('td', { class: 'number', ...canvas.pointing(spot) }, escaped(text)) : '<td></td>';
  }
  // Budget and actual are not parts of one sum, as regions and months are.
  const hasRowTotals = addsUp && series.length > 1 && (chart.series !== undefined || series.length > 4);
  const row = (label: string, at?: number) =>
    tag(
      'tr',
      {},
      tag('th', { scope: 'row' }, escaped(label)),
      ...series.map((one) => cell([one], at)),
      hasRowTotals ? cell(series, at) : '',
    );
  const heads = [...series.map(({ name, short = name }) => short), ...(hasRowTotals ? ['Total'] : [])];
  const table = tag(
    'table',
    { class: `pivot${hasRowTotals ? ' totalled' : ''}` },
    panels.length > 1 && chart.series ? textTag('caption', panel.label) : '',
    tag('thead', {}, tag('tr', {}, textTag('th', xLabel), ...heads.map((name) => textTag('th', name, 'number')))),
    tag(
      'tbody',
      {},
      ...places.map(({ label }, at) =>
        row(label + (series.some(({ partial }) => partial.includes(at)) ? ' (incomplete)' : ''), at),
      ),
    ),
    addsUp ? tag('tfoot', {}, row('Total')) : '',
  );
  return tag('div', { class: 'rows' }, table);
}
