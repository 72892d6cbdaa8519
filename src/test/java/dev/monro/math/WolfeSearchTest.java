package dev.monro.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WolfeSearchTest {
  @Test
  void itDoublesUntilAStepIsTooLongAndThenBisects() {
    WolfeSearch search = new WolfeSearch(6, Double.POSITIVE_INFINITY);
    List<Double> tried = new ArrayList<>();
    while (search.hasTrial()) {
      tried.add(search.length());
      if (search.length() > 2.6) {
        search.shorten();
      } else {
        search.lengthen();
      }
    }
    assertThat(tried).containsExactly(1.0, 2.0, 4.0, 3.0, 2.5, 2.75);
    assertThat(search.longestDescent()).isEqualTo(2.5);
  }

  @Test
  void itTriesNothingBeyondTheLongestStep() {
    WolfeSearch search = new WolfeSearch(6, 0.5);
    assertThat(search.length()).isEqualTo(0.5);
    search.lengthen();
    assertThat(search.hasTrial()).isFalse();
  }
}
