package dev.monro.optimize.surrogate;

import dev.monro.method.Threads;
import java.lang.ref.Cleaner;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.SynchronousQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets a method be written from top to bottom, while its caller keeps the loop. The method has a
 * thread of its own, but the two never run at once: it stops at each question until the caller
 * answers. Its thread ends when the caller lets go of this.
 */
final class Coroutine<Q, A> {
  private static final Cleaner CLEANER = Cleaner.create();

  /** A question, a failure, or with neither the end. */
  private record Turn<Q>(@Nullable Q question, @Nullable Throwable failure) {}

  private final SynchronousQueue<Turn<Q>> turns = new SynchronousQueue<>();
  private final SynchronousQueue<A> answers = new SynchronousQueue<>();
  private @Nullable Q question;

  /**
   * Runs the method up to its first question. It is given the function by which to ask, and must
   * not refer to this object.
   */
  Coroutine(Consumer<Function<Q, A>> method) {
    Thread thread = Threads.daemon("search", body(method, turns, answers));
    CLEANER.register(this, thread::interrupt);
    thread.start();
    await();
  }

  private static <Q, A> Runnable body(
      Consumer<Function<Q, A>> method,
      SynchronousQueue<Turn<Q>> turns,
      SynchronousQueue<A> answers) {
    return () -> {
      Throwable failure = null;
      try {
        method.accept(
            question -> {
              try {
                turns.put(new Turn<>(question, null));
                return answers.take();
              } catch (InterruptedException abandoned) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
              }
            });
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
      }
      try {
        turns.put(new Turn<>(null, failure));
      } catch (InterruptedException abandoned) {
        // Nobody is waiting.
      }
    };
  }

  /** Returns what the method waits for; nothing once it has ended. */
  Optional<Q> question() {
    return Optional.ofNullable(question);
  }

  /** Runs the method up to its next question. */
  void answer(A answer) {
    try {
      answers.put(answer);
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    }
    await();
  }

  private void await() {
    question = null;
    try {
      Turn<Q> turn = turns.take();
      question = turn.question();
      if (turn.failure() instanceof Error error) {
        throw error;
      }
      if (turn.failure() instanceof RuntimeException exception) {
        throw exception;
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    }
  }
}
