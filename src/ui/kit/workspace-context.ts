import { createContext, use, useMemo } from 'react';
import { useStore } from 'zustand';
import type { Meaning } from '../../catalog/meaning';
import { isDataTable, isResult, type Result, type Table } from '../../catalog/table';
import type { Workspace } from '../../workspace/workspace';

export const WorkspaceContext = createContext<Workspace | undefined>(undefined);

/** The workspace that this part of the screen shows. */
export const useWorkspace = () => use(WorkspaceContext)!;

export const useTables = () => useStore(useWorkspace().tables.state, (state) => state.tables);

export const useTable = (id: string | undefined) =>
  useStore(useWorkspace().tables.state, (state) => state.tables.find((table) => table.id === id));

export function useResult(id: string | undefined): Result | undefined {
  const table = useTable(id);
  return isResult(table) ? table : undefined;
}

export const useDataTables = () => useTables().filter(isDataTable);

/** Starts work that nothing waits for, and tells the user if it fails. */
export const useLaunch = () => useWorkspace().status.launch;

export const useHasModel = () =>
  useStore(useWorkspace().device.connections.state, (state) => state.current !== undefined);

/** Whether a question is being answered. */
export const useAnswering = () => useStore(useWorkspace().answers.state, (state) => state.turnId !== undefined);

export function useIsPrivate(table: Table, column: string): boolean {
  const { tables } = useWorkspace();
  return useStore(tables.marks, () => tables.isPrivate(table, column));
}

/** The meaning of each of a table's columns. The list changes only when one of them does. */
export function useMeanings(table: Table): Meaning[] {
  const { tables } = useWorkspace();
  const all = useTables();
  const text = useMemo(
    () => JSON.stringify(table.columns.map((column) => tables.meaningOf(table, column))),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a result's meanings follow other tables
    [tables, table, all],
  );
  return useMemo(() => JSON.parse(text) as Meaning[], [text]);
}
