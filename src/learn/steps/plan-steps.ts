import { is } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { countsOf, joinsBy, parse, type Clause, type FromItem, type Query, type Select } from '../../sql/parse';
import { quoteName } from '../../sql/quote';
import {
  aggregatesIn,
  groupKeys,
  labelOf,
  NO_CTES,
  resolved,
  subqueriesIn,
  withCtes,
  withoutDirection,
  type Scope,
} from '../../sql/scopes';
import { asReference, split, textAt, type Node, type Span } from '../../sql/tree';
import { windowCallsIn } from '../../sql/windows';
import { clipped, counted, listed } from '../../text/wording';
import { plainWords } from './plain-words';
import { dropped, frames, gathering, matches, type Evidence } from './plan-evidence';

export interface PlannedStep {
  clause: string;
  sentence: string;
  span: Span;
  /** Ways to get the rows after this step. The first that the engine accepts is used. */
  queries: string[];
  /** Whether its rows start afresh, rather than from the step before. */
  starts?: boolean;
  /** Whether it stands for a query that cannot be split. */
  isWhole?: boolean;
  evidence?: Evidence[];
  /** The queries inside it, each as its own steps. */
  parts: { title: string; steps: PlannedStep[] }[];
}

type Context = Pick<Scope, 'ctes' | 'wrap'>;

const SET_SENTENCES: Record<string, string> = {
  union: 'Put the rows of both together, and drop repeats',
  'union all': 'Put the rows of both together, keeping repeats',
  intersect: 'Keep the rows that both have',
  except: 'Keep the rows of the first that the second does not have',
};

function limitSentence(sql: string, limit: Clause): string | undefined {
  const { count, offset } = countsOf(sql, limit) ?? {};
  if (count === undefined) return undefined;
  const rows = count === 1 ? 'row' : counted(count, 'row');
  return offset ? `Skip ${counted(offset, 'row')}, and keep the next ${rows}` : `Keep the first ${rows}`;
}

function joinSentence(source: FromItem, name: string, on: string | undefined): string {
  const { join, using } = source;
  const where = on
    ? ` where ${on}`
    : using
      ? ` with the same ${listed(using)}`
      : join.includes('natural')
        ? ' that agree on all shared columns'
        : '';
  if (join.includes('positional')) return `Put ${name} alongside, row by row`;
  if (!where) return `Pair each row with every row of ${name}`;
  if (joinsBy(source, 'semi', 'anti'))
    return `Keep the rows that have ${join.includes('anti') ? 'no' : 'a'} row of ${name}${where}`;
  if (join.includes('asof')) return `Match each row with the nearest row of ${name}${where}`;
  const rest = Object.entries({
    left: 'rows with no match stay',
    right: `rows of ${name} with no match are added`,
    full: 'rows with no match stay, on both sides',
  }).find(([keyword]) => join.includes(keyword))?.[1];
  return `Match each row with the rows of ${name}${where}; ${rest ?? 'rows with no match drop out'}`;
}

class Planner {
  constructor(private readonly sql: string) {}

  private text(where: Span | Span[] | undefined): string {
    return where ? textAt(this.sql, where) : '';
  }

  private nameOf(source: FromItem): string {
    const node = source.nodes.find(({ value }) => value === source.table);
    return node
      ? node.kind === 'word'
        ? this.text(node)
        : node.value
      : source.query
        ? (source.alias ?? 'the subquery')
        : clipped(this.text(source.nodes), 40);
  }

  private words(nodes: Node[], sources: FromItem[] = [], windows?: Node[]): string {
    const tableOf = (alias: string) => {
      const source = sources.find((other) => sameName(labelOf(other), alias));
      if (!source) return alias;
      return sources.length === 1
        ? undefined
        : sources.filter((other) => other.table === source.table).length > 1
          ? alias
          : this.nameOf(source);
    };
    return clipped(plainWords(this.sql, nodes, tableOf, windows), 400);
  }

  private subqueries(nodes: Node[], context: Context): PlannedStep['parts'] {
    return subqueriesIn(nodes).map(({ query }) => ({ title: 'The subquery', steps: this.query(query, context) }));
  }

