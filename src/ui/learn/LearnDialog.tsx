import { Circle, CircleCheck } from 'lucide-react';
import { useStore } from 'zustand';
import { CONCEPTS } from '../../learn/concepts';
import { COURSE } from '../../learn/course';
import { LEVELS } from '../../workspace/learning/progress';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { reveal } from '../shell/layout';
import './learn.css';

export default function LearnDialog() {
  const { progress, practice } = useWorkspace();
  const launch = useLaunch();
  const { tryFirst, solved, concepts } = useStore(progress.state);
  function start(exercise: number) {
    closeDialog();
    reveal('Result');
    launch(practice.startExercise(exercise));
  }
  return (
    <Dialog title="Learn SQL">
      <Check
        label="Let me try first"
        hint="Hides each answer's SQL until you have written your own."
        checked={tryFirst}
        onChange={(on) => progress.update({ tryFirst: on })}
      />
      <h3>A short course, on the sample shop</h3>
      <ol className="list course">
        {COURSE.map(({ title }, i) => (
          <li key={title}>
            <button type="button" className="row" onClick={() => start(i)}>
              {solved.includes(i) ? (
                <CircleCheck className="solved" role="img" aria-label="Solved" />
              ) : (
                <Circle aria-hidden />
              )}
              {i + 1}. {title}
            </button>
          </li>
        ))}
      </ol>
      <h3>What you have met</h3>
      <ul className="list course small">
        {Object.entries(CONCEPTS).map(([name, [hint]]) => (
          <li key={name} className="row" title={hint}>
            <span className="grow">{name}</span>
            <span className={concepts[name] ? `badge${concepts[name] === 3 ? ' accent' : ''}` : 'muted'}>
              {LEVELS[concepts[name] ?? 0] || 'Not yet'}
            </span>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
