import Markdown from 'react-markdown';
import text from './help.md?raw';
import './help.css';

const PICTURES = import.meta.glob<string>('./pictures/*', { eager: true, import: 'default' });

/** The same page that the README links to. `npm run pictures` takes its pictures. */
export default function HelpPage() {
  return (
    <div className="scroll" tabIndex={0} role="region" aria-label="Help">
      <div className="help">
        <Markdown urlTransform={(url) => PICTURES[`./${url}`] ?? url} components={{ h1: 'h2', h2: 'h3' }}>
          {text}
        </Markdown>
      </div>
    </div>
  );
}
