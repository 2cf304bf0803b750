import type { Scale } from '../../../catalog/records/shape';
import { folded } from '../../../text/words';
import { columnFigure } from '../../reading';
import { refOf } from '../implied';
import { answeredName, sideName } from '../../shapes/survey';
import { Column, Extreme, Filter, Measure, Ranking, Stance } from '../categories';
import { rule, type Scope } from '../rule';
import { changed, sketch, type Rank, type Sketch } from '../sketch';

function sideOf({ highWord, lowWord }: Scale, stance: string) {
  const word = stance.replace(/ or more$/, '');
  return word === highWord ? 'high' : word === lowWord ? 'low' : undefined;
}

function taken(word: string, { field }: { field: string }, { lexicon }: Scope) {
  const scale = lexicon.scale(field);
  const side = scale && sideOf(scale, word);
  const values = side ? scale[side] : (scale?.levels.filter((level) => folded(level) === word) ?? []);
  return values.length > 0 && sketch({ conditions: [{ kind: 'values', field, values }] });
}

/** To rate something good is to give it that very mark. */
function rated(column: { field: string }, word: string, scope: Scope) {
  const values = scope.lexicon.scale(column.field)?.levels.filter((level) => folded(level) === word) ?? [];
  return values.length
    ? sketch({ conditions: [{ kind: 'values', field: column.field, values }] })
    : taken(word, column, scope);
}

function byShare(word: string, { field }: { field: string }, { descending }: Rank, { lexicon, table }: Scope) {
  const scale = lexicon.scale(field);
  const side = scale && sideOf(scale, word);
  const all = lexicon.shape(table, 'survey')?.scales ?? [];
  return side && sketch({ rank: { descending, by: columnFigure(`${table.id}.${sideName(scale, side, all)}`, 'avg') } });
}

function withAnswered(share: Sketch, { lexicon, table }: Scope) {
  const [figure, another] = share.figures;
  const all = lexicon.shape(table, 'survey')?.scales ?? [];
  const asked = figure && !another ? refOf(figure.of, { lexicon, table })?.made?.from[0] : undefined;
  const scale = all.find(({ column }) => column === asked);
  return (
    scale &&
    changed(share, { figures: [...share.figures, columnFigure(`${table.id}.${answeredName(scale, all)}`, 'sum')] })
  );
}

/** Where people stand on a survey's question. */
export const STANCES = [
  rule(Filter, ['rated|rate|rates|found|thought', Column, Stance], rated, {
    examples: {
      'how many people found the food good or excellent':
        'How many responses are there where “How would you rate the food?” is “Good” or “Excellent”?',
    },
  }),
  rule(
    Filter,
    ['skipped|not answer|not answered', Column],
    ({ field }) => sketch({ conditions: [{ kind: 'empty', field }] }),
    {
      examples: {
        'how many people skipped the recommend question':
          'How many responses are there where recommend score is empty?',
      },
    },
  ),
  rule(Measure, [Measure, 'and number who answered'], withAnswered, {
    examples: {
      'share who are satisfied and number who answered by office':
        'What is the share who are satisfied and number who answered by office?',
    },
  }),
  rule(Filter, [Stance, 'that|about|', Column], taken, {
    examples: {
      'how many people disagree that they are paid fairly':
        'How many responses are there where “I am paid fairly” is Strongly disagree or Disagree?',
    },
  }),
  rule(
    Ranking,
    [Stance, Extreme, 'that|about|', Column],
    (word, end, column, scope) => byShare(word, column, end, scope),
    {
      examples: {
        'which office agrees most that they are paid fairly':
          'Which office has the highest share who agree on “I am paid fairly”?',
      },
    },
  ),
  rule(
    Ranking,
    [Extreme, Stance, 'that|about|', Column],
    (end, word, column, scope) => byShare(word, column, end, scope),
    {
      examples: {
        'which office is least satisfied about the job': 'Which office has the lowest share who are satisfied?',
      },
    },
  ),
];
