import type { Lines, ShapeChoices } from '../../catalog/records/shape';
import { STUDIED_ROWS } from '../../formats/limits';
import { quoteName } from '../../sql/quote';
import { isInteger, type Cell } from '../../sql/types';
import { ID_WORDS } from '../../text/id-words';
import { bestOf, CUSTOMER, isAbout, medianOf, numberIn, shareOf, sumOf, type Studied, type Study } from './study';

const NAMED_KEY = new RegExp(
  `^(order|invoice|receipt|booking|transaction|purchase|sale|bill|basket|po|inv|check)( (${ID_WORDS}))?$`,
);
/** An order has no more lines than this on average, and no more columns than this are tried as its key or its amounts. */
const MOST = { lines: 30, keys: 12, measures: 10 };
/** A column is an order's only if it is this unlikely to be the same on all lines by chance. */
const CHANCE = 0.05;

type Order = Cell[][];

/** Whether a discount or a tax could make a line's amount this many times its quantity by its price. */
const isAdjusted = (ratio: number) => ratio > 0.55 && ratio < 1.3;

/** How likely two rows are to have the same value. */
function sameness(rows: Cell[][], { at }: Studied): number {
  const counts = [...Map.groupBy(rows, (row) => row[at]).values()].map(({ length }) => length);
  return sumOf(counts.map((count) => count * (count - 1))) / (rows.length * (rows.length - 1));
}

function levelsOf(columns: Studied[], rows: Cell[][], orders: Order[]) {
  const long = orders.filter(({ length }) => length > 1);
  const laterLines = rows.length - orders.length;
  const areBlankLater = columns.filter(({ at }) =>
    long.every((lines) => lines.slice(1).every((row) => row[at] === null)),
  );
  const isOnAllFirst = ({ at }: Studied) => orders.every(([first]) => first?.[at] !== null);
  const hasPattern = areBlankLater.some(isOnAllFirst);
  const isAlike = ({ at }: Studied) => long.every((lines) => lines.every((row) => row[at] === lines[0]?.[at]));
  const isProved = (column: Studied) => column.kind !== 'number' || sameness(rows, column) ** laterLines < CHANCE;
  const onFirstLine = hasPattern ? areBlankLater : [];
  return {
    onFirstLine,
    repeated: columns.filter((one) => !onFirstLine.includes(one) && isAlike(one) && isProved(one)),
  };
}

/** The share of rows that have the value of `follower` which is usual for their value of `leader`, apart from the first of each. */
function follows(rows: Cell[][], follower: Studied, leader: Studied): number {
  const groups = [...Map.groupBy(rows, (row) => row[leader.at]).values()];
  const usual = groups.map((some) =>
    Math.max(...[...Map.groupBy(some, (row) => row[follower.at]).values()].map(({ length }) => length)),
  );
  return (sumOf(usual) - groups.length) / (rows.length - groups.length || Infinity);
}

/** A line's quantity and price: two columns whose product is a line's or an order's amount, or else those that look it. */
function pricing(rows: Cell[][], orders: Order[], ofLines: Studied[], ofOrders: Studied[], texts: Studied[]) {
  const median = (column: Studied) => medianOf(rows.map((row) => numberIn(row, column)));
  const counts = ofLines.filter((one) => isInteger(one.type) || /\b(qty|quantity)\b/.test(one.words));
  const pairs = counts.flatMap((quantity) =>
    ofLines.flatMap((price) => {
      if (price === quantity) return [];
      const worth = (row: Cell[]) => numberIn(row, quantity) * numberIn(row, price);
      const several = rows.filter((row) => numberIn(row, quantity) > 1 && numberIn(row, price) > 0);
      const amount = ofLines.find(
        (one) =>
          one !== price &&
          one !== quantity &&
          (shareOf(several, (row) => isAbout(worth(row), numberIn(row, one))) >= 0.5 ||
            shareOf(several, (row) => isAdjusted(numberIn(row, one) / worth(row))) >= 0.95),
      );
      const addsUp = ofOrders.some(
        (one) =>
          shareOf(
            orders,
            (lines) =>
              lines[0] && numberIn(lines[0], one) > 0 && isAbout(sumOf(lines.map(worth)), numberIn(lines[0], one)),
          ) >= 0.4,
      );
      const isNamed =
        /\b(qty|quantity|unit)\b/.test(quantity.words) &&
        !/price|cost/.test(quantity.words) &&
        /price|\brate$|each$/.test(price.words) &&
        !/total|cost|compare/.test(price.words);
      const isListed = (column: Studied) =>
        column.profile.distinct > 1 && texts.some((text) => follows(rows, column, text) >= 0.9);
      const looksIt = Number(quantity.profile.min) === 1 && !isListed(quantity) && median(price) > 1 && isListed(price);
      const score = Number(Boolean(amount) || addsUp) * 4 + Number(isNamed) * 2 + Number(looksIt);
      return score ? { quantity, price, amount, score: score + Number(median(quantity) < median(price)) / 2 } : [];
    }),
  );
  return bestOf(pairs, ({ score }) => score);
}

