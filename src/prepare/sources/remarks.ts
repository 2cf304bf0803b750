import type { Days, Overlap, Remark, Source } from '../../catalog/records/sources';
import { unitsIn } from '../../catalog/sources';
import { counted, daysInWords, listed, quoted } from '../../text/wording';
import type { UnitedColumn } from './columns';
import { unsettledIn } from './conventions';
import type { NamedPeriods } from './labels';

type Labelled = Source & { label: string };

const labelsOf = (sources: Labelled[]) =>
  listed(
    sources.map(({ label }) => label),
    3,
  );

interface Circumstances {
  once: boolean;
  /** The user has said how rows that are alike count. */
  isChosen: boolean;
  isDated: boolean;
  mostlyShared: boolean;
  /** The unit of time that the files are named for. */
  period?: string;
  total: number;
}

export function overlapRemarks({ key, repeats, edits, unmatched }: Overlap, all: Circumstances): Remark[] {
  const { once, isChosen, isDated, mostlyShared, period, total } = all;
  const alike = `${counted(repeats, 'row is', 'rows are')} in more than one file`;
  if (!once) {
    if (!repeats) return [];
    if (isChosen || !mostlyShared) return [{ text: `${alike}, and all are kept.` }];
    const text = `${alike}, as in snapshots of one list. A total over several files counts them once for each ${period}.`;
    return [{ text, look: true, warns: true }];
  }
  const remarks: Remark[] = [];
  const isProved = isChosen || key || (isDated ? !unmatched : mostlyShared);
  if (repeats && isProved) remarks.push({ text: `${alike}, and counted once.` });
  else if (repeats) {
    const others = isDated
      ? ` ${counted(unmatched, 'other row')} of the same days ${unmatched > 1 ? 'are' : 'is'} not in the later file, and would count twice if edited since.`
      : '';
    remarks.push({
      text: `${alike} and counted once, though no key proves ${repeats > 1 ? 'them' : 'it'} the same.${others}`,
      look: true,
      warns: true,
    });
  }
  if (key && edits) {
    const text = `${counted(edits, 'row was', 'rows were')} edited between files, as ${quoted(key)} shows. The later version counts.`;
    remarks.push({ text, look: true, warns: (!isChosen && edits > repeats && edits > total / 4) || undefined });
  }
  if (isDated && unmatched && (repeats + edits ? key : unmatched < total / 4))
    remarks.push({
      text: `${counted(unmatched, 'row is', 'rows are')} missing from a later file that covers the same days, and still counted.`,
      look: true,
    });
  return remarks;
}

export const gapRemarks = (gaps: Days[]): Remark[] =>
  gaps.map(({ from, to }) => ({ text: `No file covers ${daysInWords(from, to)}.`, look: true, warns: true }));

/** `mixed` names the columns whose types could not be made to agree by reading their files again. */
export function columnRemarks(sources: Labelled[], columns: UnitedColumn[], mixed: string[]): Remark[] {
  return columns.flatMap(({ name, within }) => {
    const remarks: Remark[] = [];
    const warn = (text: string) => remarks.push({ text, look: true, warns: [name] });
    const lacking = sources.filter((_, i) => !within[i]);
    if (lacking.length) warn(`${quoted(name)} is not in ${labelsOf(lacking)}, and is empty in those rows.`);
    const having = sources.filter((_, i) => within[i]);
    const asText = sources.filter(({ mended = {} }, i) => mended[within[i]?.name ?? ''] === 'text');
    const isChosen = sources.some(({ options: { types = {} } }, i) => types[within[i]?.name ?? '']);
    if (mixed.includes(name)) warn(`${quoted(name)} is not of one type in all its files, so it is kept as text.`);
    else if (asText.length && asText.length < having.length && !isChosen) {
      const texts = labelsOf(having.filter((source) => !asText.includes(source)));
      remarks.push({ text: `${quoted(name)} holds text in ${texts}, so it is kept as text throughout.`, look: true });
    }
    if (unitsIn(sources, name).length > 1)
      warn(`${quoted(name)} is not in the same currency or unit in all its files.`);
    const unsettled = unsettledIn(sources, name);
    if (unsettled.length)
      warn(`The files write ${quoted(name)} in different ways, and ${labelsOf(unsettled)} could be read in either.`);
    return remarks;
  });
}

export const periodRemarks = (sources: Labelled[], { unit, all }: NamedPeriods): Remark[] =>
  sources
    .filter((_, i) => !all[i])
    .map(({ label }) => ({
      text: `${label} is not named for a ${unit}, so its rows have none.`,
      look: true,
      warns: [unit],
    }));
