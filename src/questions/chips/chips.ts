import { capitalised } from '../../text/wording';
import { periodsIn } from '../calendar';
import { addsUp, withFlow } from '../defaults';
import { isDate, isNumber, type Lexicon } from '../lexicon';
import {
  blankReading,
  columnFigure,
  isSummary,
  ROW_COUNT,
  same,
  withoutRepeats,
  type Figure,
  type Grouping,
  type Period,
  type Reading,
} from '../reading';
import { Labels } from '../wording/labels';
import { conditionForm, OPERATORS } from './condition-form';
import { columnOptions, figureForm, groupForm, typedAmount } from './figure-form';
import { Form, type Control, type Entries, type Option } from './form';
import { extrasFor, mended } from './mend';

type Part = 'table' | 'figure' | 'group' | 'condition' | 'having' | 'ranking' | 'extra';

/** One part of a reading, in words. `index` is its place among the parts of its kind. */
export interface Chip {
  part: Part;
  index: number;
  label: string;
  removable: boolean;
}

const EXTRA_NAMES = { share: 'Share of the total', running: 'Running total', growth: 'Growth on the period before' };

const VERDICTS = (['any', 'none', 'all', 'most'] as const).map((kind): Option<typeof kind> => [
  capitalised(kind),
  kind,
]);

/** A list with one item replaced, added at its end or, with no item, removed. */
const put = <T>(list: T[], index: number, item?: T) => list.toSpliced(index, 1, ...(item ? [item] : []));

/** A reading as chips, and the reading that each change to them makes. */
export class Chips {
  private readonly reading: Reading;
  private readonly labels: Labels;

  constructor(
    reading: Reading,
    private readonly lexicon: Lexicon,
  ) {
    this.reading = { ...reading, conditions: new Labels(reading, lexicon).conditions };
    this.labels = new Labels(this.reading, lexicon);
  }

  get all(): Chip[] {
    const { labels, reading } = this;
    const chips = (part: Part, texts: (string | undefined)[], removable = true) =>
      texts.flatMap((label, index) => (label ? [{ part, index, label, removable }] : []));
    const figures = reading.figures.map((figure) => `${reading.distinct ? 'different ' : ''}${labels.figure(figure)}`);
    const isLast = figures.length === 1 && reading.groups.length > 0;
    return [
      ...chips('table', this.lexicon.tables.length > 1 ? [`from ${labels.table.name}`] : [], false),
      ...chips('figure', figures.length ? figures : [`all ${labels.rows}`], figures.length > 0 && !isLast),
      ...chips(
        'group',
        reading.groups.map((group) => `by ${labels.group(group)}`),
        !reading.change,
      ),
      ...chips(
        'condition',
        reading.conditions.map((condition) => labels.condition(condition)),
      ),
      ...chips(
        'having',
        reading.having.map((one) => labels.having(one)),
      ),
      ...chips('ranking', [labels.ranking]),
      ...chips('extra', [labels.extra]),
    ];
  }

  /** The form of a chip or, with none, for adding one, and the reading that it makes once it is complete. */
  form(chip: Chip | undefined, entries: Entries): { controls: Control[]; reading?: Reading } {
    const form = new Form(entries);
    const { part, index } = chip ?? form.choose('Add', this.additions);
    const change = this.ask(form, part, index);
    return { controls: form.controls, reading: change && this.with(change, part) };
  }

  without({ part, index }: Chip): Reading {
    const { figures, groups, conditions, having } = this.reading;
    const changes: Record<Part, Partial<Reading>> = {
      table: {},
      figure: this.withFigure(index),
      group: { groups: put(groups, index) },
      condition: { conditions: put(conditions, index) },
      having: { having: put(having, index) },
      ranking: { order: undefined },
      extra: { extra: undefined, part: undefined, averagePer: undefined, change: undefined, verdict: undefined },
    };
    return this.with({ figures, ...changes[part] }, part);
  }

  private with(change: Partial<Reading>, part: Part): Reading {
    if (part === 'table') return change as Reading;
    const chart = part === 'figure' || part === 'group' ? undefined : this.reading.chart;
    return mended({ ...this.reading, ...change, chart }, this.lexicon);
  }

  /** A ranking by a figure follows that figure. */
  private withFigure(index: number, figure?: Figure): Partial<Reading> {
    const { figures: old, order } = this.reading;
    const figures = put(old, index, figure);
    const by = figure ?? figures[0];
    return { figures, order: order && same(order.by, old[index]) ? by && { ...order, by } : order };
  }

  private get additions(): Option<{ part: Part; index: number }>[] {
    const { figures, groups, conditions, having, order, change } = this.reading;
    const offered: [string, Part, number, boolean][] = [
      ['A filter', 'condition', conditions.length, true],
      ['A grouping', 'group', groups.length, groups.length < 3 && !change],
      ['A figure', 'figure', figures.length, !change],
      ['A ranking or order', 'ranking', 0, !order && !change && (groups.length > 0 || !isSummary(this.reading))],
      ['A filter on the groups', 'having', having.length, groups.length > 0 && !change],
      ['A calculation', 'extra', 0, !this.labels.extra && this.calculations.length > 0],
    ];
    return offered.filter(([, , , fits]) => fits).map(([label, part, index]) => [label, { part, index }]);
  }

