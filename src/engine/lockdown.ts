import { SCORE_FUNCTIONS } from './scores';
import { Session, type Instance } from './session';

/** The npm build has no time zones, so these macros shadow the built-ins with the browser's local time. */
export function clockSql(): string {
  const local = `(system.main.now()::TIMESTAMP + to_minutes(${-new Date().getTimezoneOffset()}))`;
  const macros = {
    now: local,
    get_current_timestamp: local,
    transaction_timestamp: local,
    current_localtimestamp: local,
    current_date: `${local}::DATE`,
    today: `${local}::DATE`,
    get_current_time: `${local}::TIME`,
    current_localtime: `${local}::TIME`,
  };
  return Object.entries(macros)
    .map(([name, body]) => `CREATE OR REPLACE MACRO "${name}"() AS ${body};`)
    .join('\n');
}

const LOCK_DOWN = `
  CREATE MACRO to_timestamp(seconds) AS system.main.to_timestamp(seconds)::TIMESTAMP;
  SET autoload_known_extensions = false;
  SET autoinstall_known_extensions = false;
  SET temp_directory = '';
  SET allowed_directories = ['in/'];
  SET enable_external_access = false;
  SET lock_configuration = true;`;

/** Opens a database that can reach no file, address or extension, and whose settings cannot change. */
export async function openSession(instance: Instance, maximumThreads = 1): Promise<Session> {
  await instance.db.open({ maximumThreads, query: { queryPollingInterval: 50 } });
  const session = new Session(instance, await instance.db.connectInternal());
  await session.execute(SCORE_FUNCTIONS + LOCK_DOWN + clockSql());
  return session;
}
