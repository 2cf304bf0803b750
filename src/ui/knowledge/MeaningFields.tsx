import { ROLE_NAMES } from '../../analysis/meanings/meanings';
import type { Meaning } from '../../catalog/meaning';
import { kindOf, type Column } from '../../sql/types';
import { affixes, type Unit } from '../../text/units';
import { Field } from '../kit/Field';

const COMBINES = {
  '': 'Not sure',
  sum: 'Add up, like sales',
  average: 'Average, like prices',
  latest: 'Take the latest, like a balance',
};
const DIRECTIONS = { '': 'No', signed: 'Both: negative is out', in: 'Money in', out: 'Money out' };

function unitText(unit: Unit | undefined): string {
  if (unit?.kind === 'percent') return unit.whole ? '% (25 is 25%)' : '% (0.25 is 25%)';
  return affixes(unit).join('').trim();
}

function unitFrom(text: string): Unit | undefined {
  const typed = text.trim();
  if (typed.startsWith('%')) return { kind: 'percent', whole: !typed.includes('0.25') };
  if (/^(\p{Lu}{0,2}\p{Sc}|\p{Lu}{3})$/u.test(typed)) return { kind: 'currency', symbol: typed };
  return typed ? { kind: 'other', label: typed } : undefined;
}

/** Corrects what a column means. */
export function MeaningFields({
  column,
  meaning,
  onChange,
}: {
  column: Column;
  meaning: Meaning;
  onChange: (meaning: Meaning) => void;
}) {
  const choice = (label: string, key: 'role' | 'combine' | 'direction', options: [string, string][]) => (
    <Field label={label}>
      <select
        value={meaning[key] ?? ''}
        onChange={(event) => onChange({ ...meaning, [key]: event.target.value || undefined })}
      >
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
  const isNumber = kindOf(column.type) === 'number';
  return (
    <div className="fields">
      {choice(
        'What it holds',
        'role',
        Object.entries(ROLE_NAMES).filter(([role]) => role !== 'measure' || isNumber),
      )}
      {meaning.role === 'measure' && (
        <>
          {choice('To make one figure', 'combine', Object.entries(COMBINES))}
          <Field label="Unit">
            <input
              list="units"
              defaultValue={unitText(meaning.unit)}
              onChange={(event) => onChange({ ...meaning, unit: unitFrom(event.target.value) })}
            />
          </Field>
          <datalist id="units">
            {['$', '£', '€', '% (0.25 is 25%)', '% (25 is 25%)', 'hours', 'kg'].map((unit) => (
              <option key={unit} value={unit} />
            ))}
          </datalist>
          {choice('Money in or out?', 'direction', Object.entries(DIRECTIONS))}
        </>
      )}
      <Field label="Values that mean “unknown”">
        <input
          defaultValue={meaning.placeholders?.join(', ')}
          onChange={(event) =>
            onChange({
              ...meaning,
              placeholders: event.target.value
                .split(',')
                .map((value) => value.trim())
                .filter(Boolean),
            })
          }
        />
      </Field>
    </div>
  );
}