  private get calculations(): Option<Partial<Reading>>[] {
    const { reading, lexicon } = this;
    const time = lexicon.times(this.labels.table).find(isDate);
    const averages = time && !reading.groups.length && reading.figures.length > 0 && reading.figures.every(addsUp);
    return [
      ...extrasFor(reading, lexicon).map((extra): Option<Partial<Reading>> => [EXTRA_NAMES[extra], { extra }]),
      ...(averages ? (['day', 'week', 'month', 'quarter', 'year'] as const) : []).map(
        (unit): Option<Partial<Reading>> => [`Average per ${unit}`, { averagePer: { field: time!.field, unit } }],
      ),
    ];
  }

  /** The figures that groups can be ranked or filtered by: the reading's own, and a count. */
  private summaries(current?: Figure): Option<Figure>[] {
    const figures = withoutRepeats([...this.reading.figures, ...(current ? [current] : []), ROW_COUNT]);
    return figures.map((figure) => [capitalised(this.labels.figure(figure)), figure]);
  }

  private ask(form: Form, part: Part, index: number): Partial<Reading> | undefined {
    const { reading, labels, lexicon } = this;
    switch (part) {
      case 'table': {
        const tables = [...new Set([labels.table, ...lexicon.tables])];
        const table = form.choose(
          'Table',
          tables.map(({ name, id }) => [name, id]),
          reading.table,
        );
        return table === reading.table ? withFlow(reading) : { ...blankReading(table), figures: [ROW_COUNT] };
      }
      case 'figure': {
        const mayList =
          !reading.groups.length && reading.figures.every(({ aggregate }, i) => i === index || !aggregate);
        return this.withFigure(index, figureForm(form, labels, reading.figures[index], mayList));
      }
      case 'group': {
        const group = groupForm(form, labels, reading.groups[index]);
        return group && { groups: put(reading.groups, index, group) };
      }
      case 'condition': {
        const condition = conditionForm(form, labels, reading.conditions[index]);
        return condition && { conditions: put(reading.conditions, index, condition) };
      }
      case 'having': {
        const current = reading.having[index];
        const amounts = this.summaries(current?.figure).filter(
          ([, { of, aggregate }]) =>
            of.kind !== 'column' || aggregate === 'distinct' || isNumber(lexicon.ref(of.field)),
        );
        const figure = form.choose('Figure', amounts, current?.figure);
        const operator = form.choose('Test', OPERATORS, current?.operator ?? '>=');
        const value = typedAmount(form, labels, figure, current?.value);
        return value ? { having: put(reading.having, index, { figure, operator, value }) } : undefined;
      }
      case 'ranking':
        return this.askRanking(form);
      case 'extra':
        return this.askCalculation(form);
    }
  }

  private askRanking(form: Form): Partial<Reading> | undefined {
    const { reading, labels } = this;
    const { order, groups } = reading;
    const ways: Option<[cut: boolean, descending: boolean]>[] = [
      ['The top', [true, true]],
      ['The bottom', [true, false]],
      ['All, highest first', [false, true]],
      ['All, lowest first', [false, false]],
    ];
    const [cut, descending] = form.choose('Show', ways, order && [reading.limit !== undefined, order.descending]);
    const limit = cut ? Number(form.type('How many', 'number', String(reading.limit ?? 10))) : undefined;
    const columns = columnOptions(labels).map(([name, { field }]): Option<Figure> => [name, columnFigure(field)]);
    const asked: Option<Figure>[] =
      order && order.by.of.kind !== 'column' ? [[capitalised(labels.figure(order.by)), order.by]] : [];
    const by = form.choose(
      'By',
      groups.length ? this.summaries(order?.by) : [...asked, ...columns],
      order?.by ?? reading.figures.at(-1),
    );
    const inner = groups.length > 1 ? groups : withoutRepeats(reading.within ? [reading.within] : []);
    const options = (cut ? inner : []).map((group): Option<Grouping> => [`Each ${labels.group(group)}`, group]);
    const within = form.choose<Grouping | undefined>('Within', [['The whole', undefined], ...options], reading.within);
    return limit === undefined || (Number.isInteger(limit) && limit > 0)
      ? { order: { by, descending }, limit, within }
      : undefined;
  }

  private askCalculation(form: Form): Partial<Reading> | undefined {
    const { change, part, extra, averagePer, verdict } = this.reading;
    if (verdict?.kind === 'compare')
      return { verdict: { ...verdict, operator: form.choose('Test', OPERATORS, verdict.operator) } };
    if (verdict) return { verdict: { ...verdict, kind: form.choose('True of', VERDICTS, verdict.kind) } };
    if (part) {
      const condition = conditionForm(form, this.labels, part[0]);
      return condition && { part: [condition] };
    }
    const current = averagePer ? { averagePer } : { extra };
    if (!change) {
      const asked = this.labels.extra && !this.calculations.some(([, one]) => same(one, current));
      const kept: Option<Partial<Reading>>[] = asked ? [[capitalised(this.labels.extra), current]] : [];
      return form.choose('Calculation', [...kept, ...this.calculations], current);
    }
    const all = [
      change.before,
      change.after,
      ...periodsIn(this.lexicon.ref(change.field), change.before.unit ?? 'year', 120),
    ];
    const periods = [...new Map(all.toReversed().map((period) => [period.label, period])).values()].sort((a, b) =>
      a.from! < b.from! ? 1 : -1,
    );
    const options = periods.map((period): Option<Period> => [capitalised(period.label), period]);
    const [before, after] = [form.choose('From', options, change.before), form.choose('To', options, change.after)];
    return before === after ? undefined : { change: { ...change, before, after } };
  }
}
