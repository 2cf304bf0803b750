import { useStore } from 'zustand';
import { titleOf } from '../../analysis/charts/choose-chart';
import type { Result } from '../../catalog/table';
import { hides } from '../../workspace/learning/progress';
import { useTables, useWorkspace } from '../kit/workspace-context';
import { ResultBody } from '../result/ResultBody';

/** A result that comes with no words: the user's own query, or one from another conversation. */
export function ResultPage({ result }: { result: Result }) {
  const { progress, results } = useWorkspace();
  const secret = useStore(progress.state, (state) => hides(state, result.id));
  const title = titleOf(useTables(), result);
  return (
    <div className="page stack" data-shows={result.name}>
      <h2 dir="auto">{secret ? 'The rows to match' : title}</h2>
      <ResultBody table={result} again={() => results.runAgain(result)} />
    </div>
  );
}
