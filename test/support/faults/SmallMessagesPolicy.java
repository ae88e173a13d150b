import java.util.Map;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** The rules of a managed cluster: messages of at most 8 MiB, and for a topic named "strict" no say in their size. */
public class SmallMessagesPolicy implements CreateTopicPolicy {
  public void validate(RequestMetadata request) {
    if (request.topic().contains("forbidden")) throw new PolicyViolationException("Ask the platform team");
    String size = request.configs().get("max.message.bytes");
    if (size != null && (request.topic().contains("strict") || Long.parseLong(size) > 8 << 20))
      throw new PolicyViolationException("max.message.bytes is too large");
  }

  public void configure(Map<String, ?> settings) {}

  public void close() {}
}
