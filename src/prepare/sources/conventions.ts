import type { Source } from '../../catalog/records/sources';
import type { Tidying } from '../../catalog/records/tidying';
import type { Convention, ReadOptions } from '../../formats/read-types';
import { nameKey } from '../../sql/names';

type Conventions = Record<string, Convention>;

const KEYS = ['dateOrder', 'decimalMark'] as const;

/** Where several speak of one column, the last counts. */
function merged(all: Conventions[]): Conventions {
  const entries = all.flatMap((one) => Object.entries(one));
  return Object.fromEntries(new Map(entries.map((entry) => [nameKey(entry[0]), entry])).values());
}

const about = (conventions: Conventions, name: string) =>
  Object.entries(conventions).find(([other]) => nameKey(other) === nameKey(name))?.[1];

const provedBy = ({ report }: Source): Conventions =>
  Object.fromEntries(
    Object.entries(report.conventions ?? {}).flatMap(([name, { proved, ...used }]) => (proved ? [[name, used]] : [])),
  );

/** What Change type steps say of the text that they were given, under the names that the columns have in the files. */
function chosenInSteps({ steps = [], outcomes = [] }: Partial<Tidying> = {}): Conventions {
  const chosen = steps.flatMap((step, i): [string, Convention][] => {
    if (step.kind !== 'type' || step.to === 'text') return [];
    const isText = outcomes[i]?.columns.some(({ name, type }) => name === step.column && type === 'VARCHAR');
    const dateOrder = step.dateOrder ?? (isText ? 'day' : undefined);
    const decimalMark = step.decimalMark ?? (isText ? '.' : undefined);
    const name = steps
      .slice(0, i)
      .reduceRight((now, before) => (before.kind === 'rename' && before.to === now ? before.column : now), step.column);
    if (step.to === 'date') return dateOrder ? [[name, { dateOrder }]] : [];
    return decimalMark ? [[name, { decimalMark }]] : [];
  });
  return Object.fromEntries(chosen);
}

/** All that these files, the files before them and the user have settled. */
export const settledBy = (sources: Source[], tidy?: Tidying): Conventions =>
  merged([...sources.map(({ options }) => options.remembered ?? {}), ...sources.map(provedBy), chosenInSteps(tidy)]);

/**
 * A source's options, for the file that follows it. The user's date order or decimal mark is then remembered, not forced,
 * so that a file which contradicts it is read rightly and flagged.
 */
export function optionsAfter(source: Source, remembered: Conventions): ReadOptions {
  const options = { ...source.options };
  for (const key of KEYS) if (Object.values(remembered).some((one) => one[key])) delete options[key];
  return Object.keys(remembered).length ? { ...options, remembered } : options;
}

/**
 * What a source should be read with, if the others settle something that it had to guess, or if it contradicts those
 * before it.
 */
export function rememberedAnew(source: Source, all: Source[], tidy?: Tidying): Conventions | undefined {
  const at = all.indexOf(source);
  const own = source.options.remembered ?? {};
  const [before, after] = [settledBy(all.slice(0, at), tidy), settledBy(all.slice(at + 1).reverse())];
  const wanted = Object.entries(source.report.conventions ?? {}).flatMap(([name, used]) => {
    const settled = about(before, name) ?? (used.proved ? undefined : about(after, name));
    const isNews = KEYS.some((key) => {
      const value = settled?.[key];
      return used[key] && value && value !== about(own, name)?.[key] && (!used.proved || value !== used[key]);
    });
    return settled && isNews ? [[name, settled] as const] : [];
  });
  return wanted.length ? merged([own, Object.fromEntries(wanted)]) : undefined;
}

/** The sources that prove nothing about a column, on which the others disagree. */
export function unsettledIn<T extends Source>(sources: T[], column: string): T[] {
  const proofs = sources.flatMap((source) => about(provedBy(source), column) ?? []);
  const disagree = KEYS.some((key) => new Set(proofs.flatMap((one) => one[key] ?? [])).size > 1);
  const guesses = (source: Source) =>
    about(source.report.conventions ?? {}, column) && !about(provedBy(source), column);
  return disagree ? sources.filter(guesses) : [];
}
