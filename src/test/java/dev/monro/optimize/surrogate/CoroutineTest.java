package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class CoroutineTest {
  @Test
  void aMethodStopsAtEachQuestionAndThrowsInItsCaller() {
    Coroutine<Integer, Integer> doubling =
        new Coroutine<>(
            ask -> {
              throw new IllegalStateException("got " + ask.apply(2 * ask.apply(1)));
            });
    assertThat(doubling.question()).contains(1);
    doubling.answer(21);
    assertThat(doubling.question()).contains(42);
    assertThatThrownBy(() -> doubling.answer(7)).hasMessage("got 7");
    assertThat(doubling.question()).isEmpty();
  }
}
