import type { Element, ElementContent, Root } from 'hast';
import Markdown from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { figuresIn } from '../../analysis/checks/figures';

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
  'mark',
];

function markFigures(parent: Root | Element, unverified: string[]): void {
  parent.children = (parent.children as ElementContent[]).flatMap((node): ElementContent[] => {
    if (node.type === 'element') markFigures(node, unverified);
    if (node.type !== 'text') return [node];
    const parts: ElementContent[] = [];
    let at = 0;
    for (const { text, index } of figuresIn(node.value).filter((figure) => unverified.includes(figure.text))) {
      const mark: Element = {
        type: 'element',
        tagName: 'mark',
        properties: { title: 'Unverified: this figure follows from no row that the model saw' },
        children: [{ type: 'text', value: text }],
      };
      parts.push({ type: 'text', value: node.value.slice(at, index) }, mark);
      at = index + text.length;
    }
    return [...parts, { type: 'text', value: node.value.slice(at) }];
  });
}

/** The model's words. HTML in them is shown as text. */
export default function Prose({ text, unverified = [] }: { text: string; unverified?: string[] }) {
  return (
    <Markdown
      remarkPlugins={[[remarkGfm, { singleTilde: false }]]}
      rehypePlugins={[() => (tree: Root) => markFigures(tree, unverified)]}
      allowedElements={ALLOWED}
      unwrapDisallowed
    >
      {text}
    </Markdown>
  );
}
