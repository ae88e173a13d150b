import {
  keepPreviousData,
  MutationCache,
  QueryCache,
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
  type UseInfiniteQueryResult,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { ApiError, ask, guarded, hasStatus, readAll, withQuery } from './client';
import type {
  ChangesReceipt,
  WhatIfInput,
  Line,
  LineStatus,
  Page,
  Pin,
  PlanDiff,
  PlanVersion,
  ShopProblem,
} from './shapes';

/** Events tell only of new versions. A failure, a new day or a change that moves no plan shows within this time. */
const POLL_MS = 30_000;
const POLL_WHILE_PLANNING_MS = 1500;
const POLL_AFTER_FAILURE_MS = 5000;

/** Asking again would get the same answer. */
const isRefusal = (error: Error): boolean =>
  error instanceof ApiError && error.status >= 400 && error.status < 500 && error.status !== 429;

/** A version never changes, and may be too large to compare field by field or to keep for long. */
const UNCHANGING = {
  staleTime: Infinity,
  structuralSharing: false,
  gcTime: 30_000,
  // Nobody is there to try again on a wall screen.
  refetchInterval: ({ state: { error } }: { state: { error: Error | null } }) =>
    error !== null && !isRefusal(error) && POLL_AFTER_FAILURE_MS,
} as const;

function askForKeyAgain(error: Error): void {
  if (hasStatus(error, 401) && queryClient.getQueryData(['caller']))
    void queryClient.resetQueries({ queryKey: ['caller'] });
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: askForKeyAgain }),
  mutationCache: new MutationCache({ onError: askForKeyAgain }),
  defaultOptions: {
    queries: {
      networkMode: 'always',
      staleTime: 2000,
      refetchInterval: POLL_MS,
      retry: (failures, error) => failures < 1 && !isRefusal(error),
    },
    mutations: { networkMode: 'always' },
  },
});

export async function refreshLines(ids: readonly string[]): Promise<void> {
  const keys = [['lines'], ...ids.map((id) => ['line', id])];
  await Promise.all(keys.map((queryKey) => queryClient.invalidateQueries({ queryKey })));
}

/** A write to a line. It stays pending until the page shows the line as it is afterwards. */
export function useLineChange<Input = void, Result = unknown>(
  id: string,
  change: (input: Input) => Promise<Result>,
): UseMutationResult<Result, Error, Input> {
  return useMutation({
    mutationFn: async (input: Input) => {
      const result = await change(input).catch(async (error: unknown) => {
        // Someone else was first, so the page must show their change.
        if (hasStatus(error, 412)) await refreshLines([id]);
        throw error;
      });
      await refreshLines([id]);
      return result;
    },
  });
}

/** Settings, demand and pins in one transaction, unless what they overwrite has changed since `changeCount`. */
export function applyChanges(id: string, json: WhatIfInput, changeCount: number): Promise<ChangesReceipt> {
  return ask('POST', guarded(`lines/${id}/changes`, changeCount), { json });
}

export function pollEvery(isPlanning: boolean | undefined): number {
  return isPlanning ? POLL_WHILE_PLANNING_MS : POLL_MS;
}

export interface StoredLine {
  line: Line;
  /** The settings hold at least this many changes. */
  changeCount: number;
}

export async function readLine(id: string): Promise<StoredLine> {
  const path = `lines/${encodeURIComponent(id)}`;
  // In this order: a count that is newer than the settings would let a write undo a change unseen.
  const { changeCount } = await ask<LineStatus>('GET', `${path}/status`);
  return { line: await ask<Line>('GET', path), changeCount };
}

export function useStoredLine(id: string): UseQueryResult<StoredLine> {
  return useQuery({ queryKey: ['line', id, 'settings'], queryFn: () => readLine(id) });
}

export function useStatus(id: string): UseQueryResult<LineStatus> {
  return useQuery({
    queryKey: ['line', id, 'status'],
    queryFn: () => ask<LineStatus>('GET', `lines/${encodeURIComponent(id)}/status`),
    refetchInterval: ({ state }) => pollEvery(state.data?.state === 'planning'),
  });
}

export function usePins(id: string): UseQueryResult<Pin[]> {
  return useQuery({ queryKey: ['line', id, 'pins'], queryFn: () => readAll<Pin>(`lines/${id}/pins`) });
}

export interface Solved extends PlanVersion {
  problem: ShopProblem;
}

export function useVersion(id: string, version: number | undefined): UseQueryResult<Solved> {
  return useQuery({
    ...UNCHANGING,
    queryKey: ['version', id, version],
    enabled: version !== undefined,
    placeholderData: keepPreviousData,
    queryFn: async () => {
      const path = `lines/${id}/plans/${version}`;
      const [stored, problem] = await Promise.all([
        ask<PlanVersion>('GET', path),
        ask<ShopProblem>('GET', `${path}/problem`),
      ]);
      return { ...stored, problem };
    },
  });
}

export function useDiff(id: string, from: number, to: number): UseQueryResult<PlanDiff> {
  return useQuery({
    ...UNCHANGING,
    queryKey: ['diff', id, from, to],
    enabled: from !== to,
    queryFn: () => ask<PlanDiff>('GET', `lines/${id}/plans/${to}/diff?from=${from}`),
  });
}

export function usePages<Item>(
  queryKey: string[],
  path: string,
  query: Record<string, string> = {},
): UseInfiniteQueryResult<Item[]> {
  return useInfiniteQuery({
    queryKey: [...queryKey, query],
    initialPageParam: '',
    queryFn: ({ pageParam }) => ask<Page<Item>>('GET', withQuery(path, { ...query, cursor: pageParam })),
    getNextPageParam: (page) => page.nextCursor,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
  });
}