const isCode = ({ profile }: Studied) => profile.common.every(([value]) => /^\S*\d\S*$/.test(value));

/** The amount of a line that adds up to one of its order's. */
function addingUp(orders: Cell[][][], ofLines: Studied[], ofOrders: Studied[]): Studied | undefined {
  return ofLines.find((line) =>
    ofOrders.some(
      (whole) =>
        shareOf(
          orders,
          (lines) =>
            lines.length > 1 &&
            lines[0] &&
            numberIn(lines[0], whole) > 0 &&
            isAbout(sumOf(lines.map((row) => numberIn(row, line))), numberIn(lines[0], whole)),
        ) >=
        0.4 * shareOf(orders, ({ length }) => length > 1),
    ),
  );
}

/** The amount of a line that adds up to most of one of its order's. Tax and delivery come on top. */
function mostOf(orders: Cell[][][], ofLines: Studied[], ofOrders: Studied[]): Studied | undefined {
  const isMostOf = (line: Studied, whole: Studied) =>
    shareOf(orders, (lines) => {
      const part = sumOf(lines.map((row) => numberIn(row, line))) / numberIn(lines[0] ?? [], whole);
      return part > 0.7 && part < 1.001;
    }) >= 0.9;
  return ofLines.find((line) => ofOrders.some((whole) => isMostOf(line, whole)));
}

function productAmong(texts: Studied[], rows: Cell[][], price?: Studied): Studied | undefined {
  return bestOf(
    texts.filter((one) => one.profile.nulls < rows.length / 10),
    (one) =>
      (price ? follows(rows, price, one) * 2 : 0) +
      Number(/product|item|name|descr/.test(one.words)) -
      Number(isCode(one)) -
      Number(/status|categor|type/.test(one.words)),
  );
}

function customerAmong(ofOrders: Studied[], key: Studied): Studied | undefined {
  const people = ofOrders.filter(
    (one) =>
      one.kind !== 'date' &&
      one.meaning.role !== 'measure' &&
      one.profile.distinct < key.profile.distinct &&
      one.profile.distinct > 1,
  );
  const mostKinds = Math.max(...people.map(({ profile }) => profile.distinct));
  return bestOf(
    people.filter(
      (one) =>
        (CUSTOMER.test(one.words) && !/type|segment|city|country|region|group|tier/.test(one.words)) ||
        (one.profile.distinct === mostKinds &&
          mostKinds > key.profile.distinct / 5 &&
          !/city|town|zip|post|state|country|status|method|code/.test(one.words)),
    ),
    (one) =>
      Number(one.profile.distinct >= mostKinds * 0.95) * 2 +
      Number(CUSTOMER.test(one.words)) +
      Number(!isCode(one)) / 2,
  );
}

