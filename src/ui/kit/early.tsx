import { lazy, useState, type ComponentType } from 'react';

/** Like `lazy`, with a way to load ahead of need. A part that is already loaded shows without suspending. */
export function early<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  let Current: ComponentType<Props> = lazy(load);
  function Part(props: Props) {
    const [Chosen] = useState(() => Current);
    return <Chosen {...props} />;
  }
  return Object.assign(Part, { preload: async () => void (Current = (await load()).default) });
}
