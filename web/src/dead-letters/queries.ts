import { keepPreviousData, useQuery, type UseInfiniteQueryResult, type UseQueryResult } from '@tanstack/react-query';
import type { BulkReplay, DeadLetterCounts } from '../../../src/service/intake/dead-letter.schema';
import { ask, withQuery } from '../api/client';
import { queryClient, usePages } from '../api/queries';
import type { DeadLetter } from '../api/shapes';

/** An empty text chooses all. */
export type Filter = { lineId?: string; reason?: string };
type Query = Filter & { state: DeadLetter['state'] };

/** The open messages that a planner was shown: not those that came after `upTo`. */
export type Chosen = Filter & { upTo: string };

export function useDeadLetters(query: Query): UseInfiniteQueryResult<DeadLetter[]> {
  return usePages(['dead-letters'], 'dead-letters', { ...query, limit: '25' });
}

export function useCounts(query: Query): UseQueryResult<DeadLetterCounts> {
  const path = withQuery('dead-letters/counts', query);
  return useQuery({
    queryKey: ['dead-letters', path],
    queryFn: () => ask<DeadLetterCounts>('GET', path),
    placeholderData: keepPreviousData,
  });
}

export function refreshLetters(): Promise<void> {
  const queryKey = ['dead-letters'];
  // The list of another filter would come back for a moment, with messages that are settled by now.
  queryClient.removeQueries({ queryKey, type: 'inactive' });
  return queryClient.invalidateQueries({ queryKey });
}

export async function replayAll(chosen: Chosen): Promise<Omit<BulkReplay, 'nextCursor'>> {
  const total = { replayed: 0, refused: 0 };
  let cursor: string | undefined;
  do {
    const part = await ask<BulkReplay>('POST', withQuery('dead-letters/replay', { ...chosen, all: 'true', cursor }));
    total.replayed += part.replayed;
    total.refused += part.refused;
    cursor = part.nextCursor ?? undefined;
  } while (cursor);
  return total;
}

export function dismissAll(chosen: Chosen): Promise<{ dismissed: number }> {
  return ask('POST', withQuery('dead-letters/dismiss', { ...chosen, all: 'true' }));
}
