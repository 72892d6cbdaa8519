package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a value by Java's serialization, whichever serializer Spark is set to. Models promise no
 * more than {@link Serializable}, and Kryo cannot copy records or lambdas.
 */
public final class JavaSerialized<T> implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1;

  private @Nullable T value;

  /** For Kryo. */
  public JavaSerialized() {}

  public JavaSerialized(T value) {
    this.value = value;
  }

  public T get() {
    return requireNonNull(value);
  }

  @Override
  public void write(Kryo kryo, Output output) {
    try {
      ObjectOutputStream out = new ObjectOutputStream(output);
      out.writeObject(value);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // It reads what write wrote.
  public void read(Kryo kryo, Input input) {
    try {
      value = (T) new ClassLoaderObjectInputStream(kryo.getClassLoader(), input).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
