import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The soak runs outside Jest.
const load = typeof jest === 'undefined' ? createRequire(__filename) : (file: string): any => jest.requireActual(file);

// kafkajs loads the code of each request on first use, and Jest loads no file once the first concurrent test has ended.
const protocol = join(dirname(require.resolve('kafkajs')), 'src', 'protocol');
for (const file of readdirSync(protocol, { recursive: true, encoding: 'utf8' })) {
  if (file.endsWith('.js')) load(join(protocol, file));
}

// Each idle connection would keep a 1 ms timer going, and the scenarios of a file hold dozens.
const queue = load('kafkajs/src/network/requestQueue').prototype;
const scheduleCheck = queue.scheduleCheckPendingRequests;
queue.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) scheduleCheck.call(this);
};
