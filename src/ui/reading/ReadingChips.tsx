import { ChevronDown, Plus } from 'lucide-react';
import { useRef, useState, type KeyboardEvent } from 'react';
import type { Turn } from '../../assistant/conversation';
import type { Chip, Chips } from '../../questions/chips/chips';
import type { Control, Entries } from '../../questions/chips/form';
import type { Reading } from '../../questions/reading';
import { Button } from '../kit/Button';
import { Choice, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Popover, SmallForm } from '../kit/Popover';
import { useAnswering, useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';
import './reading.css';
import { ValuePicker } from './ValuePicker';

function Input({ control, onChange }: { control: Control; onChange(value: string | string[]): void }) {
  if (control.kind === 'values') return <ValuePicker of={control.of} chosen={control.value} onChange={onChange} />;
  const { label, value } = control;
  if (control.kind === 'choice')
    return (
      <Choice label={label} value={value} options={control.options.map((text) => [text, text])} onChange={onChange} />
    );
  return (
    <Field label={label}>
      <input type={control.kind} step="any" value={value} onChange={(event) => onChange(event.target.value)} />
    </Field>
  );
}

function ChipForm({
  chips,
  chip,
  busy,
  apply,
  remove,
}: {
  busy: boolean;
  chips: Chips;
  chip?: Chip;
  apply(reading: Reading): void;
  remove?(): void;
}) {
  const [entries, setEntries] = useState<Entries>({});
  const { controls, reading } = chips.form(chip, entries);
  // Another kind of part starts with a fresh form.
  const enter = (id: string, value: string | string[]) => setEntries({ ...(id === 'Add' ? {} : entries), [id]: value });
  return (
    <SmallForm onSubmit={() => reading && !busy && apply(reading)}>
      {controls.map((control) => (
        <Input key={control.id} control={control} onChange={(value) => enter(control.id, value)} />
      ))}
      <div className="row">
        <Button type="submit" look="primary" disabled={!reading || busy}>
          {chip ? 'Apply' : 'Add'}
        </Button>
        {remove && (
          <Button look="quiet" disabled={busy} onClick={remove}>
            Remove
          </Button>
        )}
      </div>
    </SmallForm>
  );
}

/** How a question was read, as parts that can each be changed or removed, and added to. */
export default function ReadingChips({ turn, plan }: { turn: Turn; plan: Reading }) {
  const { readings, answers } = useWorkspace();
  const launch = useLaunch();
  const answering = useAnswering();
  const add = useRef<HTMLButtonElement>(null);
  const tables = useDataTables()
    .map(({ dataId, name }) => dataId + name)
    .join();
  const { value: chips, loading } = useLoaded(() => readings.chips(plan), [JSON.stringify(plan), tables]);
  if (!chips) return null;
  const busy = answering || loading;
  const apply = (reading: Reading) => launch(answers.revise(turn, reading));
  function remove(chip: Chip) {
    add.current!.focus();
    apply(chips!.without(chip));
  }
  const onKeyDown = (chip: Chip) => (event: KeyboardEvent) => {
    if (chip.removable && !busy && (event.key === 'Delete' || event.key === 'Backspace')) remove(chip);
  };
  return (
    <div className="row wrap reading" role="group" aria-label="How the question was read">
      {chips.all.map((chip) => (
        <Popover
          key={chip.part + chip.index}
          label={`Change ${chip.label}`}
          trigger={
            <button
              className="chip"
              aria-keyshortcuts={chip.removable ? 'Delete' : undefined}
              onKeyDown={onKeyDown(chip)}
            >
              <span className="truncate" dir="auto">
                {chip.label}
              </span>
              <ChevronDown aria-hidden />
            </button>
          }
        >
          {(close) => (
            <ChipForm
              chips={chips}
              busy={busy}
              chip={chip}
              apply={(reading) => (close(), apply(reading))}
              remove={chip.removable ? () => (close(), remove(chip)) : undefined}
            />
          )}
        </Popover>
      ))}
      <Popover
        label="Add to the question"
        trigger={
          <button ref={add} className="chip add" aria-label="Add to the question">
            <Plus aria-hidden /> Add
          </button>
        }
      >
        {(close) => <ChipForm chips={chips} busy={busy} apply={(reading) => (close(), apply(reading))} />}
      </Popover>
    </div>
  );
}
