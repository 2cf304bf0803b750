import './result.css';

export const QueryPlan = ({ plan }: { plan: string }) => (
  <div className="query-plan scroll stack tight" role="group" aria-label="Query plan" tabIndex={0}>
    <p className="small muted">
      The engine’s plan. Read it from the bottom up: each box passes its rows to the one above. A count after ~ is an
      estimate.
    </p>
    <pre>{plan}</pre>
  </div>
);
