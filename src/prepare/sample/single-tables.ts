import { delimitedLine } from '../../formats/export/csv';
import { sampleStatement } from './statement';
import { sampleSurvey } from './survey';
import { sampleTickets } from './tickets';

const MAKERS = { survey: sampleSurvey, tickets: sampleTickets, statement: sampleStatement };

type SingleSample = keyof typeof MAKERS;

/** The text of one of the samples that are a single file. */
export const sampleText = (kind: SingleSample, now = new Date()) =>
  MAKERS[kind](now)
    .map((row) =>
      delimitedLine(
        row.map((cell) => (cell === null ? null : String(cell))),
        undefined,
        ',',
      ),
    )
    .join('');
