import { isWebKit } from '../../storage/webkit';
import { formatBytes } from '../../text/sizes';
import { counted, listed } from '../../text/wording';
import { askToPersist } from '../../workspace/page/offline';
import { Button } from '../kit/Button';
import { closeDialogs, Dialog } from '../kit/Dialog';
import { useLoaded } from '../kit/hooks';
import { confirm } from '../kit/prompts';
import { useWorkspace } from '../kit/workspace-context';
import { usePage } from '../shell/page-context';

const SHOWN = 12;

export default function StorageDialog() {
  const page = usePage();
  const { lifecycle, results, status } = useWorkspace();
  const { value: unused = [] } = useLoaded(() => results.unused(), []);
  const { value: parts = [] } = useLoaded(() => lifecycle.spaceUsed(), []);
  const { value: space } = useLoaded(async () => navigator.storage?.estimate(), []);
  const { value: persistent, loading } = useLoaded(askToPersist, []);
  const rest = parts.slice(SHOWN);
  const shown = [
    ...parts.slice(0, SHOWN),
    ...(rest.length ? [{ label: `${rest.length} more`, bytes: rest.reduce((sum, { bytes }) => sum + bytes, 0) }] : []),
  ];
  const erase = () =>
    confirm(
      'Erase everything?',
      'Every workspace, every setting and your API keys are removed from this browser for good.',
      'Erase',
      () => page.eraseEverything(),
    );
  return (
    <Dialog
      title="Storage"
      extra={
        <Button look="danger" onClick={erase}>
          Erase everything
        </Button>
      }
    >
      {space?.quota && (
        <p>
          This site uses {formatBytes(space.usage ?? 0)} of the {formatBytes(space.quota)} that the browser allows,
          including Quern itself for use offline.
        </p>
      )}
      {!loading && (
        <p className="muted">
          {persistent
            ? 'The browser has agreed to keep it until you delete it.'
            : 'The browser may clear it when space runs low, so export any workspace that matters.'}
        </p>
      )}
      {isWebKit() && (
        <p className="muted">
          Safari deletes a site's storage after seven days of use without a visit to it, and a private window's when
          that closes. Export what matters, or add Quern to the Dock or Home Screen.
        </p>
      )}
      {unused.length > 0 && (
        <div className="row wrap">
          <p className="grow">
            {counted(unused.length, 'result is', 'results are')} in no answer, report or finding:{' '}
            {listed(
              unused.map(({ name }) => name),
              4,
            )}
            .
          </p>
          {/* Undo is offered on the page, which a dialog would cover. */}
          <Button onClick={() => (closeDialogs(), status.launch(results.removeUnused()))}>Remove unused results</Button>
        </div>
      )}
      {shown.length > 0 && <h3>In this workspace</h3>}
      <ul className="list small">
        {shown.map(({ label, bytes }, i) => (
          <li key={i} className="row">
            <span className="grow truncate">{label}</span>
            {formatBytes(bytes)}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
