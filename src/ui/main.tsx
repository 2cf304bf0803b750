import { createRoot } from 'react-dom/client';
import { openWorkspace } from '../workspace/open';
import { scripting } from '../workspace/scripting';
import './kit/tokens.css';
import './kit/kit.css';
import { App } from './shell/App';

window.quern = scripting(openWorkspace());
createRoot(document.getElementById('root')!).render(<App />);
