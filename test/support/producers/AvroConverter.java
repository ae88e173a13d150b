import io.apicurio.registry.utils.converter.avro.AvroData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.storage.Converter;

/** Stands in for Confluent's AvroConverter, which Maven Central lacks. The mapping to Avro is Apicurio's. */
public class AvroConverter implements Converter {
  private final AvroData avro = new AvroData(100);
  private final Map<String, Integer> ids = new HashMap<>();
  private String registry;

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    registry = (String) settings.get("schema.registry.url");
  }

  @Override
  public byte[] fromConnectData(String topic, Schema schema, Object value) {
    if (value == null) return null;
    var avroSchema = avro.fromConnectSchema(schema);
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).putInt(1, ids.computeIfAbsent(avroSchema.toString(), this::register)).array());
    try {
      new GenericDatumWriter<Object>(avroSchema)
          .write(avro.fromConnectData(schema, value), EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
    return bytes.toByteArray();
  }

  private int register(String schema) {
    try {
      var json = new ObjectMapper();
      var request = HttpRequest.newBuilder(URI.create(registry + "/subjects/debezium/versions"))
          .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(Map.of("schema", schema))));
      var client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
      return json.readTree(client.send(request.build(), HttpResponse.BodyHandlers.ofString()).body()).get("id").asInt();
    } catch (IOException | InterruptedException error) {
      throw new IllegalStateException(error);
    }
  }

  @Override
  public SchemaAndValue toConnectData(String topic, byte[] value) {
    throw new UnsupportedOperationException("It only writes");
  }
}
