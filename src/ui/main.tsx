import './kit/tokens.css';
import './kit/kit.css';
import { createRoot } from 'react-dom/client';
import { scripting } from '../workspace/scripting/scripting';
import { App } from './shell/App';
import { loadAhead } from './shell/preloaded';
import { PageContext } from './shell/page-context';
import { WorkspaceContext } from './kit/workspace-context';
import { Page } from '../workspace/page/page';

const page = new Page();
const opened = page.open();
window.quern = scripting(page.workspace, opened);
page.workspace.status.launch(opened.then(() => (page.state.getState().phase === 'open' ? loadAhead(page) : undefined)));
createRoot(document.getElementById('root')!).render(
  <PageContext value={page}>
    <WorkspaceContext value={page.workspace}>
      <App />
    </WorkspaceContext>
  </PageContext>,
);
