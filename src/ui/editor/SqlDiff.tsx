import { diffWordsWithSpace } from 'diff';

export const SqlDiff = ({ from, to }: { from: string; to: string }) => (
  <pre className="diff">
    {diffWordsWithSpace(from, to).map(({ value, added, removed }, i) =>
      added ? <ins key={i}>{value}</ins> : removed ? <del key={i}>{value}</del> : value,
    )}
  </pre>
);
