import { setClock } from './clock';
import { SCORE_FUNCTIONS } from './scores';
import { Session, type Instance } from './session';

const LOCK_DOWN = `
  SET autoload_known_extensions = false;
  SET autoinstall_known_extensions = false;
  SET temp_directory = '';
  SET enable_external_access = false;
  SET lock_configuration = true;`;

/** Opens a database that can reach no file, address or extension, and whose settings cannot change. */
export async function openSession(instance: Instance): Promise<Session> {
  await instance.db.open({ query: { queryPollingInterval: 50 } });
  const session = new Session(instance, await instance.db.connectInternal());
  await session.execute(SCORE_FUNCTIONS + LOCK_DOWN);
  await setClock(session);
  return session;
}
