import { join } from 'node:path';
import { loadConfig } from '../../src/platform/config/config';
import { Database } from '../../src/platform/database/database';
import { Health } from '../../src/platform/observability/health';
import { claimLine, failLease } from '../../src/service/planning/leases';
import type { Api, Line } from '../support/api';
import { monday, oneProduct, tuesday, wednesday } from '../support/lines';
import { TestClock } from '../support/plant';
import { plansALine, staged, type Stage } from '../support/postgres/stage';
import { until } from '../support/until';

const solverCode = { tasks: { file: join(__dirname, '../support/postgres/hanging-solver.cjs') }, graceSeconds: 3600 };
const ONE_THREAD = { SOLVER_THREADS: '1' };

/** Keeps the solver's thread busy for good. Returns the way to have another replica take that line. */
async function occupyThread({ site }: Stage, api: Api) {
  const line = await api.line({ ...oneProduct, name: 'hangs' });
  await line.settled();
  await line.sendDemand({ date: monday, demand: { A: 1 } });
  await until('the solve', async () => (await site.sql('SELECT FROM lines WHERE lease IS NOT NULL')).length);
  return () => site.sql(`UPDATE lines SET lease = 'other', lease_until = 'infinity' WHERE id = $1`, [line.id]);
}

staged('stops a solve whose lease is lost, and does not count that as a failure', async (stage) => {
  const api = await stage.serve(ONE_THREAD, { solverCode });
  const takeLease = await occupyThread(stage, api);

  await takeLease();

  await plansALine(api);
  expect(stage.log.text()).toMatch(/another replica took the line.*Planning was interrupted/);
  expect(stage.log.text()).not.toContain('Planning failed');
});

staged('plans new input before the lines that only rolled at midnight', async (stage) => {
  const clock = new TestClock(`${monday}T12:00:00Z`);
  const api = await stage.serve(ONE_THREAD, { solverCode, clock });
  const lines: Line[] = [];
  for (let n = 0; n < 5; n++) {
    lines.push(await api.line({ ...oneProduct, startDate: undefined }));
    await lines[n].sendDemand([monday, tuesday].map((date) => ({ date, demand: { A: 30 } })));
    await lines[n].settled();
  }
  const freeThread = await occupyThread(stage, api);
  clock.set(`${tuesday}T00:00:01Z`);
  await until('the roll', async () => (await lines[4].get('/status')).state === 'planning');
  const stored = () => stage.log.entries().filter(({ msg }) => msg === 'Plan stored');
  const before = stored().length;

  for (const line of [lines[4], lines[2]]) await line.sendDemand({ date: wednesday, demand: { A: 5 } });
  await freeThread();

  await until('all to be planned', () => stored().length === before + 5);
  expect(stored().slice(before, before + 2)).toMatchObject([{ lineId: lines[4].id }, { lineId: lines[2].id }]);
});

for (const ending of ['fails', 'takes its process down']) {
  staged(`tries again soon if input came during an attempt that ${ending}, and else backs off`, async (stage) => {
    const api = await stage.serve({ ROLES: 'api' });
    const database = new Database(loadConfig(stage.site.env), new Health());
    stage.atEnd(() => database.onApplicationShutdown());
    const line = await api.line(oneProduct);
    const secondsOfBackOff = async (meanwhile?: () => Promise<unknown>) => {
      await stage.site.sql(`UPDATE lines SET failures = 12, not_before = now() - interval '1 s'`);
      const lease = await until('the lease', () => claimLine(database.prisma, true));
      await meanwhile?.();
      if (ending === 'fails') await failLease(database.prisma, lease, 'the solver broke');
      else {
        await stage.site.sql(`UPDATE lines SET lease_until = now() - interval '1 s'`);
        await claimLine(database.prisma, true);
      }
      return (Date.parse((await line.get('/status')).failure.retryAt) - Date.now()) / 1000;
    };

    expect(await secondsOfBackOff()).toBeGreaterThan(200);
    expect(await secondsOfBackOff(() => line.sendDemand({ date: monday, demand: { A: 1 } }))).toBeLessThan(3);
  });
}
