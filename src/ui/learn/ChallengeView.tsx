import { ArrowRight, Lightbulb, X } from 'lucide-react';
import { COURSE } from '../../learn/course';
import { CONCEPTS, conceptsIn, skeletonOf } from '../../learn/concepts';
import type { Challenge } from '../../workspace/learning/progress';
import { endChallenge, nextHint, startExercise } from '../../workspace/learning/practice';
import { launch } from '../../workspace/status';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { Differences } from '../result/Differences';
import './learn.css';

const HINTS = ['Hint', 'Show the outline', 'Show the answer'];

export function Verdict({ challenge: { verdict, exercise } }: { challenge: Challenge }) {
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
              <Button look="primary" icon={ArrowRight} onClick={() => launch(startExercise(next))}>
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
          <Button icon={Lightbulb} onClick={nextHint}>
            {HINTS[hints]}
          </Button>
        )}
        <Button icon={X} label="Stop practising" onClick={endChallenge} />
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
