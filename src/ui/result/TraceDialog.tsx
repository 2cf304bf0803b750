import { sourcesOf } from '../../catalog/ancestry';
import { isResult, type Result } from '../../catalog/table';
import { catalog } from '../../workspace/workspace';
import { sizeOf } from '../conversation/ResultLink';
import { open } from '../data/actions';
import { closeDialog, Dialog } from '../kit/Dialog';

function Sources({ result, seen }: { result: Result; seen: Set<string> }) {
  return (
    <ul className="trace">
      {sourcesOf(catalog, result).map(({ then, now }) => {
        const repeated = seen.has(then.id);
        seen.add(then.id);
        return (
          <li key={then.id}>
            {now ? (
              <button type="button" className="link" onClick={() => (closeDialog(), open(now))}>
                {now.name}
              </button>
            ) : (
              then.name
            )}{' '}
            <span className="small muted">
              {now
                ? [
                    sizeOf(now),
                    now.origin?.question ?? now.source?.fileName,
                    now.name !== then.name && `then called ${then.name}`,
                    now.dataId !== then.dataId && 'has newer data now',
                  ]
                    .filter(Boolean)
                    .join(' · ')
                : 'deleted'}
            </span>
            {now && isResult(now) && !repeated && Sources({ result: now, seen })}
          </li>
        );
      })}
    </ul>
  );
}

export default function TraceDialog({ result }: { result: Result }) {
  const { question, sources } = result.origin;
  return (
    <Dialog title={`Where ${result.name} came from`}>
      <p>
        Made on {new Date(result.createdAt).toLocaleString()}
        {question && `, for “${question}”`}, from {sources.length ? 'these:' : 'no table.'}
      </p>
      {Sources({ result, seen: new Set() })}
    </Dialog>
  );
}
