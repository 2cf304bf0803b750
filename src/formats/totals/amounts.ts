/** How many number columns are looked at. */
export const MOST_COLUMNS = 24;
const SAMPLE = 400;

/** What chance could do in one column. */
export interface Grain {
  /** The step between its values: 0.01 for cents, 100 for round hundreds. */
  step: number;
  /** The most that one match can tell, in bits. Where values repeat, sums match easily. */
  mostBits: number;
  signed: boolean;
  /** The mean size of its values. */
  usual: number;
}

function grainOf(values: Float64Array): Grain {
  const some: number[] = [];
  for (let i = 0; i < values.length && some.length < SAMPLE; i++) if (values[i]) some.push(Math.abs(values[i]!));
  const divides = (step: number) =>
    some.filter((value) => Math.abs(value / step - Math.round(value / step)) < 1e-6 && value >= step * 0.999).length >=
    some.length * 0.9;
  const steps = Array.from({ length: 13 }, (_, i) => 10 ** (6 - i)).flatMap((power) => [5 * power, power]);
  const distinct = new Set(some).size;
  return {
    step: steps.find(divides) ?? 1e-7,
    mostBits: distinct < some.length * 0.7 ? Math.log2(distinct) : 30,
    signed: values.some((value) => value < 0),
    usual: some.reduce((sum, value) => sum + value, 0) / (some.length || 1),
  };
}

/** The numbers of a table's rows, a column at a time. An empty cell is 0. */
export class Amounts {
  readonly grains: Grain[];

  constructor(
    readonly columns: Float64Array[],
    readonly length: number,
  ) {
    this.grains = columns.map(grainOf);
  }

  hasAny(row: number): boolean {
    return this.columns.some((values) => values[row]);
  }

  /** Rounded figures may miss their rounded total by a little, but never by a visible share of it. */
  tolerance(column: number, total: number, parts: number): number {
    const size = Math.abs(total);
    return Math.max(size * 1e-11, Math.min(Math.min(1, this.grains[column]!.step) * Math.sqrt(parts), size * 0.001));
  }

  /** How unlikely it is, in bits, that parts of this mean size come this near to a total by chance. */
  bits(column: number, meanPart: number, miss: number): number {
    const { step, mostBits } = this.grains[column]!;
    return Math.max(0, Math.min(mostBits, Math.log2(meanPart / (step + 2 * miss))));
  }
}