  private select(select: Select, context: Context): PlannedStep[] {
    const { sources, items, where, group, having, qualify, distinct } = select;
    const steps: PlannedStep[] = [];
    const words = (nodes: Node[]) => this.words(nodes, sources, select.window?.nodes);
    const add = (clause: string, sentence: string, { start, end }: Span, queries: string[], nodes: Node[] = []) =>
      steps[
        steps.push({
          clause,
          sentence,
          span: { start, end },
          queries: queries.map(context.wrap),
          starts: steps.length === 0,
          parts: this.subqueries(nodes, context),
        }) - 1
      ]!;
    /** Adds to the latest step. */
    const show = (evidence: Evidence[]) =>
      (steps.at(-1)!.evidence = evidence.map((one) => ({ ...one, queries: one.queries.map(context.wrap) })));
    const windowsIn = (nodes: Node[], alias?: string) =>
      windowCallsIn(nodes, select).map((call) =>
        frames(this.sql, select, call, (call.end - call.start === this.text(nodes).length && alias) || call.name),
      );
    const lines = (...parts: (Span | string | undefined)[]) =>
      parts
        .map((part) => (typeof part === 'string' ? part : this.text(part)))
        .filter(Boolean)
        .join('\n');

    for (const [i, source] of sources.entries()) {
      const span = { start: i ? source.start : select.from!.start, end: source.end };
      const sentence = i
        ? joinSentence(source, this.nameOf(source), source.on && words(source.on))
        : `Start with all of ${this.nameOf(source)}`;
      const step = add(
        i ? 'JOIN' : 'FROM',
        sentence,
        span,
        [lines('SELECT *', { start: select.from!.start, end: source.end })],
        source.on,
      );
      if (i)
        show(
          matches(
            this.sql,
            this.text({ start: select.from!.start, end: sources[i - 1]!.end }),
            source,
            this.nameOf(source),
          ),
        );
      if (source.query) step.parts.unshift({ title: this.nameOf(source), steps: this.query(source.query, context) });
    }
    const list = this.text(select.select?.nodes) || '*';
    const subject =
      sources.length === 1 && sources[0]!.table
        ? /s$/i.test(sources[0]!.table)
          ? this.nameOf(sources[0]!)
          : `rows of ${this.nameOf(sources[0]!)}`
        : 'rows';
    if (where) {
      // DuckDB lets WHERE use the names that SELECT gives.
      const named = items
        .filter((item) => item.alias && !aggregatesIn(item.expression).length)
        .map((item) => `, ${this.text(item.expression)} AS ${quoteName(item.alias!)}`);
      const filtered = (test: string) =>
        ['*', `*${named.join('')}`].map((shown) => lines(`SELECT ${shown}`, select.from, `WHERE ${test}`));
      add(
        'WHERE',
        `Keep the ${subject} where ${words(where.nodes)}`,
        where,
        filtered(this.text(where.nodes)),
        where.nodes,
      );
      show(dropped(this.text(where.nodes), 'row', filtered));
    }
    const keys = groupKeys(select);
    // A name in GROUP BY means the column even if SELECT reuses it, so names are left as written.
    const written = split(group?.nodes ?? [], ',');
    const shownKeys = (written.every(asReference) && !is(written[0]?.[0], 'all') ? written : keys).map((key) =>
      this.text(key),
    );
    const grouped = (calls: Span[], filter?: Span | string) => [
      lines(
        `SELECT ${[...shownKeys, 'count(*) AS rows_in_group', ...calls.map((call) => this.text(call))].join(', ')}`,
        select.from,
        where,
        shownKeys.length ? `GROUP BY ${shownKeys.join(', ')}` : '',
        filter,
      ),
      lines(`SELECT ${list}`, select.from, where, group, filter, select.window),
    ];
    if (group) {
      add(
        'GROUP BY',
        keys.length ? `Make one group for each ${listed(keys.map(words))}` : 'Make one group of all the rows',
        group,
        grouped([]),
      );
      if (keys.length) show(gathering(this.sql, select, [shownKeys, keys.map((key) => this.text(key))]));
    }
    if (having) {
      const figures = aggregatesIn(having.nodes);
      add('HAVING', `Keep the groups where ${words(having.nodes)}`, having, grouped(figures, having), having.nodes);
      show(dropped(this.text(having.nodes), 'group', (test) => grouped(figures, `HAVING ${test}`)));
    }
    const project = (filter?: Span | string) => [
      lines(`SELECT ${list}`, select.from, where, group, having, select.window, filter),
    ];
    if (qualify) {
      add(
        'QUALIFY',
        `Compare each row with its neighbours, and keep those where ${words(qualify.nodes)}`,
        qualify,
        project(qualify),
        qualify.nodes,
      );
      show([
        ...windowsIn(qualify.nodes),
        ...dropped(this.text(qualify.nodes), 'row', (test) => project(`QUALIFY ${test}`)),
      ]);
    }
    if (select.select) {
      const shown = items.map(({ expression, alias }) =>
        is(expression[0], '*') && expression.length === 1
          ? 'every column'
          : words(expression) + (alias ? ` as ${alias}` : ''),
      );
      const summed = items.some((item) => aggregatesIn(item.expression).length);
      const verb = group ? 'For each group, show' : summed ? 'Reduce all the rows to one:' : 'Show';
      add(
        'SELECT',
        `${verb} ${shown.some((one) => one.includes(', ')) ? shown.join('; ') : listed(shown, 6)}`,
        select.select,
        project(qualify),
        select.select.nodes,
      );
      show(items.flatMap(({ expression, alias }) => windowsIn(expression, alias)));
    }
    if (distinct)
      add(
        'DISTINCT',
        distinct.nodes.length ? `Keep one row for each ${words(distinct.nodes)}` : 'Drop rows that repeat another',
        distinct,
        [this.text(select)],
      );
    return steps;
  }

