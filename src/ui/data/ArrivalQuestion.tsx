import { Fragment } from 'react';
import { sourcesOf } from '../../catalog/sources';
import type { DataTable } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import { canJoin, type Arrival } from '../../prepare/sources/arrivals';
import { capitalised, counted, listed } from '../../text/wording';
import type { Choice } from '../../workspace/data/arrivals';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

const rowsIn = (tables: DataTable[]) =>
  counted(
    tables.reduce((sum, table) => sum + untidied(table).rowCount, 0),
    'row',
  );

/** Files by name, or the parts of a single file by number. */
function filesOf(tables: DataTable[], asParts: boolean): { names: string; isPlural: boolean } {
  const files = [...new Map(tables.flatMap(sourcesOf).map(({ fileId, fileName }) => [fileId, fileName])).values()];
  if (files.length === 1 && asParts)
    return { names: `${counted(tables.length, 'table')} in ${files[0]}`, isPlural: true };
  return { names: files.length > 2 ? counted(files.length, 'file') : listed(files), isPlural: files.length > 1 };
}

/** Asks whether new files belong to a table that has their columns. */
export default function ArrivalQuestion({ arrival }: { arrival: Arrival }) {
  const { arrivals } = useWorkspace();
  const launch = useLaunch();
  const { matches, together } = arrival;
  const [targets, incoming] = [matches.map(({ target }) => target), matches.flatMap((match) => match.incoming)];
  const rows = [...targets, ...incoming].map(({ dataId }) => dataId).join();
  const { value, error, loading } = useLoaded((signal) => arrivals.prospect(arrival, signal), [rows]);
  const { names, isPlural } = filesOf(together ? [...targets, ...incoming] : incoming, together);
  const target = listed(
    targets.map(({ name }) => name),
    3,
  );
  const sameColumns = together ? 'the same columns' : `the columns of ${target}`;
  const likeness = canJoin(arrival) ? sameColumns : `the name of ${target}’s file, but other columns`;
  const choices: Record<Choice, { label: string; outcome: string; choose(): void }> = {
    add: {
      label: together ? 'Make one table' : `Add ${isPlural ? 'their' : 'its'} rows`,
      outcome: together ? capitalised(value?.addition ?? '') : `Adds ${value?.addition}`,
      choose: () => launch(arrivals.add(arrival)),
    },
    replace: {
      label: 'Replace the table',
      outcome: `${rowsIn(incoming)} in place of ${rowsIn(targets)}`,
      choose: () => launch(arrivals.replace(arrival)),
    },
    apart: {
      label: 'Keep separate',
      outcome: together
        ? counted(targets.length + incoming.length, 'table')
        : `${listed(
            incoming.map(({ name }) => name),
            2,
          )}, with ${rowsIn(incoming)}`,
      choose: () => arrivals.keepApart(arrival),
    },
  };
  return (
    <Notice>
      <p>
        {names} {isPlural ? 'have' : 'has'} {likeness}.
        {value?.areSnapshots && ' They look like one list at different times.'} {error}
      </p>
      {loading ? (
        <p className="row small muted">
          <Spinner /> Comparing their rows…
        </p>
      ) : (
        <div className="outcomes">
          {(value?.choices ?? ['apart']).map((choice, i) => (
            <Fragment key={choice}>
              <Button look={i ? undefined : 'primary'} onClick={choices[choice].choose}>
                {choices[choice].label}
              </Button>
              <span className="small muted">{choices[choice].outcome}</span>
            </Fragment>
          ))}
        </div>
      )}
    </Notice>
  );
}
