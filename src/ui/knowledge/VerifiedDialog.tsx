import { useState } from 'react';
import type { VerifiedQuery } from '../../knowledge/knowledge';
import { PARAMETER_TYPES, parameterNames, possibleParameters, type Parameter } from '../../sql/rewrite/parameters';
import { applyEdits, textAt } from '../../sql/tree';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useWorkspace } from '../kit/workspace-context';

export default function VerifiedDialog({ query }: { query: VerifiedQuery }) {
  const { verified } = useWorkspace();
  const [draft, setDraft] = useState(query);
  const edit = (change: Partial<VerifiedQuery>) => setDraft({ ...draft, ...change });
  const parameters = parameterNames(draft.sql).map(
    (name): Parameter => draft.parameters.find((known) => known.name === name) ?? { name, type: 'text' },
  );
  const setParameter = (changed: Parameter, sql = draft.sql) =>
    edit({ sql, parameters: [...parameters.filter(({ name }) => name !== changed.name), changed] });
  const save = () =>
    verified.save({
      ...draft,

      name: draft.name.trim(),
      parameters,
      questions: draft.questions.filter((question) => question.trim()),
    });
  const candidates = possibleParameters(draft.sql);
  return (
    <Dialog
      title={query.id ? 'Edit verified query' : 'Save as a verified query'}
      action={{ label: 'Save', disabled: !draft.name.trim(), run: save }}
    >
      <Field label="Name">
        <input data-first value={draft.name} onChange={(event) => edit({ name: event.target.value })} />
      </Field>
      <Field label="Description">
        <input value={draft.description} onChange={(event) => edit({ description: event.target.value })} />
      </Field>
      <Field label="Example questions" hint="One to a line.">
        <textarea
          rows={2}
          value={draft.questions.join('\n')}
          onChange={(event) => edit({ questions: event.target.value.split('\n') })}
        />
      </Field>
      <Field label="SQL" hint="Write $name where a value can change.">
        <textarea
          className="code"
          rows={6}
          spellCheck={false}
          value={draft.sql}
          onChange={(event) => edit({ sql: event.target.value })}
        />
      </Field>
      {candidates.length > 0 && (
        <div className="row wrap">
          {candidates.map(({ start, end, ...parameter }) => (
            <button
              key={start}
              type="button"
              className="chip"
              onClick={() =>
                setParameter(parameter, applyEdits(draft.sql, [{ start, end, text: `$${parameter.name}` }]))
              }
            >
              Let {textAt(draft.sql, { start, end })} vary
            </button>
          ))}
        </div>
      )}
      {parameters.map((parameter) => (
        <div key={parameter.name} className="fields">
          <Field label={`Type of $${parameter.name}`}>
            <select
              value={parameter.type}
              onChange={(event) => setParameter({ ...parameter, type: event.target.value as Parameter['type'] })}
            >
              {PARAMETER_TYPES.map((type) => (
                <option key={type}>{type}</option>
              ))}
            </select>
          </Field>
          <Field label={`Default for $${parameter.name}`}>
            <input
              value={parameter.default ?? ''}
              onChange={(event) => setParameter({ ...parameter, default: event.target.value || undefined })}
            />
          </Field>
        </div>
      ))}
    </Dialog>
  );
}
