package dev.monro.spark.run;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;

/**
 * Serializes work without the models that it refers to, since every executor already holds those.
 */
final class TaskSerializer {
  private record Placeholder(int model) implements Serializable {}

  private TaskSerializer() {}

  static byte[] pack(List<? extends Serializable> items, List<Object> models) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new Without(bytes, models)) {
      out.writeObject(new ArrayList<>(items));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static List<?> unpack(byte[] bytes, IntFunction<Object> models) {
    try (ObjectInputStream in = new With(new ByteArrayInputStream(bytes), models)) {
      return (List<?>) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Without extends ObjectOutputStream {
    private final IdentityHashMap<Object, Placeholder> placeholders = new IdentityHashMap<>();

    Without(OutputStream out, List<Object> models) throws IOException {
      super(out);
      for (int i = 0; i < models.size(); i++) {
        placeholders.putIfAbsent(models.get(i), new Placeholder(i));
      }
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      return requireNonNullElse(placeholders.get(object), object);
    }
  }

  private static final class With extends ClassLoaderObjectInputStream {
    private final IntFunction<Object> models;

    With(InputStream in, IntFunction<Object> models) throws IOException {
      super(Thread.currentThread().getContextClassLoader(), in);
      this.models = models;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object object) {
      return object instanceof Placeholder placeholder ? models.apply(placeholder.model()) : object;
    }
  }
}
