import type { Api, Line } from '../api';
import { friday, monday, thursday, tuesday, wednesday } from '../lines';

export const product = (id: string, more: object = {}) => ({ id, rate: 10, outletLimit: 0, stockLimit: 1000, ...more });
export const twoAlike = { startDate: monday, maxRunTime: 10, products: [product('A'), product('B')] };
export const week = [monday, tuesday, wednesday, thursday, friday];

/** Two products at 10 an hour for 10 hours, with 50 of each ordered every day: a day as planned adds 50 to the stock. */
export async function plannedLine(api: Api, settings: object = {}, demand: object = { A: 50, B: 50 }, dates = week) {
  const line = await api.line({ ...twoAlike, ...settings });
  await line.sendDemand(dates.map((date) => ({ date, demand })));
  await line.settled();
  return line;
}

export async function openingStock(line: Line) {
  const { problem } = await line.planned();
  return Object.fromEntries(problem.products.map(({ id, openingStock }: any) => [id, openingStock]));
}

export const codes = (warnings: any[]) => warnings.map(({ code }) => code);
export const warningsOf = async (line: Line) => codes((await line.planned()).plan.warnings);
