import { useEffect, useState, type DependencyList } from 'react';
import { messageOf } from '../../text/errors';

/** Loads something whenever its inputs change, and cancels the load that they made stale. The last value stays meanwhile. */
export function useLoaded<T>(load: (signal: AbortSignal) => Promise<T>, inputs: DependencyList) {
  const [state, setState] = useState<{ value?: T; error?: string; loading: boolean }>({ loading: true });
  useEffect(() => {
    const controller = new AbortController();
    setState(({ value }) => ({ value, loading: true }));
    load(controller.signal).then(
      (value) => controller.signal.aborted || setState({ value, loading: false }),
      (error) => controller.signal.aborted || setState({ error: messageOf(error), loading: false }),
    );
    return () => controller.abort();
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the caller lists them
  }, inputs);
  return state;
}

/** False until the component has been on screen, so that its costly parts can follow the rest. */
export function usePainted(): boolean {
  const [isPainted, setPainted] = useState(false);
  useEffect(() => {
    const done = () => setPainted(true);
    // A tab in the background has no frames.
    let timer = setTimeout(done, 200);
    const frame = requestAnimationFrame(() => {
      clearTimeout(timer);
      timer = setTimeout(done);
    });
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  }, []);
  return isPainted;
}
