import { Ellipsis, type LucideIcon } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';

export function Section({ title, action, children }: { title: string; action?: ReactNode; children: ReactNode }) {
  return (
    <section aria-label={title}>
      <div className="section-title row">
        <h2 className="caption grow">{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}

/** Draws the first of a long list, so that a large workspace opens as quickly as a small one. */
export function PagedList<T>({
  items,
  first = 30,
  children,
}: {
  items: T[];
  first?: number;
  children(item: T): ReactNode;
}) {
  const [shown, setShown] = useState(first);
  return (
    <>
      <ul className="list">{items.slice(0, shown).map(children)}</ul>
      {items.length > shown && (
        <button className="link small hint" onClick={() => setShown(shown + 100)}>
          Show more ({items.length - shown})
        </button>
      )}
    </>
  );
}

interface ItemProps {
  icon: LucideIcon;
  name: string;
  detail?: ReactNode;
  open(): void;
  actions: ComponentProps<typeof Menu>['items'];
}

export const Item = ({ icon: Icon, name, detail, open, actions }: ItemProps) => (
  <li className="item">
    <Icon aria-hidden />
    <button className="item-name" onClick={open}>
      <span className="truncate">{name}</span>
      {detail && <span className="small muted truncate">{detail}</span>}
    </button>
    <Menu items={actions}>
      <Button icon={Ellipsis} label={`Actions for ${name}`} className="more" />
    </Menu>
  </li>
);
