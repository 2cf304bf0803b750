import { useStore } from 'zustand';
import { ask, asking } from '../../workspace/asking/answers';
import { launch } from '../../workspace/status';
import { useLoaded, useTables } from '../kit/hooks';

/** Questions that one click asks. */
export function Questions({ questions }: { questions: string[] }) {
  const busy = useStore(asking, (state) => state.turnId !== undefined);
  return (
    <div className="row wrap questions">
      {questions.map((question) => (
        <button key={question} className="chip" disabled={busy} onClick={() => launch(ask(question))}>
          {question}
        </button>
      ))}
    </div>
  );
}

export function Starters({ tableIds }: { tableIds: string[] }) {
  const tables = useTables()
    .filter((table) => !table.origin)
    .map(({ dataId, name, foreignKeys }) => dataId + name + foreignKeys?.length)
    .join();
  const { value = [] } = useLoaded(
    async (signal) => (tables ? (await import('../../workspace/asking/suggestions')).starterQuestions(tableIds, signal) : []),
    [tables, tableIds.join()],
  );
  return <Questions questions={value} />;
}
