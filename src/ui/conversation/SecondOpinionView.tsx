import type { SecondOpinion } from '../../assistant/conversation';
import { listed } from '../../text/wording';
import { Notice } from '../kit/Notice';
import { Differences } from '../result/Differences';
import { ResultLink } from './ResultLink';

function agreement({ comparison }: SecondOpinion): string {
  if (!comparison) return 'The second attempt gave no result to compare.';
  if (!comparison.same) return 'A second, independent query gives a different result.';
  return comparison.missingColumns.length
    ? 'A second, independent query agrees on some columns, and does not have the others.'
    : 'A second, independent query gives the same result.';
}

export function SecondOpinionView({ opinion }: { opinion: SecondOpinion }) {
  const { fits, reason, comparison, resultId } = opinion;
  const verdict =
    fits === undefined
      ? "The model's review:"
      : fits
        ? 'The model judges that it answers the question.'
        : 'The model doubts that it answers the question.';
  return (
    <>
      <Notice tone={fits && comparison?.same && !comparison.missingColumns.length ? 'success' : 'warning'}>
        <p>
          <strong>{agreement(opinion)}</strong>
        </p>
        {comparison?.same && comparison.shared.length > 1 && Boolean(comparison.renamed?.length) && (
          <p>It calls {listed(comparison.renamed!.map(([first, second]) => `${first} “${second}”`))}.</p>
        )}
        <p>
          {' '}
          {verdict} {reason}
        </p>
      </Notice>
      {comparison && !comparison.same && (
        <Differences comparison={comparison} first="Only in the answer" second="Only in the second result" />
      )}
      {resultId && <ResultLink id={resultId} />}
    </>
  );
}
