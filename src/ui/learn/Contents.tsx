import { CircleCheck, Dumbbell, FlaskConical } from 'lucide-react';
import { useStore } from 'zustand';
import { CONCEPTS } from '../../learn/concepts';
import { isSolved, LEVELS } from '../../workspace/learning/progress';
import { Check } from '../kit/Field';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { reveal } from '../shell/layout';

/** The lessons, the other ways to practise, and how far the learner has come. */
export function Contents() {
  const { course, progress, practice } = useWorkspace();
  const launch = useLaunch();
  const lessons = useStore(course.state, (state) => state.lessons);
  const learning = useStore(progress.state);
  const { page, concepts, tryFirst } = learning;
  return (
    <nav className="contents stack" aria-label="Course">
      <ol className="list">
        {lessons.map(({ title, exercises }, lesson) => {
          const solved = exercises.filter((exercise) => isSolved(learning, exercise)).length;
          return (
            <li key={title}>
              <button
                type="button"
                className="row"
                aria-current={page.lesson === lesson ? 'page' : undefined}
                onClick={() => course.turnTo({ lesson })}
              >
                <span className="place">{lesson + 1}</span>
                <span className="grow">{title}</span>
                {solved === exercises.length ? (
                  <CircleCheck className="solved" role="img" aria-label="All solved" />
                ) : (
                  solved > 0 && (
                    <span className="small muted">
                      {solved} of {exercises.length}
                    </span>
                  )
                )}
              </button>
            </li>
          );
        })}
      </ol>
      <div>
        <button
          type="button"
          className="row"
          aria-current={page.lesson === undefined ? 'page' : undefined}
          onClick={() => course.turnTo({})}
        >
          <FlaskConical aria-hidden /> Playground
        </button>
        <button type="button" className="row" onClick={() => launch(practice.onMyData().then(() => reveal('SQL')))}>
          <Dumbbell aria-hidden /> Practice on my data
        </button>
      </div>
      <div className="aside stack">
        <Check
          label="Let me try first"
          hint="When you ask a question, its SQL stays hidden until you have written your own."
          checked={tryFirst}
          onChange={(on) => progress.update({ tryFirst: on })}
        />
        <details className="small">
          <summary>What you have met</summary>
          <ul className="list">
            {Object.entries(CONCEPTS).map(([name, [hint]]) => (
              <li key={name} className="row" title={hint}>
                <span className="grow">{name}</span>
                <span className={concepts[name] ? `badge${concepts[name] === 3 ? ' accent' : ''}` : 'muted'}>
                  {LEVELS[concepts[name] ?? 0] || 'Not yet'}
                </span>
              </li>
            ))}
          </ul>
        </details>
      </div>
    </nav>
  );
}
