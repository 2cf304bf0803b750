import { createRoot } from 'react-dom/client';
import { goOffline } from '../workspace/offline';
import { openWorkspace } from '../workspace/open';
import { scripting } from '../workspace/scripting';
import { launch, status } from '../workspace/status';
import './kit/tokens.css';
import './kit/kit.css';
import { App } from './shell/App';
import { loadAhead } from './shell/parts';

const opened = openWorkspace();
window.quern = scripting(opened);
launch(opened.then(goOffline));
launch(opened.then(() => (status.getState().phase === 'open' ? loadAhead() : undefined)));
createRoot(document.getElementById('root')!).render(<App />);
