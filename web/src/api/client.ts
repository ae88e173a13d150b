import { storedKey } from './key';
import type { Page, ProblemDetails } from './shapes';

/** A refusal by the service, or with status 0 no answer at all. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors: NonNullable<ProblemDetails['errors']> = [],
  ) {
    super(message);
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}

/** A refusal's messages by field, such as `products[2].rate`. */
export function fieldErrors(error: unknown): Map<string, string> {
  return new Map(error instanceof ApiError ? error.errors.map(({ field, message }) => [field, message]) : []);
}

interface Options {
  json?: unknown;
  file?: ArrayBuffer;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  key?: string | null;
}

export async function send(method: string, path: string, options: Options = {}): Promise<Response> {
  const { json, file, signal, key = storedKey() } = options;
  const headers = new Headers(options.headers);
  if (key) headers.set('Authorization', `Bearer ${key}`);
  if (json !== undefined) headers.set('Content-Type', 'application/json');
  if (file) headers.set('Content-Type', 'application/octet-stream');

  const body = file ?? JSON.stringify(json);
  const response = await fetch(`v1/${path}`, { method, headers, body, signal, cache: 'no-store' }).catch(() => {
    throw new ApiError(0, 'The service cannot be reached.');
  });
  if (response.ok) return response;

  // A proxy in between answers with a page of its own, not with problem details.
  const problem = (await response.json().catch(() => null)) as Partial<ProblemDetails> | null;
  const detail = problem?.detail ?? `The service answered with status ${response.status}.`;
  throw new ApiError(response.status, detail, problem?.errors);
}

export async function ask<Answer>(method: string, path: string, options?: Options): Promise<Answer> {
  return (await (await send(method, path, options)).json()) as Answer;
}

export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return `${path}?${new URLSearchParams(given)}`;
}

/** The address of a write that the service refuses with 412 if what it overwrites has changed since this count. */
export function guarded(path: string, changeCount: number): string {
  return withQuery(path, { ifChangeCount: String(changeCount) });
}

export async function readAll<Item>(path: string, query: Record<string, string> = {}): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await ask<Page<Item>>('GET', withQuery(path, { ...query, cursor }));
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return items;
}

/** A plain link cannot carry the key, so the file is fetched and then handed to the browser. */
export async function download(path: string, fileName: string): Promise<void> {
  saveFile(await (await send('GET', path)).blob(), fileName);
}

export function saveFile(content: Blob, fileName: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
