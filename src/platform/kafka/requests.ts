import type { CompressionTypes, ITopicConfig, KafkaMessage, Message } from 'kafkajs';

type Answers<Fields> = (Fields & { partition: number; errorCode: number })[];
type ByTopic<Fields> = { topic: string; partitions: (Fields & { partition: number })[] }[];

export type FetchedRecords = (KafkaMessage & { isControlRecord?: boolean })[];

export interface Metadata {
  brokers: { nodeId: number; host: string; port: number }[];
  controllerId: number;
  topicMetadata: {
    topic: string;
    topicErrorCode: number;
    partitionMetadata: { partitionId: number; leader: number }[];
  }[];
}

/** The requests of Kafka's protocol that are made directly, with their answers, in kafkajs's names. */
interface Requests {
  Metadata: [{ topics: readonly string[]; allowAutoTopicCreation: false }, Metadata];
  CreateTopics: [
    { topics: ITopicConfig[]; validateOnly: false; timeout: number },
    { topicErrors: { topic: string; errorCode: number; errorMessage: string | null }[] },
  ];
  Produce: [
    { acks: -1; timeout: number; compression: CompressionTypes; topicData: ByTopic<{ messages: Message[] }> },
    { topics: { partitions: Answers<object> }[] },
  ];
  ListOffsets: [
    { topics: ByTopic<{ timestamp: number }> },
    { responses: { partitions: Answers<{ offset: string }> }[] },
  ];
  Fetch: [
    {
      maxWaitTime: number;
      minBytes: number;
      maxBytes: number;
      rackId: '';
      topics: ByTopic<{ fetchOffset: string; maxBytes: number }>;
    },
    {
      errorCode: number;
      responses: { partitions: Answers<{ messages: FetchedRecords }> }[];
    },
  ];
  GroupCoordinator: [{ groupId: string }, { errorCode: number; coordinator: { host: string; port: number } }];
  DescribeGroups: [{ groupIds: string[] }, { groups: { errorCode: number; members: { clientHost: string }[] }[] }];
  OffsetFetch: [
    { groupId: string; topics: ByTopic<object> },
    { errorCode: number; responses: { partitions: Answers<{ offset: string }> }[] },
  ];
  OffsetCommit: [
    { groupId: string; groupGenerationId: -1; memberId: ''; topics: ByTopic<{ offset: string }> },
    { responses: { partitions: Answers<object> }[] },
  ];
}

export type Api = keyof Requests;
export type Question<Name extends Api> = Requests[Name][0];
export type Answer<Name extends Api> = Requests[Name][1];
export type Ask = <Name extends Api>(api: Name, question: Question<Name>) => Promise<Answer<Name>>;
