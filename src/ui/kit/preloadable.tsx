import { useEffect, useState, type ComponentType } from 'react';
import { Loading } from './Notice';

/** Like `lazy`, with a way to load ahead of need. It never suspends, since React keeps a fallback up for 300 ms. */
export function preloadable<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  let loaded: ComponentType<Props> | undefined;
  const preload = async () => (loaded = (await load()).default);
  function Part(props: Props) {
    const [state, setState] = useState<{ Shown?: ComponentType<Props>; failure?: unknown }>({ Shown: loaded });
    useEffect(() => {
      if (state.Shown) return;
      preload().then(
        (Shown) => setState({ Shown }),
        (failure: unknown) => setState({ failure }),
      );
    }, [state.Shown]);
    if (state.failure) throw state.failure;
    return state.Shown ? <state.Shown {...props} /> : <Loading />;
  }
  return Object.assign(Part, { preload });
}
