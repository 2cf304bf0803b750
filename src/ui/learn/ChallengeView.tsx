import { ArrowRight, Lightbulb, X } from 'lucide-react';
import { CONCEPTS, conceptsIn, skeletonOf } from '../../learn/concepts';
import { COURSE } from '../../learn/course';
import type { Challenge } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { Differences } from '../result/Differences';
import './learn.css';

const HINTS = ['Hint', 'Show the outline', 'Show the answer'];

export function VerdictView({ challenge: { verdict, exercise } }: { challenge: Challenge }) {
  const { practice } = useWorkspace();
  const launch = useLaunch();
  if (!verdict) return null;
  const next = exercise !== undefined && exercise + 1 < COURSE.length ? exercise + 1 : undefined;
  return (
    <div className="verdict stack tight" role="status">
      {verdict.right ? (
        <Notice tone="success">
          <div className="row">
            <strong className="grow">
              That is right.{exercise === COURSE.length - 1 && ' You have reached the end of the course.'}
            </strong>
            {next !== undefined && (
              <Button look="primary" icon={ArrowRight} onClick={() => launch(practice.startExercise(next))}>
                Next exercise
              </Button>
            )}
          </div>
        </Notice>
      ) : (
        <Notice tone="warning">
          {verdict.wrongOrder
            ? 'The right rows, but not in the order that was asked for.'
            : 'Not yet. Here is how your result differs.'}
        </Notice>
      )}
      <Differences comparison={verdict.comparison} first="Missing" second="Extra" />
    </div>
  );
}

export default function ChallengeView({ challenge }: { challenge: Challenge }) {
  const { practice } = useWorkspace();
  const { task, solution, hints, exercise, verdict } = challenge;
  const solved = verdict?.right;
  return (
    <div className="challenge stack tight">
      <div className="row">
        <p className="grow">
          <strong>{exercise === undefined ? 'Your turn' : `${exercise + 1}. ${COURSE[exercise]!.title}`}:</strong>{' '}
          {task}
        </p>
        {hints < HINTS.length && !solved && (
          <Button icon={Lightbulb} onClick={() => practice.nextHint()}>
            {HINTS[hints]}
          </Button>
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
