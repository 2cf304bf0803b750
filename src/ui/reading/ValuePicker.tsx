import { useState } from 'react';
import type { Grouping } from '../../questions/reading';
import { Check, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { useWorkspace } from '../kit/workspace-context';

/** A column's stored values, the commonest first, to search and tick. */
export function ValuePicker({
  of,
  chosen,
  onChange,
}: {
  of: Grouping;
  chosen: string[];
  onChange(values: string[]): void;
}) {
  const { readings } = useWorkspace();
  const [text, setText] = useState('');
  const {
    value: found = [],
    error,
    loading,
  } = useLoaded((signal) => readings.storedValues(of, text, signal), [of.field, of.payee, text]);
  const shown = [...chosen.filter((value) => !found.includes(value)), ...found];
  return (
    <div className="stack tight">
      <Field label="Find values">
        <input type="search" value={text} onChange={(event) => setText(event.target.value)} />
      </Field>
      <div className="value-list" role="group" aria-label="Values">
        {shown.map((value) => (
          <Check
            key={value}
            label={value}
            checked={chosen.includes(value)}
            onChange={(on) => onChange(on ? [...chosen, value] : chosen.filter((other) => other !== value))}
          />
        ))}
        {!shown.length && !loading && <p className="small muted">{error ?? 'No value has that text.'}</p>}
      </div>
    </div>
  );
}
