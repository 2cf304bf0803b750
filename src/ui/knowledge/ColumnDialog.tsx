import { useState } from 'react';
import type { Meaning } from '../../catalog/meaning';
import type { Profile } from '../../catalog/profile';
import { numberText } from '../../text/locale';
import { Spark } from '../data/ColumnItem';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { Notice } from '../kit/Notice';
import { useDataTables, useWorkspace } from '../kit/workspace-context';
import { openStep } from '../tidy/dialogs';
import { useAnnotations } from './Annotations';
import { MeaningFields } from './MeaningFields';

function ProfileView({ profile, rowCount }: { profile: Profile; rowCount: number }) {
  const most = profile.common[0]?.[1] ?? 1;
  return (
    <div className="card stack">
      <p className="small">
        {profile.approximate && 'About '}
        {numberText(profile.distinct)} different values ·{' '}
        {profile.nulls
          ? `${numberText(profile.nulls)} empty (${+((100 * profile.nulls) / rowCount).toPrecision(2)}%)`
          : 'none empty'}
      </p>
      {profile.bins && <Spark profile={profile} className="histogram" />}
      {profile.min !== undefined && (
        <p className="row small muted">
          <span className="grow">Lowest: {profile.min}</span>Highest: {profile.max}
        </p>
      )}
      {profile.common.length > 0 && (
        <ul className="list common small" aria-label="Common values">
          {profile.common.slice(0, profile.bins ? 4 : 8).map(([value, times]) => (
            <li key={value} className="row" style={{ backgroundSize: `${(100 * times) / most}% 100%` }}>
              <span className="grow truncate">{value}</span>
              {numberText(times)}
            </li>
          ))}
        </ul>
      )}
      {profile.notes.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
    </div>
  );
}

export default function ColumnDialog({ tableId, name }: { tableId: string; name: string }) {
  const { tables } = useWorkspace();
  const table = useDataTables().find(({ id }) => id === tableId)!;
  const index = table.columns.findIndex((column) => column.name === name);
  const profile = table.profiles?.[index];
  const annotations = useAnnotations(table.name, name);
  const [secret, setSecret] = useState(tables.isPrivate(table, name));
  const column = table.columns[index]!;
  const [corrected, setCorrected] = useState<Meaning>();

  function save() {
    if (corrected)
      tables.correct(
        table,
        name,
        corrected.role === 'measure' ? corrected : { role: corrected.role, placeholders: corrected.placeholders },
      );
    annotations.save();
    if (secret !== tables.isPrivate(table, name)) tables.setPrivate(table, name, secret);
  }
  return (
    <Dialog title={`${table.name}.${name}`} action={{ label: 'Save', run: save }}>
      {profile ? (
        <ProfileView profile={profile} rowCount={table.rowCount} />
      ) : (
        table.kind !== 'declared' && !table.profiles && <p className="muted">Its profile is being worked out.</p>
      )}
      {profile?.spellings && (
        <div>
          <Button onClick={() => (closeDialog(), openStep({ tableId, kind: 'merge', column: name }))}>
            Merge spellings
          </Button>
        </div>
      )}
      <MeaningFields column={column} meaning={corrected ?? tables.meaningOf(table, column)} onChange={setCorrected} />
      {annotations.fields}
      <Check
        label="Private"
        hint="Queries can use it, but none of its values, nor anything worked out from them, is sent to a model."
        checked={secret}
        onChange={setSecret}
      />
    </Dialog>
  );
}
