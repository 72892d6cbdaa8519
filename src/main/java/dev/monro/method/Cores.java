package dev.monro.method;

import dev.monro.math.Scalars;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Loops that use this machine's idle cores. What they compute must not depend on which thread runs
 * which index.
 */
public final class Cores {
  private static final ExecutorService HELPERS =
      Executors.newCachedThreadPool(work -> Threads.daemon("core", work));
  private static final ThreadLocal<Boolean> ALONE = ThreadLocal.withInitial(() -> false);
  private static final ThreadLocal<OptionalInt> GRANTED =
      ThreadLocal.withInitial(OptionalInt::empty);

  private Cores() {}

  /** Does work that may use so many cores, whatever the machine has. */
  public static <T> T within(int cores, Supplier<T> work) {
    return with(GRANTED, OptionalInt.of(cores), work);
  }

  /** Returns the cores that this thread's work was granted, if it was given a number. */
  public static OptionalInt granted() {
    return GRANTED.get();
  }

  public static int count() {
    return ALONE.get() ? 1 : granted().orElseGet(Runtime.getRuntime()::availableProcessors);
  }

  /**
   * Does work whose loops stay on its own thread, since the other cores have tasks of their own.
   */
  public static <T> T alone(Supplier<T> work) {
    return with(ALONE, true, work);
  }

  private static <V, T> T with(ThreadLocal<V> setting, V value, Supplier<T> work) {
    V before = setting.get();
    setting.set(value);
    try {
      return work.get();
    } finally {
      setting.set(before);
    }
  }

  /** Runs each index once. Of several failures, that of the lowest index is thrown. */
  public static void forEach(int count, IntConsumer work) {
    int threads = Math.min(count, count());
    AtomicInteger next = new AtomicInteger();
    SortedMap<Integer, Throwable> failures = Collections.synchronizedSortedMap(new TreeMap<>());
    Runnable share =
        () -> {
          for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
            try {
              Threads.stopIfInterrupted();
              work.accept(index);
            } catch (RuntimeException | Error thrown) {
              failures.put(index, thrown);
              next.set(count);
            }
          }
        };
    List<Future<?>> helpers =
        IntStream.range(1, threads)
            .<Future<?>>mapToObj(
                k ->
                    HELPERS.submit(
                        () -> {
                          ALONE.set(true);
                          share.run();
                        }))
            .toList();
    boolean before = ALONE.get();
    ALONE.set(before || threads > 1);
    try {
      share.run();
      helpers.forEach(Threads::await);
    } finally {
      ALONE.set(before);
      helpers.forEach(helper -> helper.cancel(true));
    }
    for (Throwable thrown : failures.values()) {
      if (thrown instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) thrown;
    }
  }

  public static <T> List<T> map(int count, IntFunction<T> work) {
    List<T> found = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, index -> found.set(index, work.apply(index)));
    return found;
  }

  /** Works on the numbers from {@code from} up to {@code to}. */
  @FunctionalInterface
  public interface Range<T> {
    T run(int from, int to);
  }

  /**
   * Cuts the numbers below {@code count} into ranges of a fixed length, and returns the result of
   * each.
   */
  public static <T> List<T> mapRanges(int count, int length, Range<T> work) {
    return count <= length
        ? List.of(work.run(0, count))
        : map(
            (int) Scalars.ceilDiv(count, length),
            index -> work.run(index * length, (int) Math.min(count, (index + 1L) * length)));
  }
}
