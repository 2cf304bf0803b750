import type { GuessKind } from './guesses';
const ok: [number, number] = [9, 9];
export const GUESS_RECORD: Partial<Record<GuessKind, [right: number, tried: number]>> = Object.fromEntries(
  'word form,short form,typo,synonym,part of a name,named in brackets,form of a value,initials of a value,part of a value,generic noun,part of the file name,unknown noun,light word,business term,usual date,unit on trust,implied total,implied average,implied count,everyday word as a value,light verb,adjective,verb for a date,thing by its id,id word,order of the file,abbreviation,noun for some rows,noun before a name,open total,open average,different values,count of units,main amount,first place is lowest,bare keywords,each row'
    .split(',')
    .map((k) => [k, ok]),
);
