import { useState } from 'react';
import { useStore } from 'zustand';
import type { VerifiedQuery } from '../../knowledge/knowledge';
import { bind } from '../../sql/rewrite/parameters';
import { Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { reveal } from '../shell/layout';

export default function VerifiedForm({ query }: { query: VerifiedQuery }) {
  const { verified } = useWorkspace();
  const launch = useLaunch();
  const [values, setValues] = useState(() =>
    Object.fromEntries(
      query.parameters.map(({ name, type, default: given }) => [name, given ?? (type === 'boolean' ? 'false' : '')]),
    ),
  );
  const broken = useStore(verified.breakages)[query.id];
  function run() {
    // A value that does not fit is reported here, beside its field.
    bind(query.sql, query.parameters, values);
    launch(verified.run(query, values));
    reveal('Answer');
  }
  return (
    <Dialog title={query.name} action={{ label: 'Run', disabled: Boolean(broken), run }}>
      {query.description && <p>{query.description}</p>}
      {broken && (
        <Notice tone="problem" detail={broken}>
          This query no longer fits the tables.
        </Notice>
      )}
      {query.parameters.map(({ name, type }, i) =>
        type === 'boolean' ? (
          <Check
            key={name}
            label={name}
            checked={values[name] === 'true'}
            onChange={(on) => setValues({ ...values, [name]: String(on) })}
          />
        ) : (
          <Field key={name} label={name}>
            <input
              data-first={i === 0 || undefined}
              type={type}
              step="any"
              value={values[name]}
              onChange={(event) => setValues({ ...values, [name]: event.target.value })}
            />
          </Field>
        ),
      )}
      <details className="small">
        <summary>SQL</summary>
        <pre>{query.sql}</pre>
      </details>
    </Dialog>
  );
}
