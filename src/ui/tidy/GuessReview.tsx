import { Check } from 'lucide-react';
import type { StepOf } from '../../catalog/records/tidying';
import type { GuessedValue } from '../../prepare/tidy/step-plan';
import { clipped, counted, quoted } from '../../text/wording';
import { Button } from '../kit/Button';

const SHOWN = 8;

interface Props {
  step: StepOf<'sort'>;
  guesses: GuessedValue[];
  /** Whether the guesses are those of an earlier form of the step. */
  isStale: boolean;
  onChange(step: StepOf<'sort'>): void;
}

/** The least sure guesses. Each one that is confirmed or corrected becomes an example, which the rest are judged by. */
export function GuessReview({ step, guesses, isStale, onChange }: Props) {
  const oneLine = (text: string) => text.trim().replace(/\s+/g, ' ');
  const names = step.groups.map(({ name }) => name.trim()).filter(Boolean);
  const decided = new Set(step.groups.flatMap(({ examples }) => examples));
  const open = guesses.filter(({ text }) => !decided.has(oneLine(text)));
  const used = open.filter(({ isUsed }) => isUsed);
  function decide(text: string, name: string) {
    const groups = step.groups.map((group) =>
      group.name.trim() === name ? { ...group, examples: [...group.examples.filter(Boolean), oneLine(text)] } : group,
    );
    onChange({ ...step, groups });
  }
  function acceptAll() {
    const groups = step.groups.map((group) => {
      const own = used.filter((guess) => guess.group === group.name.trim()).map(({ text }) => text);
      return { ...group, accepted: [...(group.accepted ?? []), ...own] };
    });
    onChange({ ...step, groups });
  }
  if (!open.length) return null;
  return (
    <section className="step-effect stack tight" aria-label="Guesses">
      <h3>Check the least sure of {counted(open.length, 'guess', 'guesses')}</h3>
      <ul className="list guesses">
        {open.slice(0, SHOWN).map(({ text, rows, group }) => (
          <li key={text} className="row">
            <span className="grow" dir="auto">
              {clipped(text, 200)} {rows > 1 && <span className="small muted">{counted(rows, 'row')}</span>}
            </span>
            <select
              aria-label={`Group of ${quoted(text)}`}
              value={group}
              onChange={({ target }) => decide(text, target.value)}
            >
              {names.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
            <Button icon={Check} label={`Confirm ${quoted(text)}`} onClick={() => decide(text, group)} />
          </li>
        ))}
      </ul>
      {used.length > 0 && (
        <div>
          <Button look="quiet" disabled={isStale} onClick={acceptAll}>
            {`Accept ${counted(used.length, used.length < open.length ? 'sure guess' : 'guess', used.length < open.length ? 'sure guesses' : 'guesses')} as decided`}
          </Button>
        </div>
      )}
    </section>
  );
}
