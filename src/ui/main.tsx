import { createRoot } from 'react-dom/client';
import { goOffline } from '../workspace/page/offline';
import { openWorkspace } from '../workspace/lifecycle';
import { scripting } from '../workspace/scripting/scripting';
import { launch, status } from '../workspace/status';
import './kit/tokens.css';
import './kit/kit.css';
import { App } from './shell/App';
import { loadAhead } from './shell/preloaded';

const opened = openWorkspace();
window.quern = scripting(opened);
launch(opened.then(goOffline));
launch(opened.then(() => (status.getState().phase === 'open' ? loadAhead() : undefined)));
createRoot(document.getElementById('root')!).render(<App />);
