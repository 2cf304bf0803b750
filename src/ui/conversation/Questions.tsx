import { useStore } from 'zustand';
import { useLoaded } from '../kit/hooks';
import { useAnswering, useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';

/** Questions that one click asks. */
export function Questions({ questions }: { questions: string[] }) {
  const { answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  return (
    <div className="row wrap questions">
      {questions.map((question) => (
        <button key={question} className="chip" disabled={busy} onClick={() => launch(answers.ask(question))}>
          {question}
        </button>
      ))}
    </div>
  );
}

export function Starters({ tableIds }: { tableIds: string[] }) {
  const { suggestions } = useWorkspace();
  const marks = useStore(useWorkspace().tables.marks);
  const privacy = useStore(useWorkspace().modelSettings.state, (state) => state.privacy);
  const tables = useDataTables()
    .map(({ dataId, name, foreignKeys }) => dataId + name + foreignKeys?.length)
    .join();
  const { value = [] } = useLoaded(
    async (signal) => (tables ? suggestions.starters(tableIds, signal) : []),
    [tables, tableIds.join(), marks, privacy],
  );
  return <Questions questions={value} />;
}
