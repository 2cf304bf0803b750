import type { LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  danger?: boolean;
  disabled?: boolean;
  run(): void;
}

/** A button that opens a list of actions. Falsy entries are left out. */
export function Menu({ items, children }: { items: (MenuItem | 'line' | false | undefined)[]; children: ReactNode }) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="end" sideOffset={4} collisionPadding={8}>
          {items.map((item, i) =>
            item === 'line' ? (
              <DropdownMenu.Separator key={i} className="menu-line" />
            ) : (
              item && (
                // After the menu has returned focus to its button, so that a dialog can return it there too.
                <DropdownMenu.Item
                  key={i}
                  className={`menu-item${item.danger ? ' danger' : ''}`}
                  disabled={item.disabled}
                  onSelect={() => setTimeout(item.run, 20)}
                >
                  {item.icon ? <item.icon aria-hidden /> : <span className="lucide" />}
                  <span className="truncate">{item.label}</span>
                </DropdownMenu.Item>
              )
            ),
          )}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
