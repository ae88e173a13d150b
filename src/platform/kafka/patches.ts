// Everything that changes kafkajs 2.2.4, or reaches past its public interface.
import type { Kafka } from 'kafkajs';
import Cluster from 'kafkajs/src/cluster';
import Runner from 'kafkajs/src/consumer/runner';
import RequestQueue from 'kafkajs/src/network/requestQueue';
import { createErrorFromCode } from 'kafkajs/src/protocol/error';
import { requests } from 'kafkajs/src/protocol/requests';
import apiKeys from 'kafkajs/src/protocol/requests/apiKeys';
import fetchResponse from 'kafkajs/src/protocol/requests/fetch/v11/response';
import metadataResponse from 'kafkajs/src/protocol/requests/metadata/v6/response';
import { addCodecs } from './codecs';
import { decodeFetchResponse } from './fetch-response';
import type { Ask } from './requests';

addCodecs();
fetchResponse.decode = decodeFetchResponse;

// It keeps a 1 ms timer going on each idle connection. With nothing queued there is nothing to check.
const scheduleCheck = RequestQueue.prototype.scheduleCheckPendingRequests;
RequestQueue.prototype.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) scheduleCheck.call(this);
};

// It throws all the metadata away for one partition that has no leader, and so would read none of the others.
metadataResponse.parse = (metadata) => {
  const refused = metadata.topicMetadata.find(({ topicErrorCode }) => topicErrorCode !== 0);
  return refused ? Promise.reject(createErrorFromCode(refused.topicErrorCode)) : Promise.resolve(metadata);
};

// It fetches nothing until it knows where each partition starts. One that is left out here is asked for again later.
const fetchTopicsOffset = Cluster.prototype.fetchTopicsOffset;
Cluster.prototype.fetchTopicsOffset = async function (topics) {
  const led = topics.map((wanted) => {
    const leaderless = this.findTopicPartitionMetadata(wanted.topic).filter(({ leader }) => leader < 0);
    const ids = new Set(leaderless.map(({ partitionId }) => partitionId));
    return { ...wanted, partitions: wanted.partitions.filter(({ partition }) => !ids.has(partition)) };
  });
  const found = await fetchTopicsOffset.call(this, led);
  return topics.map(({ topic }) => found.find((answer) => answer.topic === topic) ?? { topic, partitions: [] });
};

// When a broker comes or goes it makes new fetchers, also if it was stopped meanwhile. With nothing to wait for, these
// would spin, and the process would never again run a timer or answer a request.
const fetch = Runner.prototype.fetch;
Runner.prototype.fetch = function (nodeId) {
  if (!this.running) void this.fetchManager.stop();
  return fetch.call(this, nodeId);
};

/**
 * Connects to the client's first broker, for requests whose answers come back as the broker gave them. kafkajs's
 * producer and admin cannot be trusted with these: `send` resolves without having sent what moved to a broker that had
 * already answered, `createTopics` drops the broker's reason, and both ask for every topic of the cluster.
 */
export async function connectDirectly(client: Kafka): Promise<Ask> {
  const key = Object.getOwnPropertySymbols(client).find(({ description }) => description?.endsWith('createCluster'))!;
  const cluster = (client as unknown as Record<symbol, (options: object) => Cluster>)[key]!({});
  await cluster.connect();
  const broker = cluster.brokerPool.seedBroker;
  return (api, question) => {
    const { response, ...rest } = broker.lookupRequest(apiKeys[api]!, requests[api]!)(question);
    return broker.connectionPool.send({ ...rest, response: { ...response, parse: (answer: unknown) => answer } });
  };
}

export { createErrorFromCode };
