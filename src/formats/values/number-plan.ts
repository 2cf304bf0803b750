import { listed, quoted } from '../../text/wording';
import type { DecimalMark } from '../read-types';
import { Extent, flaggedNumber, readingOf } from './census';
import { decimalMarkOf, noteConvention } from './conventions';
import type { ColumnPlan, Planning } from './planning';
import type { Side } from './value';

export function numberType(
  { whole, scale, significant, huge }: Pick<Extent, 'whole' | 'scale' | 'significant' | 'huge'>,
  money: boolean,
): string {
  if (huge) return 'DOUBLE';
  if (scale === 0) return whole <= 18 ? 'BIGINT' : whole <= 38 ? 'HUGEINT' : 'DOUBLE';
  if (scale <= 6 && whole + scale <= 18) return `DECIMAL(18,${scale})`;
  // Long fractions are printed doubles, unless they hold more digits than a double can.
  return whole + scale <= 38 && (scale <= 9 || money || significant > 17) ? `DECIMAL(38,${scale})` : 'DOUBLE';
}

/** Why a column of numbers holds codes, if it does. */
function codeReason(
  { census, setting, isNamedAs }: Planning,
  { whole, scale }: Extent,
  good: number,
): string | undefined {
  const { bare, counts, codeLike, scaled } = census;
  if (bare.leadingZero) return 'it has leading zeros, as codes do';
  const [isId, allBare] = [isNamedAs('id'), bare.count === counts.number];
  // A sheet's cell is text because someone typed it so, where a CSV file has no other way to write a number.
  const isTypedAsText = setting.separator === undefined && codeLike.shortDotted && !codeLike.others;
  const isScaled =
    scaled.isPlain || (scaled.suffixes.has('K') && (scaled.suffixes.size > 1 || scaled.count < counts.number));
  const signs = [
    bare.longest > 18 || (bare.longest > 15 && (isId || (bare.shortest === bare.longest && allBare))),
    isNamedAs('code') && whole >= 4 && scale === 0,
    bare.phones > 0 && allBare && bare.shortest > 6,
    isId && good < census.filled,
    codeLike.oddExponent || (codeLike.exponent && isId),
    codeLike.zeroDotted && (isTypedAsText || isNamedAs('numbering')),
    scaled.count > 0 && (isId || !isScaled),
  ];
  return signs.includes(true) ? 'its values look like codes, not amounts' : undefined;
}

/** The side that counts as negative: the one that is marked out, a statement's debits, or else a ledger's credits. */
function negativeSide({ census: { sides, counts }, setting, column, say }: Planning): Side | undefined {
  const marked = (['Dr', 'Cr'] as const).filter((side) => sides[side]);
  if (!marked.length || sides[marked[0]!] === counts.number) return undefined;
  const isStatement = setting.censuses.some((other) => other.counts.date > other.filled / 2);
  const negative = marked.length === 1 ? marked[0]! : isStatement ? 'Dr' : 'Cr';
  say(
    `${column} marks amounts ${listed(marked, 2, 'or')}. Read ${negative === 'Cr' ? 'credits (Cr)' : 'debits (Dr)'} as negative, so that a sum is the net amount.`,
    true,
  );
  return negative;
}

/** The plan for a column that cannot safely be numbers. */
function whyText(plan: Planning, mark: DecimalMark): ColumnPlan | undefined {
  const { census, staysText, few, isNamedAs } = plan;
  const { counts, filled } = census;
  const good = counts.number - census.extents[mark === '.' ? ',' : '.'].only;
  const reason = codeReason(plan, census.extents[mark], good);
  if (reason) return staysText(reason, census.extents[mark].scale > 0 && !isNamedAs('id') && !isNamedAs('numbering'));
  if (census.currencies.size > 1)
    return staysText(`it mixes currencies (${listed([...census.currencies])}), which cannot be added up`);
  if (census.percents && census.percents + census.zeros < counts.number)
    return staysText('it mixes percentages with other numbers');
  if (!few(filled - good, good)) return staysText('it mixes decimal points and decimal commas');
  return undefined;
}

function reportMark(plan: Planning, mark: DecimalMark, grounds: ReturnType<typeof decimalMarkOf>[1]): void {
  const { census, setting, report, column, say } = plan;
  if (census.ambiguousNumber || census.extents[mark].only) {
    report.used.decimalMark ??= mark;
    noteConvention(plan, 'decimalMark', [mark, grounds]);
  }
  if (census.ambiguousNumber && grounds !== 'user' && grounds !== 'column') {
    const reading = readingOf(census.ambiguousNumber);
    const example = `${quoted(census.ambiguousNumber)} as ${reading.kind === 'number' ? reading.number[mark] : ''}`;
    const usual = grounds === 'habit' && mark === '.' && !(1.5).toLocaleString(setting.locale).includes(',');
    say(
      `In ${column}, read ${example}, with a decimal ${mark === '.' ? 'point' : 'comma'}${grounds === 'earlier' ? ", as in the table's other files" : ''}.`,
      grounds !== 'file' && grounds !== 'earlier' && !usual,
    );
  } else if (mark === ',' && census.extents[','].only) say(`${column} uses a decimal comma.`);
}

function reportUnit({ name, census, report, column, say }: Planning): void {
  const { counts } = census;
  const [symbol, another] = census.currencies;
  const isPercent =
    census.percents > 0 || (census.statedPercents > 0 && census.statedPercents + census.zeros >= counts.number);
  if (isPercent) (report.units ??= {})[name] = { kind: 'percent' };
  else if (symbol && !another) (report.units ??= {})[name] = { kind: 'currency', symbol };
  if (census.scaled.count)
    say(
      `In ${column}, K, M and B stand for thousands, millions and billions. Such values are only as exact as they were written.`,
    );
  if (isPercent) say(`${column} holds percentages, kept as fractions: 25% is 0.25.`);
  if (census.currencies.size) say(`${column} is in ${listed([...census.currencies])}.`, census.currencies.size > 1);
}

export function planNumbers(plan: Planning, hasFlags = false): ColumnPlan {
  const { name, census, setting, column, chosen, say, typed, isNamedAs } = plan;
  const { counts, bare } = census;
  const [mark, grounds] = decimalMarkOf(census, name, setting);
  const asText = !chosen && whyText(plan, mark);
  if (asText) return asText;
  reportMark(plan, mark, grounds);
  reportUnit(plan);
  if (!chosen && bare.serials === counts.number && isNamedAs('date')) {
    say(`${column} holds numbers that may be spreadsheet dates. If so, set its type to date.`, true);
  }
  const negative = negativeSide(plan);
  return typed(numberType(census.extents[mark], census.money || census.currencies.size > 0), (reading, text) => {
    if (hasFlags && reading.kind === 'text') return flaggedNumber(text)?.number[mark];
    const exact = reading.kind === 'number' ? reading.number[mark] : undefined;
    return exact && negative && reading.kind === 'number' && reading.number.side === negative ? `-${exact}` : exact;
  });
}
