package dev.monro.input.history;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns in which telephone systems say how calls went, by their names; -1 if absent. */
record CallColumns(List<String> header) {
  private static final String QUALIFIER =
      "avg|average|mean|total|sum|of|to|in|calls?|contacts?|n|num|number|hh?|mm?|ss|"
          + DurationColumn.UNIT;
  private static final String TIME = "(time|duration)";

  /** Returns the words of a name, in small letters. */
  static List<String> words(String name) {
    return Arrays.stream(
            name.replaceAll("(\\p{Ll})(\\p{Lu})", "$1 $2")
                .replace("%", " percent ")
                .toLowerCase(Locale.ROOT)
                .split("[^\\p{L}\\d]+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /**
   * Returns the first column whose name, but for its unit and such words as "avg", is one of some.
   */
  private int find(String... patterns) {
    for (String pattern : patterns) {
      for (int column = 0; column < header.size(); column++) {
        List<String> words = words(header.get(column));
        boolean mean = !Collections.disjoint(words, List.of("avg", "average", "mean"));
        String name =
            words.stream().filter(word -> !word.matches(QUALIFIER)).collect(Collectors.joining());
        // "Avg Abandon" is a time, and "Min Wait" is no wait in minutes.
        if ((mean && !name.matches(".*(time|duration|aht|asa)") ? name + "time" : name)
                .matches(pattern)
            && !words.get(0).equals("min")) {
          return column;
        }
      }
    }
    return -1;
  }

  /** Returns the columns that add up to a handle time. */
  List<Integer> handling() {
    int whole = find("aht|(avg|average)?handl(e|ing)" + TIME + "?", "ser(vice)?" + TIME);
    int talk = find("talk" + TIME + "?|att|acd" + TIME);
    IntStream found =
        whole >= 0 || talk < 0
            ? IntStream.of(whole >= 0 ? whole : duration())
            : IntStream.of(
                talk,
                find("(hold|held)" + TIME, "hold"),
                find("(wrap(up)?|acw|after(call)?work|work)" + TIME + "?"));
    return found.filter(column -> column >= 0).boxed().toList();
  }

  /** Returns that of a call's length, which one that nobody answered may have too. */
  int duration() {
    return find("(call)?duration|length");
  }

  /** Returns that of the wait: a call's own, or in an interval the speed of answer. */
  int waited() {
    return find(
        "asa|speed(of)?ans(wer)?(time)?",
        "wait(ing|ed)?" + TIME + "?|(q|queue|delay)" + TIME + "|timequeue(time)?");
  }

  int timeToAbandon() {
    return find("aban(d|don|doned|donment)?(wait)?" + TIME + "|timeabandon(time)?|ata");
  }

  int answered() {
    return find("handled|answered|nch|acd");
  }

  int abandoned() {
    return find("(is|was)?aban(d|don|dons|doned)?|lost|hangups?|hungup");
  }

  int outcome() {
    return find("outcome", "result", "disposition", "status");
  }

  boolean has(int column) {
    return handling().contains(column)
        || List.of(waited(), timeToAbandon(), answered(), abandoned(), outcome()).contains(column);
  }
}
