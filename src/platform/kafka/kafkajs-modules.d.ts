declare module 'kafkajs-snappy' {
  const codec: () => { decompress: (bytes: Buffer) => Promise<Buffer> };
  export = codec;
}

declare module 'kafkajs/src/network/requestQueue' {
  class RequestQueue {
    pending: unknown[];
    scheduleCheckPendingRequests: (this: RequestQueue) => void;
  }
  export = RequestQueue;
}

declare module 'kafkajs/src/protocol/decoder' {
  class Decoder {
    constructor(bytes: Buffer);
    readInt16(): number;
    readInt32(): number;
    readInt64(): { toString(): string };
    readString(): string | null;
    readBytes(): Buffer | null;
    readArray<Item>(read: () => Item): Item[];
    readArrayAsync<Item>(read: () => Promise<Item>): Promise<Item[]>;
  }
  export = Decoder;
}

declare module 'kafkajs/src/protocol/messageSet/decoder' {
  const decode: (decoder: object, size: number) => Promise<import('kafkajs').KafkaMessage[]>;
  export = decode;
}

declare module 'kafkajs/src/protocol/recordBatch/v0/decoder' {
  const decode: (decoder: object) => Promise<{ records: import('kafkajs').KafkaMessage[] }>;
  export = decode;
}

declare module 'kafkajs/src/protocol/requests/fetch/v11/response' {
  const response: { decode: (bytes: Buffer) => Promise<object> };
  export = response;
}

declare module 'kafkajs/src/protocol/requests/metadata/v6/response' {
  type Metadata = import('./requests').Metadata;
  const response: { parse: (metadata: Metadata) => Promise<Metadata> };
  export = response;
}

declare module 'kafkajs/src/protocol/error' {
  export function createErrorFromCode(code: number): Error & { type: string; retriable: boolean };
}

declare module 'kafkajs/src/protocol/requests' {
  export const requests: Record<string, object>;
}

declare module 'kafkajs/src/protocol/requests/apiKeys' {
  const keys: Record<string, number>;
  export = keys;
}

declare module 'kafkajs/src/cluster' {
  interface TopicPartitions {
    topic: string;
    partitions: { partition: number }[];
  }
  class Cluster {
    brokerPool: {
      seedBroker: {
        lookupRequest(key: number, versions: object): (question: object) => { response: object };
        connectionPool: { send<Answer>(request: object): Promise<Answer> };
      };
    };
    connect(): Promise<void>;
    findTopicPartitionMetadata(topic: string): import('kafkajs').PartitionMetadata[];
    fetchTopicsOffset: (this: Cluster, topics: TopicPartitions[]) => Promise<TopicPartitions[]>;
  }
  export = Cluster;
}

declare module 'kafkajs/src/consumer/runner' {
  class Runner {
    running: boolean;
    fetchManager: { stop(): Promise<void> };
    fetch: (this: Runner, nodeId: string) => Promise<object[]>;
  }
  export = Runner;
}
