import { Catalog } from '../catalog/catalog';
import type { Engine } from '../engine/engine';
import { Knowledge } from '../knowledge/knowledge';
import { Privacy } from '../privacy/privacy';
import type { Store } from '../storage/store';
import { Answers } from './asking/answers';
import { Conversations } from './asking/conversations';
import { OwnAssistant } from './asking/own-assistant';
import { Lessons } from './asking/lessons';
import { Readings } from './asking/readings';
import { Suggestions } from './asking/suggestions';
import { Arrivals } from './data/arrivals';
import { Exports } from './data/exports';
import { Following } from './data/following';
import { ImportOptions } from './data/import-options';
import { Imports } from './data/imports';
import { Origins } from './data/origins';
import { Profiling } from './data/profiling';
import { Results } from './data/results';
import { Rows } from './data/rows';
import { Sample } from './data/sample';
import { Sources } from './data/sources';
import { Tables } from './data/tables';
import { Tidy } from './data/tidy';
import type { Device } from './device';
import { Editor } from './editing/editor';
import { EditorHelp } from './editing/editor-help';
import { Notes } from './knowledge/notes';
import { VerifiedQueries } from './knowledge/verified-queries';
import { Course } from './learning/course';
import { Practice } from './learning/practice';
import { Progress } from './learning/progress';
import { Steps } from './learning/steps';
import { Lifecycle } from './lifecycle';
import { ModelRequests } from './models/model-requests';
import { ModelSettings } from './models/model-settings';
import { PageEncoder } from './models/page-encoder';
import { Search } from './models/search';
import { TextConsent } from './models/text-consent';
import { browserDevice } from './page/browser-device';
import { ReportExports } from './reporting/report-exports';
import { Reports } from './reporting/reports';
import { Diagnostics } from './scripting/diagnostics';
import { Status } from './status';

/**
 * Makes a workspace, which `lifecycle.open` then fills from the store. It needs the store and the engine to itself.
 * Each area is given those that were made before it, and a function for the few calls that go the other way.
 */
export function createWorkspace(store: Store, engine: Engine, device: Device = browserDevice()) {
  const catalog = new Catalog(engine, store);
  const knowledge = new Knowledge(store);
  const status = new Status();
  const core = { store, engine, device, catalog, knowledge, privacy: new Privacy(catalog, knowledge), status };

  const conversations = new Conversations(store);
  const modelSettings = new ModelSettings(knowledge);
  const consent = new TextConsent();
  const encoder = new PageEncoder(device.encoder);
  const requests = new ModelRequests({ ...core, conversations });
  const search = new Search({ ...core, requests, consent, encoder });

  const progress = new Progress(store);
  const editor: Editor = new Editor({
    ...core,
    conversations,
    progress,
    tablesUpToDate: () => following.upToDate,
    check: (result) => results.checked(result),
    judge: (result) => practice.judge(result),
  });
  const editorHelp = new EditorHelp({ ...core, search, requests, editor });

  const imports: Imports = new Imports({
    ...core,
    editor,
    combining: {
      notice: (fresh) => arrivals.notice(fresh),
      adding: (arrival, running) => arrivals.adding(arrival, running),
      replacing: (...given) => sources.replacing(...given),
      recombined: (table) => sources.recombined(table),
    },
  });
  const sources = new Sources({ ...core, imports });
  const importOptions = new ImportOptions({ ...core, imports, sources });
  const tables = new Tables(core);
  const arrivals: Arrivals = new Arrivals({
    ...core,
    imports,
    importOptions,
    sources,
    tables,
    editor,
    savedReports: () => reports.saved.getState().all,
  });
  const origins = new Origins({ ...core, imports, importOptions, sources, arrivals, editor });
  const sample = new Sample({ ...core, imports, editor });
  const tidy = new Tidy({ ...core, imports, importOptions, tables, editor });
  const following = new Following({ ...core, imports, editor });
  const profiling = new Profiling(core);
  const exports = new Exports({ ...core, conversations });
  const rows = new Rows(catalog);

  const reports = new Reports({ ...core, search, conversations, imports, origins, following, profiling });
  const reportExports = new ReportExports({ ...core, reports });
  const results = new Results({ ...core, conversations, profiling, tables, reports, editor, progress });
  const notes = new Notes({ ...core, search, requests });
  const verified = new VerifiedQueries({ ...core, conversations, editor });
  const practice = new Practice({ ...core, profiling, editor, progress });
  const course = new Course({ ...core, progress });
  const steps = new Steps({ ...core, editor });

  const lessons = new Lessons(core);
  const answers: Answers = new Answers({
    ...core,
    search,
    requests,
    consent,
    conversations,
    imports,
    profiling,
    results,
    tidy,
    lessons,
    editor,
    progress,
    practice,
    isRelayed: (turn) => ownAssistant.takes(turn),
  });
  const ownAssistant = new OwnAssistant({ ...core, search, requests, conversations, answers });
  const suggestions = new Suggestions({ ...core, search, profiling });
  const readings = new Readings({
    ...core,
    search,
    encoder,
    conversations,
    imports,
    profiling,
    editor,
    answers,
    lessons,
  });

  const diagnostics = new Diagnostics({ ...core, search, profiling, rows, results, editorHelp, steps });
  const lifecycle = new Lifecycle({
    ...core,
    search,
    encoder,
    requests,
    conversations,
    editor,
    progress,
    course,
    answers,
    imports,
    reports,
  });

  // The catalog and the notes stay behind, so that only a use case can change them.
  return {
    device,
    status,
    lifecycle,
    imports,
    importOptions,
    arrivals,
    sources,
    origins,
    sample,
    tables,
    tidy,
    following,
    results,
    rows,
    profiling,
    exports,
    reports,
    reportExports,
    notes,
    verified,
    conversations,
    answers,
    ownAssistant,
    suggestions,
    readings,
    lessons,
    editor,
    editorHelp,
    progress,
    practice,
    course,
    steps,
    modelSettings,
    requests,
    consent,
    encoder,
    diagnostics,
  };
}

/** The use cases of one workspace, by area. The buttons, `window.quern` and the tests all work through these. */
export type Workspace = ReturnType<typeof createWorkspace>;
