import type { Table } from '../../catalog/table';
import { numberText } from '../../text/locale';
import { capitalised, clipped, counted } from '../../text/wording';
import { closeDialogs, Dialog } from '../kit/Dialog';
import { useLoaded } from '../kit/hooks';
import { Loading, Notice } from '../kit/Notice';
import { useAnswering, useLaunch, useWorkspace } from '../kit/workspace-context';
import { TextProgress } from '../shell/Consents';
import './reading.css';

/** What a column's texts are about. Each theme opens as a question with its rows. */
export default function ThemesDialog({ table, column }: { table: Table; column: string }) {
  const { readings, answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const { value, error, loading } = useLoaded(
    (signal) => readings.themes(table, column, signal),
    [table.dataId, column],
  );
  return (
    <Dialog wide title={`Themes in ${column}`}>
      <TextProgress />
      {loading && <Loading>Looking for themes…</Loading>}
      {error && <Notice tone="problem">{error}</Notice>}
      {value?.byWords && (
        <Notice tone="warning">{`These go by shared words, not by meaning, because ${value.byWords}.`}</Notice>
      )}
      {value && (
        <p className="muted">
          {value.themes.length
            ? `The counts are estimates. A row can be in several themes, and ${numberText(value.left)} of ${counted(value.rows, 'row')} with text are in none.`
            : 'These texts have too little in common to make themes.'}
        </p>
      )}
      <ul className="list themes" aria-label="Themes">
        {value?.themes.map(({ phrase, rows, examples, reading }) => (
          <li key={phrase}>
            <button
              type="button"
              className="overview-card"
              disabled={busy}
              onClick={() => (closeDialogs(), launch(answers.pick({ kind: 'reading', reading })))}
            >
              <span className="grow stack">
                <span>
                  <strong dir="auto">{capitalised(phrase)}</strong> · {counted(rows, 'row')}
                </span>
                {examples.map((text) => (
                  <span key={text} className="small muted" dir="auto">
                    “{clipped(text, 140)}”
                  </span>
                ))}
              </span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
