import { Injectable } from '@nestjs/common';
import { withDeadline } from '../deadline';

const CHECK_DEADLINE_MS = 2000;

export type Part = 'database' | 'kafka' | 'consumer';
export type Checks = Partial<Record<Part, 'up' | 'down'>>;

/** Whether a part is up, or why it is not. The reason is shown to callers who have no key. */
type Check = () => Promise<boolean | string> | boolean | string;

export interface Findings {
  checks: Checks;
  reasons?: Partial<Record<Part, string>>;
}

/** What this process depends on. Each part adds its own check, so only the parts that run are asked. */
@Injectable()
export class Health {
  private readonly parts = new Map<Part, Check>();

  watch(part: Part, check: Check): void {
    this.parts.set(part, check);
  }

  async check(only?: Part): Promise<Findings> {
    const findings: Findings = { checks: {} };
    const asked = [...this.parts].filter(([part]) => only === undefined || part === only);
    await Promise.all(
      asked.map(async ([part, check]) => {
        const answer = await withDeadline(CHECK_DEADLINE_MS, part, Promise.resolve(check())).catch(() => false);
        findings.checks[part] = answer === true ? 'up' : 'down';
        if (typeof answer === 'string') (findings.reasons ??= {})[part] = answer;
      }),
    );
    return findings;
  }
}
