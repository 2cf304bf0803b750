import type { Money, ShapeChoices } from '../../catalog/records/shape';
import { likelyPayee, prefixesIn } from './payees';
import { isAbout, numberIn, shareOf, type Studied, type Study } from './study';

const MOST_MEASURES = 5;
const FEWEST_ROWS = 5;

interface Sides {
  moneyIn: Studied;
  out: Studied;
  balance?: Studied;
}

/** The columns by which another goes up and down from row to row, whichever way the rows run. */
async function byBalance(study: Study): Promise<Sides | undefined> {
  const { measures } = study;
  const movements = measures.filter(({ profile }) => profile.negatives || profile.nulls || Number(profile.min) === 0);
  if (measures.length > MOST_MEASURES || measures.length < 2 || !movements.length || study.table.rowCount < FEWEST_ROWS)
    return undefined;
  const first = await study.firstRows();
  for (const balance of measures.filter(({ profile }) => !profile.nulls && profile.distinct > study.table.rowCount / 2))
    for (const moneyIn of movements.filter((one) => one !== balance))
      for (const out of movements.filter((one) => one !== balance && (one !== moneyIn || one.profile.negatives))) {
        const moved = (row: (string | null)[]) =>
          numberIn(row, moneyIn) - (out === moneyIn ? 0 : Math.abs(numberIn(row, out)));
        const fits = (rows: typeof first) =>
          shareOf(rows.slice(1), (row, i) =>
            isAbout(numberIn(rows[i] ?? [], balance) + moved(row), numberIn(row, balance)),
          ) >= 0.9;
        if (fits(first) || fits(first.toReversed())) return { moneyIn, out, balance };
      }
  return undefined;
}

/** Finds money in and out, by its columns' meanings or by a balance that follows them, and its payees. */
export async function findMoney(study: Study, choice: ShapeChoices['money']): Promise<Money | undefined> {
  const side = (flow: string) =>
    study.measures.find(({ meaning }) => meaning.direction === flow) ??
    study.measures.find(({ meaning }) => meaning.direction === 'signed');
  const texts = study.columns
    .filter(({ kind }) => kind === 'text')
    .sort((a, b) => b.profile.distinct - a.profile.distinct);
  const date = study.columns.find(({ kind }) => kind === 'date');
  const [moneyIn, out] = [side('in'), side('out')];
  if (choice === false) return undefined;
  // Stock moves as money does, so with no word for it there have to be pence.
  const mayBeMoney = date && texts.length > 0 && study.measures.some(({ type }) => type.endsWith(',2)'));
  const sides: Sides | undefined = moneyIn && out ? { moneyIn, out } : mayBeMoney ? await byBalance(study) : undefined;
  if (!sides) return undefined;
  const payee = study.named(choice?.payee) ?? likelyPayee(texts);
  const descriptions = payee ? (await study.firstRows()).flatMap((row) => row[payee.at] ?? []) : [];
  return {
    kind: 'money',
    in: sides.moneyIn.name,
    out: sides.out.name,
    outIsNegative: sides.out === sides.moneyIn || Number(sides.out.profile.max) <= 0,
    date: date?.name,
    balance: (sides.balance ?? study.measures.find(({ meaning }) => meaning.combine === 'latest'))?.name,
    payee: payee?.name,
    prefixes: prefixesIn(descriptions),
  };
}
