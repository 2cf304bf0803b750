import { useState } from 'react';
import type { Turn } from '../../assistant/conversation';
import { quoted } from '../../text/wording';
import { Button } from '../kit/Button';
import { Choice } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { SmallForm } from '../kit/Popover';
import { useAnswering, useLaunch, useTable, useWorkspace } from '../kit/workspace-context';
import './reading.css';
import { ValuePicker } from './ValuePicker';

/** Asks what the one unknown word of a question means. */
export function UnknownWord({ turn, unknown }: { turn: Turn; unknown: NonNullable<Turn['unknown']> }) {
  const { readings } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const { word, table: id } = unknown;
  const table = useTable(id);
  const { value: columns } = useLoaded(() => readings.columnsNear(id), [id, table?.dataId]);
  const [meaning, setMeaning] = useState('');
  const [values, setValues] = useState<string[]>([]);
  if (!columns || !table) return null;
  const column = meaning ? columns[Number(meaning)] : undefined;
  const isReady = !busy && meaning !== '';
  const options: [string, string][] = [
    ['', 'Choose…'],
    ...columns.map(({ name }, i): [string, string] => [String(i), name]),
    ['rows', `The rows of ${table.name}`],
  ];
  return (
    <div className="card">
      <SmallForm onSubmit={() => isReady && launch(readings.teach(turn, column?.values.field, values))}>
        <Choice
          label={`What does ${quoted(word)} mean?`}
          value={meaning}
          options={options}
          onChange={(next) => (setMeaning(next), setValues([]))}
        />
        {column?.hasValues && (
          <>
            <p className="small muted">If it means only some of the values, tick them.</p>
            <ValuePicker key={meaning} of={column.values} chosen={values} onChange={setValues} />
          </>
        )}
        <div className="row wrap">
          <Button type="submit" look="primary" disabled={!isReady}>
            Remember and answer
          </Button>
        </div>
      </SmallForm>
    </div>
  );
}
