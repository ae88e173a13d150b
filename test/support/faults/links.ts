import { kafkaClient } from '../site';
import { FaultProxy, type Outage } from './proxy';

export type Link = ReturnType<typeof link>;

function link(proxies: FaultProxy[], env: Record<string, string>) {
  return {
    /** What makes a service use it. */
    env,
    /** For a server that has started again on another port. */
    follow: (port: number) => void (proxies[0].target.port = port),
    goAway: (outage: Outage) => proxies.forEach((proxy) => proxy.goAway(outage)),
    comeBack: () => Promise.all(proxies.map((proxy) => proxy.comeBack())),
    close: () => proxies.forEach((proxy) => proxy.close()),
  };
}

export async function databaseLink(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const proxy = await new FaultProxy({ host: url.hostname, port: Number(url.port || 5432) }).start();
  url.host = proxy.address;
  return link([proxy], { DATABASE_URL: url.href });
}

/** A proxy for each broker. Brokers tell clients where to find them, so their answers are rewritten to name the proxies. */
export async function kafkaLink(seeds?: string) {
  const admin = kafkaClient(seeds).admin();
  await admin.connect();
  const { brokers } = await admin.describeCluster().finally(() => admin.disconnect());
  const proxies = await Promise.all(brokers.map(({ host, port }) => new FaultProxy({ host, port }).start()));
  const swaps = proxies.map(({ target, port }) => [onTheWire(target.host, target.port), onTheWire('127.0.0.1', port)]);
  for (const proxy of proxies) {
    proxy.newFilter = () => eachFrame((frame) => swaps.reduce((text, [from, to]) => text.split(from).join(to), frame));
  }
  return link(proxies, { KAFKA_BROKERS: proxies.map(({ address }) => address).join() });
}

/** A broker's address in the answers to Metadata and FindCoordinator, with a character for each byte. */
function onTheWire(host: string, port: number) {
  const bytes = Buffer.alloc(2 + host.length + 4);
  bytes.writeInt16BE(host.length);
  bytes.write(host, 2);
  bytes.writeInt32BE(port, 2 + host.length);
  return bytes.toString('latin1');
}

function eachFrame(rewrite: (frame: string) => string) {
  let pending = Buffer.alloc(0);
  return (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    const frames = [];
    while (pending.length >= 4 && pending.length >= 4 + pending.readInt32BE()) {
      const end = 4 + pending.readInt32BE();
      const frame = Buffer.from(`size${rewrite(pending.toString('latin1', 4, end))}`, 'latin1');
      frame.writeInt32BE(frame.length - 4);
      frames.push(frame);
      pending = pending.subarray(end);
    }
    return Buffer.concat(frames);
  };
}
