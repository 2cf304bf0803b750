import Markdown from 'react-markdown';
import remarkGfm from 'remark-gfm';

/** No images and no links: text in a cell could steer the model into an address that carries data away. */
const ALLOWED = [
  'p',
  'strong',
  'em',
  'code',
  'pre',
  'ul',
  'ol',
  'li',
  'br',
  'blockquote',
  'table',
  'thead',
  'tbody',
  'tr',
  'th',
  'td',
];

/** The model's words. HTML in them is shown as text. */
export default function Prose({ text }: { text: string }) {
  return (
    <Markdown remarkPlugins={[[remarkGfm, { singleTilde: false }]]} allowedElements={ALLOWED} unwrapDisallowed>
      {text}
    </Markdown>
  );
}
