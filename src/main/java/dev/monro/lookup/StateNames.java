package dev.monro.lookup;

import java.util.stream.Stream;

/** The ways in which a user may write a state. */
final class StateNames {
  private StateNames() {}

  /** Returns a state's name without its brackets, its spaces around commas, or a last comma. */
  private static String bare(String state) {
    return state
        .strip()
        .replaceAll("^[(\\[](.*?),?\\s*[)\\]]$", "$1")
        .replaceAll("\\s*,\\s*(?=(?:[^\"']*[\"'][^\"']*[\"'])*[^\"']*$)", ",")
        .strip();
  }

  /** Returns a state as results write it, given it as Python would. */
  private static String tupled(String state) {
    return "("
        + bare(state)
            .replaceAll("'([^',()]*)'|\"([^\",()]*)\"", "$1$2")
            .replace('\'', '"')
            .replaceAll("((?:^|[,(])-?\\d+)\\.0+(?=$|[,)])", "$1")
            .replaceAll("(?<=^|[,(])None(?=$|[,)])", "null")
            .replaceAll("\\bTrue\\b", "true")
            .replaceAll("\\bFalse\\b", "false")
        + ")";
  }

  static Stream<String> spellings(String state) {
    return Stream.of(state, "(" + bare(state) + ")", bare(state), tupled(state));
  }

  /** A comma inside brackets or quotes belongs to one coordinate. */
  static String[] coordinates(String state) {
    return bare(tupled(state)).split(",(?![^()]*\\))(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", -1);
  }
}
