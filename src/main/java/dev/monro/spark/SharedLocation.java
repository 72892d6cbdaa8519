package dev.monro.spark;

import dev.monro.storage.Location;
import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** A place as a task can name it, with the session's settings for its file system. */
public record SharedLocation(
    String url, Broadcast<JavaSerialized<SerializableConfiguration>> hadoop)
    implements Serializable {
  public static SharedLocation of(SparkSession session, Location place) {
    return new SharedLocation(
        place.url(),
        JavaSparkContext.fromSparkContext(session.sparkContext())
            .broadcast(
                new JavaSerialized<>(
                    new SerializableConfiguration(session.sessionState().newHadoopConf()))));
  }

  public Location get() {
    return Location.of(url, () -> hadoop.value().get().value());
  }
}
