import { setTimeout as sleep } from 'node:timers/promises';
import { requireKafkaConfig } from '../../../src/platform/config/kafka-config';
import { Brokers } from '../../../src/platform/kafka/brokers';

it('keeps no timer spinning on an idle connection', async () => {
  const brokers = new Brokers(requireKafkaConfig(process.env));
  try {
    await brokers.layout('any');
    const timers = jest.spyOn(globalThis, 'setTimeout');
    await sleep(200);
    expect(timers).not.toHaveBeenCalled();
  } finally {
    brokers.close();
  }
});
