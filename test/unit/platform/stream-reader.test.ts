import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { StreamReader } from '../../../src/service/publishing/stream-reader';

afterEach(() => jest.useRealTimers());

it('drops a reader that takes nothing for 30 s', async () => {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = connect((server.address() as AddressInfo).port, '127.0.0.1').on('error', () => undefined);
  socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
  const [, response] = (await once(server, 'request')) as [unknown, ServerResponse];
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
  const reader = new StreamReader(response);

  try {
    const written = reader.write(Buffer.alloc(64 * 2 ** 20));
    jest.advanceTimersByTime(29_000);
    expect(reader.open).toBe(true);
    jest.advanceTimersByTime(1000);
    await written;
    expect([reader.open, reader.held]).toEqual([false, undefined]);
  } finally {
    socket.destroy();
    server.close();
  }
});
