import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { ask } from '../api/client';
import type { PickedFile } from './file-picker';

const TYPING_PAUSE_MS = 250;

/** The query parameters that say how to read a file. An empty one is not sent. */
export type SheetOptions = Record<string, string | string[] | boolean | undefined>;

/** Without the choices that are not made. */
export function chosen(options: SheetOptions): SheetOptions {
  const entries = Object.entries(options).map(
    ([name, value]) => [name, Array.isArray(value) ? value.filter(Boolean) : value] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value)));
}

export function withOptions(path: string, options: SheetOptions): string {
  const pairs = Object.entries(chosen(options)).flatMap(([name, given]) =>
    [given].flat().map((value) => [name, String(value)]),
  );
  return `${path}?${new URLSearchParams(pairs)}`;
}

/** What a route that stores nothing makes of a file. It is asked again whenever an option changes. */
export function useSheet<Answer>(
  path: string,
  file: PickedFile | undefined,
  query: SheetOptions,
): UseQueryResult<Answer> {
  const address = withOptions(path, query);
  return useQuery({
    queryKey: ['sheet', address, file?.pickedAt],
    queryFn: async ({ signal }) => {
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
      return ask<Answer>('POST', address, { file: file!.bytes, signal });
    },
    enabled: Boolean(file),
    staleTime: Infinity,
    refetchInterval: false,
    gcTime: 0,
  });
}
