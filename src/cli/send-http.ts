import type { DemandPreview, DemandReceipt } from '../service/demand/demand.schema';
import { InputError } from '../input/input-error';
import type { Understood } from '../spreadsheets/understood.schema';

export type Answer = (DemandPreview | DemandReceipt) & { understood?: Understood };

export function serviceAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw InputError.at('--url', 'must be an address such as http://localhost:3000');
  return new URL(url.pathname.replace(/\/*$/, '/'), url.origin);
}

/** Posts a spreadsheet or JSON to a line's demand route. What the service finds wrong with it is an InputError. */
export async function postDemand(
  service: URL,
  lineId: string,
  body: Uint8Array | string,
  query: Record<string, string | string[] | boolean | undefined>,
): Promise<Answer> {
  const url = new URL(`v1/lines/${lineId}/demand`, service);
  for (const [name, given] of Object.entries(query))
    for (const value of [given ?? []].flat()) url.searchParams.append(name, String(value));
  const key = process.env.BATCH_PLANNER_KEY?.trim();
  const response = await fetch(url, {
    method: 'POST',
    body: body as Uint8Array<ArrayBuffer> | string,
    // A redirect would turn the POST into a GET, whose success would pass for the demand being stored.
    redirect: 'manual',
    headers: {
      'content-type': typeof body === 'string' ? 'application/json' : 'application/octet-stream',
      ...(key && { authorization: `Bearer ${key}` }),
    },
  }).catch((error: Error) => {
    const { code, message } = (error.cause ?? error) as NodeJS.ErrnoException;
    throw new Error(`no answer from ${service.href} (${message || code})`);
  });

  const answer = (await response.json().catch(() => undefined)) as (Answer & { detail?: string }) | null | undefined;
  if (response.ok && answer?.changedDates) return answer;
  const detail = answer?.detail ?? 'which is not an answer of batch-planner';
  if (answer?.detail && [400, 404, 413].includes(response.status)) throw InputError.at('', detail);
  const remedy = [401, 403].includes(response.status) ? "; set BATCH_PLANNER_KEY to a publisher's secret" : '';
  throw new Error(`${service.href} answered ${response.status}, ${detail}${remedy}`);
}
