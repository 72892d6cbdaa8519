package dev.monro.spark;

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
import java.util.List;

/** Serializes work without the model that it refers to, since every executor already holds that. */
final class TaskSerializer {
  private enum Placeholder {
    MODEL
  }

  private TaskSerializer() {}

  static byte[] pack(List<? extends Serializable> items, Object model) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new Without(bytes, model)) {
      out.writeObject(new ArrayList<>(items));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static List<?> unpack(byte[] bytes, Object model) {
    try (ObjectInputStream in = new With(new ByteArrayInputStream(bytes), model)) {
      return (List<?>) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Without extends ObjectOutputStream {
    private final Object model;

    Without(OutputStream out, Object model) throws IOException {
      super(out);
      this.model = model;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      return object == model ? Placeholder.MODEL : object;
    }
  }

  private static final class With extends ObjectInputStream {
    private final Object model;

    With(InputStream in, Object model) throws IOException {
      super(in);
      this.model = model;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object object) {
      return object == Placeholder.MODEL ? model : object;
    }
  }
}