/** What orders with this key would be, and how much speaks for it. */
function withKey(study: Study, rows: Cell[][], key: Studied): { shape: Lines; evidence: number } {
  const orders = [...Map.groupBy(rows, (row) => row[key.at]).values()];
  const others = study.columns.filter((column) => column !== key);
  const { onFirstLine, repeated } = levelsOf(others, rows, orders);
  const isOfOrder = (column: Studied) => onFirstLine.includes(column) || repeated.includes(column);
  const measures = study.measures.filter((one) => one !== key && Number(one.profile.max) > 0);
  const ofLines = measures.filter((one) => !isOfOrder(one)).slice(0, MOST.measures);
  const ofOrders = measures.filter(isOfOrder);
  const texts = others.filter((one) => one.kind === 'text' && !isOfOrder(one) && one.profile.distinct > 1);
  const priced = pricing(rows, orders, ofLines, ofOrders, texts);
  const orderSum = (column: Studied) => sumOf(orders.map(([first = []]) => numberIn(first, column)));
  const amount =
    priced?.amount ?? addingUp(orders, ofLines, ofOrders) ?? (priced ? undefined : mostOf(orders, ofLines, ofOrders));
  const linesSum = sumOf(
    rows.map((row) =>
      amount ? numberIn(row, amount) : priced ? numberIn(row, priced.quantity) * numberIn(row, priced.price) : NaN,
    ),
  );
  const totals = ofOrders.filter((one) =>
    linesSum
      ? orderSum(one) > linesSum / 2 && orderSum(one) < linesSum * 2
      : /total|amount|value|revenue/.test(one.words),
  );
  const product = productAmong(texts, rows, priced?.price);
  const customer = customerAmong(others.filter(isOfOrder), key);

  const noun = NAMED_KEY.exec(key.words)?.[1];
  const called = noun ?? new RegExp(`^(\\p{L}{4,}) (${ID_WORDS})$`, 'u').exec(key.words)?.[1] ?? 'order';
  const dates = others.filter(({ kind, profile }) => kind === 'date' && profile.distinct > 1);
  const isDated = shareOf(dates, isOfOrder) > 0.5;
  const runs = rows.filter((row, i) => row[key.at] !== rows[i - 1]?.[key.at]).length;
  const isRepeatedly = orders.filter(({ length }) => length > 1).length > 1;
  const byValues =
    isRepeatedly &&
    Boolean(
      (priced ?? amount) &&
      (isDated || (!dates.length && totals.length > 0) || (onFirstLine.length > 0 && runs === orders.length)),
    );
  const byName = noun !== undefined && (isDated || !dates.length || key.words !== noun);
  const namesOf = (some: Studied[]) => some.map(({ name }) => name);
  return {
    evidence:
      Number(byValues) * 2 + Number(byName) * 3 + (byValues ? Number(key.kind === 'text' ? isCode(key) : true) : 0),
    shape: {
      ...{ kind: 'lines', key: key.name, noun: { inv: 'invoice', po: 'order' }[called] ?? called },
      ...{ onFirstLine: namesOf(onFirstLine), repeated: namesOf(repeated) },
      ...{ quantity: priced?.quantity.name, price: priced?.price.name, amount: amount?.name },
      ...{ total: bestOf(totals, orderSum)?.name, product: product?.name, customer: customer?.name },
    },
  };
}

/** Leaves out the columns that, further down a long table, differ within an order after all. */
async function checkedInFull(study: Study, shape: Lines): Promise<Lines> {
  const names = [...shape.onFirstLine, ...shape.repeated];
  if (study.table.rowCount <= STUDIED_ROWS || !names.length) return shape;
  const tests = names.map((name, i) => `min(${quoteName(name)}) <> max(${quoteName(name)}) AS c${i}`);
  const [differs = []] = await study.ask<(boolean | null)[]>(
    (from) =>
      `SELECT bool_or(COLUMNS(*)) FROM (SELECT ${tests.join(', ')} FROM ${from} GROUP BY ${quoteName(shape.key)})`,
  );
  const holds = (name = '') => !differs[names.indexOf(name)];
  const [total, customer] = [shape.total, shape.customer].map((name) => (holds(name) ? name : undefined));
  return {
    ...shape,
    onFirstLine: shape.onFirstLine.filter(holds),
    repeated: shape.repeated.filter(holds),
    total,
    customer,
  };
}

/** Finds a key that repeats, with columns that are the same within it and lines that are priced. */
export async function findLines(study: Study, choice: ShapeChoices['lines']): Promise<Lines | undefined> {
  const { rowCount, foreignKeys = [] } = study.table;
  const mayBeKey = ({ name, type, meaning, profile: { nulls, distinct } }: Studied) =>
    (type === 'VARCHAR' || isInteger(type)) &&
    !nulls &&
    !meaning.combine &&
    !/^(time|text|flag)$/.test(meaning.role) &&
    distinct < rowCount &&
    distinct >= Math.max(2, rowCount / MOST.lines) &&
    // Lines that point at a table of orders have their orders there.
    !foreignKeys.some(
      (link) => link.status !== 'rejected' && link.columns.includes(name) && study.catalog.get(link.tableId),
    );
  const chosen = choice && study.named(choice.key);
  const keys = chosen ? [chosen] : study.columns.filter(mayBeKey).slice(0, MOST.keys);
  if (
    choice === false ||
    !keys.length ||
    (!chosen && !study.measures.length && !keys.some(({ words }) => NAMED_KEY.test(words)))
  )
    return undefined;
  const rows = await study.firstRows();
  const best = bestOf(
    keys.map((key) => withKey(study, rows, key)),
    ({ evidence }) => evidence,
  );
  return best && (best.evidence || chosen) ? checkedInFull(study, best.shape) : undefined;
}
