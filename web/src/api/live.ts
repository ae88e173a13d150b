import { createParser } from 'eventsource-parser';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { send } from './client';
import { queryClient, refreshLines } from './queries';
import type { PlanReady } from './shapes';

/** The service sends a comment every 15 s, so a longer silence is a connection that died without closing. */
const SILENCE_MS = 40_000;
const RETRY_MS = { first: 500, longest: 5000 };
/** In a plant of many lines versions never stop coming, and each refresh reads a page of lines. */
const BETWEEN_REFRESHES_MS = 500;
const LIVE_KEYS = new Set<unknown>(['lines', 'line', 'dead-letters']);

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export type Connection = 'connecting' | 'live' | 'lost';

/** Follows new versions of all lines, and refreshes what the page shows of them. */
export function useLivePlans(): Connection {
  const [connection, setConnection] = useState<Connection>('connecting');
  // A browser opens six connections to a host. Streams held by hidden tabs would leave none for the visible one.
  const visible = useSyncExternalStore(onVisibilityChange, () => !document.hidden);

  useEffect(() => {
    if (!visible) return;
    const stop = new AbortController();
    void follow(stop.signal, setConnection);
    return () => stop.abort();
  }, [visible]);
  return connection;
}

function onVisibilityChange(notify: () => void): () => void {
  document.addEventListener('visibilitychange', notify);
  return () => document.removeEventListener('visibilitychange', notify);
}

async function follow(stop: AbortSignal, report: (connection: Connection) => void): Promise<void> {
  let wait = RETRY_MS.first;
  const connected = (): void => {
    wait = RETRY_MS.first;
    report('live');
    // Whatever happened while nobody listened is in the current state, so there is nothing to resume.
    void queryClient.invalidateQueries({
      predicate: ({ queryKey, state }) => state.status === 'error' || LIVE_KEYS.has(queryKey[0]),
    });
  };
  while (!stop.aborted) {
    // However the stream ends, the answer is the same: say so, and try again.
    await listen(stop, connected).catch(() => undefined);
    if (stop.aborted) return;
    report('lost');
    await pause(wait);
    wait = Math.min(wait * 2, RETRY_MS.longest);
  }
}

async function listen(stop: AbortSignal, connected: () => void): Promise<void> {
  const dead = new AbortController();
  const giveUp = (): void => dead.abort();
  let silence = setTimeout(giveUp, SILENCE_MS);
  addEventListener('offline', giveUp);
  try {
    const response = await send('GET', 'plan-events?brief=true', { signal: AbortSignal.any([stop, dead.signal]) });
    connected();
    const parser = createParser({
      onEvent: ({ data }) => void refresh((JSON.parse(data) as Pick<PlanReady, 'lineId'>).lineId),
    });
    const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(silence);
      silence = setTimeout(giveUp, SILENCE_MS);
      parser.feed(chunk.value);
    }
  } finally {
    clearTimeout(silence);
    removeEventListener('offline', giveUp);
    giveUp();
  }
}

const waiting = new Set<string>();
let refreshing = false;

/** One refresh at a time: in a burst of versions, each would otherwise cancel the last and none would finish. */
async function refresh(lineId: string): Promise<void> {
  waiting.add(lineId);
  if (refreshing) return;
  refreshing = true;
  while (waiting.size > 0) {
    const ids = [...waiting];
    waiting.clear();
    await refreshLines(ids);
    await pause(BETWEEN_REFRESHES_MS);
  }
  refreshing = false;
}
