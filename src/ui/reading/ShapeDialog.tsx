import { useState } from 'react';
import type { ShapeChoices } from '../../catalog/records/shape';
import { shapeOf } from '../../catalog/shape';
import { kindOf, type Kind } from '../../sql/types';
import { Dialog } from '../kit/Dialog';
import { Check, Choice } from '../kit/Field';
import { useDataTables, useWorkspace } from '../kit/workspace-context';

/** Corrects what a table's rows are. Only what the user changes is kept as their word. */
export default function ShapeDialog({ tableId }: { tableId: string }) {
  const { tables } = useWorkspace();
  const all = useDataTables();
  const table = all.find(({ id }) => id === tableId);
  const [choices, setChoices] = useState<ShapeChoices>(table?.shapeChoices ?? {});
  if (!table) return null;
  const set = (change: ShapeChoices) => setChoices({ ...choices, ...change });
  const columns = (...kinds: Kind[]) =>
    table.columns.filter(({ type }) => kinds.includes(kindOf(type))).map(({ name }) => [name, name] as const);
  const [lines, work, money] = [
    choices.lines ?? shapeOf(table, 'lines'),
    choices.work ?? shapeOf(table, 'work'),
    choices.money ?? shapeOf(table, 'money'),
  ];
  const [[firstDate] = [''], [secondDate] = ['']] = columns('date');
  const isLedger = Boolean(shapeOf(table, 'money')) || table.shapeChoices?.money === false;
  const pairs = (['bills', 'later'] as const).flatMap((kind) => {
    const other = all.find(({ id }) => id === shapeOf(table, kind, all)?.other.id)?.name ?? 'another table';
    const label =
      kind === 'bills'
        ? `Each is an amount due, which the rows of ${other} pay`
        : `It is the same list as ${other}, at a later time`;
    return shapeOf(table, kind, all) || table.shapeChoices?.[kind] === false ? { kind, label } : [];
  });
  return (
    <Dialog
      title={`What a row of ${table.name} is`}
      action={{ label: 'Save', run: () => tables.chooseShapes(table, choices) }}
    >
      <Choice
        label="Several rows make one order, invoice or the like"
        hint="Its own amounts then count once, however many lines it has."
        value={lines ? lines.key : ''}
        options={[
          ['', 'No'],
          ...columns('text', 'number').map(([name]) => [name, `Yes, those with the same ${name}`] as const),
        ]}
        onChange={(key) => set({ lines: key ? { key } : false })}
      />
      {secondDate && (
        <Check
          label="Each has a start and an end"
          checked={Boolean(work)}
          onChange={(on) => set({ work: on && { start: firstDate, end: secondDate } })}
        />
      )}
      {work && (
        <div className="row wrap">
          <Choice
            label="Starts at"
            value={work.start}
            options={columns('date')}
            onChange={(start) => set({ work: { start, end: work.end } })}
          />
          <Choice
            label="Ends at"
            value={work.end}
            options={columns('date')}
            onChange={(end) => set({ work: { start: work.start, end } })}
          />
        </div>
      )}
      <Check
        label="Each is one person’s answers to a survey"
        checked={choices.survey ?? Boolean(shapeOf(table, 'survey'))}
        onChange={(survey) => set({ survey })}
      />
      {isLedger && (
        <Choice
          label="Each is money in or out"
          value={(money && money.payee) || ''}
          options={[['', 'No'], ...columns('text').map(([name]) => [name, `Yes, to or from its ${name}`] as const)]}
          onChange={(payee) => set({ money: payee ? { payee } : false })}
        />
      )}
      {pairs.map(({ kind, label }) => (
        <Check
          key={kind}
          label={label}
          checked={choices[kind] !== false}
          onChange={(on) => set({ [kind]: on ? undefined : false })}
        />
      ))}
    </Dialog>
  );
}
