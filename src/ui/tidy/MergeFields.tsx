import { useState } from 'react';
import type { StepOf } from '../../catalog/records/tidying';
import { Button } from '../kit/Button';
import { Check } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { useWorkspace } from '../kit/workspace-context';
import { ValueTicks, type FieldsProps } from './controls';

type Group = StepOf<'merge'>['groups'][number];

/** Suggested groups of spellings, of which the sure ones start ticked, and any that the user picks. */
export function MergeFields({ step, table, set }: FieldsProps<'merge'>) {
  const { tidy } = useWorkspace();
  const [offered, setOffered] = useState(step.groups);
  const [picked, setPicked] = useState<string[]>([]);
  const { loading } = useLoaded(
    async (signal) => {
      const found = await tidy.spellings(table, step.column, signal);
      const groups = found.map(({ values }) => ({ to: values[0]!.trim(), from: values }));
      if (signal.aborted) return;
      setOffered([...step.groups, ...groups.filter(({ to }) => !step.groups.some((group) => group.to === to))]);
      if (!step.groups.length) set({ groups: groups.filter((_, i) => found[i]!.sure) });
    },
    [step.column],
  );
  const isOn = (group: Group) => step.groups.some(({ from }) => from === group.from);
  function update(next: Group[], on: (group: Group) => boolean) {
    setOffered(next);
    set({ groups: next.filter(on) });
  }
  function addPicked() {
    const group = { to: picked[0]!, from: picked };
    update([...offered, group], (other) => other === group || isOn(other));
    setPicked([]);
  }
  return (
    <>
      {!offered.length && (
        <p className="muted">{loading ? 'Looking for spellings…' : 'No values look alike. You can pick some below.'}</p>
      )}
      {offered.map((group, i) => (
        <div key={i} className="spelling-group">
          <Check
            label={group.from.join(' · ')}
            checked={isOn(group)}
            onChange={(on) => update(offered, (other) => (other === group ? on : isOn(other)))}
          />
          <input
            aria-label={`Spelling for ${group.from[0]}`}
            value={group.to}
            onChange={(event) => update(offered.with(i, { ...group, to: event.target.value }), isOn)}
          />
        </div>
      ))}
      <details>
        <summary>Merge other values</summary>
        <div className="stack tight">
          <ValueTicks table={table} column={step.column} chosen={picked} onChange={setPicked} />
          <div>
            <Button disabled={picked.length < 2} onClick={addPicked}>
              Group these
            </Button>
          </div>
        </div>
      </details>
    </>
  );
}
