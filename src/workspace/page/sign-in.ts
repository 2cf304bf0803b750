import { recall } from '../../storage/preferences';
import type { Workspace } from '../workspace';

const load = () => import('../../models/openrouter-sign-in');

/** Leaves for OpenRouter with the whole page, which no pop-up blocker stops. */
export async function goToSignIn({ lifecycle }: Workspace, stays: boolean): Promise<void> {
  const address = await (await load()).signInAddress(stays, location.origin + location.pathname);
  if (!(await lifecycle.finish()))
    throw new Error('This workspace is not saved, and leaving it would lose work. Sign in with a code instead.');
  location.assign(address);
}

/** The page at which OpenRouter shows a code, for when it cannot send the user back. */
export const addressOfCode = async (stays: boolean) => (await load()).signInAddress(stays);

export async function signInWithCode(
  { device, status }: Workspace,
  code: string,
  state?: string | null,
): Promise<void> {
  const { connection, stays } = await (await load()).finishSignIn(code, state);
  device.connections.choose('model', connection, stays);
  status.announce('Signed in with OpenRouter. Your questions now go to one of its free models.');
}

/** Finishes signing in, if this page is the way back from it, and takes the code out of the address bar. */
export async function returnFromSignIn(workspace: Workspace): Promise<void> {
  const address = new URL(location.href);
  const [code, state, error] = ['code', 'state', 'error'].map((name) => address.searchParams.get(name));
  if (!(code ?? error) || !(state ?? recall('signIn', 'tab'))) return;
  for (const name of ['code', 'state', 'error', 'error_description']) address.searchParams.delete(name);
  history.replaceState(null, '', address);
  if (!code) throw new Error('OpenRouter did not sign you in: it was cancelled or refused there.');
  await signInWithCode(workspace, code, state);
}