  private body({ body }: Query, context: Context): PlannedStep[] {
    if (body.kind === 'select') return this.select(body, context);
    if (body.kind === 'nested') return this.query(body.query, context);
    const queries = [context.wrap(this.text(body))];
    if (body.kind === 'other')
      return [{ ...wholeStep(body, queries[0]!), clause: this.text(body).split(/\W/)[0]!.toUpperCase() }];
    const parts = [
      { title: 'The first query', steps: this.query(body.left, context) },
      { title: 'The second query', steps: this.query(body.right, context) },
    ];
    const sentence =
      SET_SENTENCES[body.operator.replace(/ (distinct|by name)/g, '')] ?? SET_SENTENCES[body.operator.split(' ')[0]!]!;
    return [{ clause: body.operator.toUpperCase(), sentence, span: body.keyword, queries, starts: true, parts }];
  }

  query(query: Query, outer: Context): PlannedStep[] {
    const { ctes, recursive, body, order, limit } = query;
    const context = withCtes(this.sql, outer, ctes, recursive);
    const steps = ctes.map(({ name, query: inner, start, end }, i): PlannedStep => {
      const repeats = recursive && inner.body.kind === 'set';
      return {
        clause: 'WITH',
        span: { start, end },
        starts: true,
        queries: [context.wrap(`FROM ${quoteName(name)}`)],
        sentence: repeats
          ? `Build ${name} by repeating a query until it finds no more rows`
          : `Work out ${name}, to use below`,
        parts: repeats
          ? []
          : [{ title: name, steps: this.query(inner, withCtes(this.sql, outer, ctes.slice(0, i), recursive)) }],
      };
    });
    steps.push(...this.body(query, context));
    const upTo = (end: number) => [context.wrap(this.sql.slice(body.start, end))];
    if (order) {
      const entries = split(order.nodes, ',').map((entry) => {
        const key = withoutDirection(entry);
        const meaning = body.kind === 'select' && key[0]?.kind === 'number' ? resolved(body, key) : key;
        const subject = is(key[0], 'all')
          ? 'every column'
          : this.words(meaning, body.kind === 'select' ? body.sources : []);
        return `${subject}, ${entry.some((node) => is(node, 'desc')) ? 'highest' : 'lowest'} first`;
      });
      steps.push({
        clause: 'ORDER BY',
        sentence: `Sort by ${entries.join(', then by ')}`,
        span: { start: order.start, end: order.end },
        queries: upTo(order.end),
        parts: this.subqueries(order.nodes, context),
      });
    }
    if (limit) {
      steps.push({
        clause: 'LIMIT',
        sentence: limitSentence(this.sql, limit) ?? `Keep only some of the rows: ${this.text(limit)}`,
        span: { start: limit.start, end: limit.end },
        queries: upTo(limit.end),
        parts: [],
      });
    }
    return steps;
  }
}

/** The honest step for what cannot be split. */
export const wholeStep = ({ start, end }: Span, sql: string): PlannedStep => ({
  clause: 'QUERY',
  isWhole: true,
  sentence: 'Run this as a whole; it cannot be split into steps',
  span: { start, end },
  queries: [sql],
  starts: true,
  parts: [],
});

/** A query's clauses in the order in which they take effect. */
export const planSteps = (sql: string) => new Planner(sql).query(parse(sql), NO_CTES);
