import type { Table } from '../../catalog/table';
import { isDate, isMeasure, type Lexicon, type Ref } from '../lexicon';
import { blankReading, type Field, type Figure, type Quantity, type Reading } from '../reading';
import { INCOME, type Operation } from '../words/phrases';
import type { Sense } from '../words/senses';

/** A sense in its place in the question. */
export type Item = Sense & {
  /** The word just before it, if that changed nothing by itself: "of", "with", "in". */
  lead: string;
  /** Whether it follows the item before it with no word between. */
  glued: boolean;
};
export type ItemOf<Kind extends Item['kind']> = Extract<Item, { kind: Kind }>;

/** Thrown when the words do not fit together in this way. */
export const MISFIT = new Error('These words make no reading.');

export const isOperation = (item: Item | undefined, ...names: Operation[]) =>
  item?.kind === 'operation' && names.includes(item.operation);
export const refOf = (item: Item | undefined) => (item?.kind === 'column' ? item.ref : undefined);
export const GROUP_MARKS: Operation[] = ['by', 'each', 'per'];
export const AGGREGATE_WORDS: Operation[] = ['sum', 'avg', 'median'];

/** One attempt at a reading. Each step takes the items that it accounts for, and a reading needs all of them taken. */
export class Draft {
  readonly reading: Reading;
  /** How much has been assumed. */
  cost = 0;
  readonly assumptions: string[] = [];
  /** Whether the question was seen to ask for either of two things. */
  forked = false;
  /** An order that was asked for. With no figure, it is by the answer's own. */
  sort?: { by?: Figure; descending: boolean };
  /** Whether it asks how much or how many of an amount. */
  totals = false;
  /** Amounts that were asked for as a number of something. */
  readonly counted: Ref[] = [];
  asksWhy = false;
  /** Whether it asks for the rows and something else: "plants and their countries". */
  listsRows = false;
  /** The keys of other tables whose rows the question speaks of one by one. */
  readonly entities: Field[] = [];
  /** Arithmetic that stands in for a column item. */
  readonly quantities = new Map<Item, Quantity>();

  /** Where the question can be taken in two ways, this attempt takes the `other`. */
  constructor(
    public items: Item[],
    readonly table: Table,
    readonly lexicon: Lexicon,
    private readonly other: boolean,
  ) {
    this.reading = blankReading(table.id);
  }

  /** Chooses between two equally good ways. The other attempt takes the second. */
  fork(): boolean {
    this.forked = true;
    return this.other;
  }

  beside(item: Item, distance: number): Item | undefined {
    return this.items[this.items.indexOf(item) + distance];
  }

  all<Kind extends Item['kind']>(kind: Kind): ItemOf<Kind>[] {
    return this.items.filter((item): item is ItemOf<Kind> => item.kind === kind);
  }

  find(...names: Operation[]): ItemOf<'operation'> | undefined {
    return this.all('operation').find((item) => names.includes(item.operation));
  }

  take(...items: (Item | undefined)[]): void {
    this.items = this.items.filter((item) => !items.includes(item));
  }

  /** Takes every one of these operations: true if there was any. */
  takeAll(...names: Operation[]): boolean {
    const found = this.items.filter((item) => isOperation(item, ...names));
    this.take(...found);
    return found.length > 0;
  }

  replace(item: Item, sense: Sense): Item {
    const fresh = { ...sense, lead: item.lead, glued: item.glued };
    this.items = this.items.map((one) => (one === item ? fresh : one));
    return fresh;
  }

  isOwnRows(item: Item | undefined): boolean {
    return item?.kind === 'rows' && (item.table ?? this.table) === this.table;
  }

  /** What an item measures, if it is an amount of some kind. */
  quantityOf(item: Item | undefined): Quantity | undefined {
    if (item?.kind === 'flow') return { kind: 'flow', flow: item.flow };
    if (item?.kind !== 'column') return undefined;
    return this.quantities.get(item) ?? (isMeasure(item.ref) ? { kind: 'column', field: item.ref.field } : undefined);
  }

  /** The time column for a question that names none. With several, the choice is said. */
  time(needsDate = false): Ref {
    const [first, second] = this.lexicon.times(this.table).filter((ref) => !needsDate || isDate(ref));
    if (!first) throw MISFIT;
    if (second) this.assumptions.push(`the date is ${first.column.name}.`);
    return first;
  }

  /** The amount for a question that names none. */
  amount(): Quantity {
    const [first, rival] = this.lexicon.amounts(this.table);
    if (!first) throw MISFIT;
    this.cost += 0.7;
    if (this.lexicon.ledger(this.table)) {
      const isIncome = this.reading.conditions.some(
        (one) =>
          !one.not && INCOME.test(one.kind === 'text' ? one.text : one.kind === 'values' ? one.values.join() : ''),
      );
      this.assumptions.push(`this is about money ${isIncome ? 'in' : 'out'}.`);
      return { kind: 'flow', flow: isIncome ? 'in' : 'out' };
    }
    if (rival) this.assumptions.push(`it goes by ${first.column.name}.`);
    return { kind: 'column', field: first.field };
  }
}

/** Takes a "not" that stands just before an item, or before the rows that it describes. */
export function takeNot(draft: Draft, item: Item): boolean {
  const [before, earlier] = [draft.beside(item, -1), draft.beside(item, -2)];
  const not = isOperation(before, 'not')
    ? before
    : draft.isOwnRows(before) && isOperation(earlier, 'not')
      ? earlier
      : undefined;
  draft.take(not);
  return not !== undefined;
}
