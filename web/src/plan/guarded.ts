import { ask } from '../api/client';
import type { LineStatus } from '../api/shapes';

/**
 * Reads what a write is about to replace. `guard` is the write's query, with which the service refuses it if that has
 * changed since. The count is read first, so it is never newer than what it guards.
 */
export async function readGuarded<Stored>(
  lineId: string,
  read: () => Promise<Stored>,
): Promise<{ stored: Stored; guard: string }> {
  const { changeCount } = await ask<LineStatus>('GET', `lines/${lineId}/status`);
  return { stored: await read(), guard: `?ifChangeCount=${changeCount}` };
}
