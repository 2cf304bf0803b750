import { Lightbulb, SkipForward, X } from 'lucide-react';
import { CONCEPTS, conceptsIn, skeletonOf } from '../../learn/concepts';
import type { Challenge } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import './learn.css';

const HINTS = ['Hint', 'Show the outline', 'Show the answer'];

export default function ChallengeView({ challenge }: { challenge: Challenge }) {
  const { practice } = useWorkspace();
  const { task, solution, hints, concept, verdict } = challenge;
  const launch = useLaunch();
  const solved = verdict?.right;
  return (
    <div className="challenge stack tight">
      <div className="row">
        <p className="grow">
          <strong>Your turn:</strong> {task}
        </p>
        {hints < HINTS.length && !solved && (
          <Button icon={Lightbulb} onClick={() => practice.nextHint()}>
            {HINTS[hints]}
          </Button>
        )}
        {concept && !solved && (
          <Button icon={SkipForward} label="Skip this exercise" onClick={() => launch(practice.onMyData())} />
        )}
        <Button icon={X} label="Stop practising" onClick={() => practice.end()} />
      </div>
      {hints === 1 && !solved && (
        <ul className="assumed small">
          {[...conceptsIn(solution).keys()].map((name) => (
            <li key={name}>{CONCEPTS[name]![0]}</li>
          ))}
        </ul>
      )}
      {hints > 1 && !solved && <pre>{hints === 2 ? skeletonOf(solution) : solution}</pre>}
      {solved && (
        <details className="small">
          <summary>The suggested SQL</summary>
          <pre>{solution}</pre>
        </details>
      )}
    </div>
  );
}
