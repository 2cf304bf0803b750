import type { StoreApi } from 'zustand/vanilla';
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

/** State that the screen can follow but not set. */
export type Readable<T> = Pick<StoreApi<T>, 'getState' | 'getInitialState' | 'subscribe'>;

/** The use cases of one workspace, by area. The buttons, `window.quern` and the tests all work through these. */
export interface Workspace {
  device: Device;
  status: Status;
  lifecycle: Lifecycle;
  imports: Imports;
  importOptions: ImportOptions;
  arrivals: Arrivals;
  sources: Sources;
  origins: Origins;
  sample: Sample;
  tables: Tables;
  tidy: Tidy;
  following: Following;
  results: Results;
  rows: Rows;
  profiling: Profiling;
  exports: Exports;
  reports: Reports;
  reportExports: ReportExports;
  notes: Notes;
  verified: VerifiedQueries;
  conversations: Conversations;
  answers: Answers;
  ownAssistant: OwnAssistant;
  suggestions: Suggestions;
  readings: Readings;
  lessons: Lessons;
  editor: Editor;
  editorHelp: EditorHelp;
  progress: Progress;
  practice: Practice;
  course: Course;
  steps: Steps;
  modelSettings: ModelSettings;
  requests: ModelRequests;
  consent: TextConsent;
  encoder: PageEncoder;
  diagnostics: Diagnostics;
}

/** What the areas share. It stays behind `Workspace`, so that only a use case can change the catalog or the notes. */
export interface Parts extends Workspace {
  store: Store;
  engine: Engine;
  catalog: Catalog;
  knowledge: Knowledge;
  privacy: Privacy;
  search: Search;
}

/** Makes a workspace, which `lifecycle.open` then fills from the store. It needs the store and the engine to itself. */
export function createWorkspace(store: Store, engine: Engine, device: Device = browserDevice()): Workspace {
  const catalog = new Catalog(engine, store);
  const knowledge = new Knowledge(store);
  const privacy = new Privacy(catalog, knowledge);
  // Areas call one another, so each gets the whole, and uses the others only after it has been made.
  const parts = { store, engine, device, catalog, knowledge, privacy } as Parts;
  const areas: Omit<Workspace, 'device'> = {
    status: new Status(),
    lifecycle: new Lifecycle(parts),
    imports: new Imports(parts),
    importOptions: new ImportOptions(parts),
    arrivals: new Arrivals(parts),
    sources: new Sources(parts),
    origins: new Origins(parts),
    sample: new Sample(parts),
    tables: new Tables(parts),
    tidy: new Tidy(parts),
    following: new Following(parts),
    results: new Results(parts),
    rows: new Rows(catalog),
    profiling: new Profiling(parts),
    exports: new Exports(parts),
    reports: new Reports(parts),
    reportExports: new ReportExports(parts),
    notes: new Notes(parts),
    verified: new VerifiedQueries(parts),
    conversations: new Conversations(store),
    answers: new Answers(parts),
    ownAssistant: new OwnAssistant(parts),
    suggestions: new Suggestions(parts),
    readings: new Readings(parts),
    lessons: new Lessons(parts),
    editor: new Editor(parts),
    editorHelp: new EditorHelp(parts),
    progress: new Progress(store),
    practice: new Practice(parts),
    course: new Course(parts),
    steps: new Steps(parts),
    modelSettings: new ModelSettings(knowledge),
    requests: new ModelRequests(parts),
    consent: new TextConsent(),
    encoder: new PageEncoder(device.encoder),
    diagnostics: new Diagnostics(parts),
  };
  Object.assign(parts, areas, { search: new Search(parts) });
  return { device, ...areas };
}
