package dev.monro.network;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.TableOptions;
import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The buffers' names, and the share of each one's output that goes to each other.
 *
 * @param names as the job gives them, or numbers
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Routing(List<String> names, double[][] shares) {
  static final int MOST_BUFFERS = 250;
  private static final double ROUNDING = 1e-9;

  private record Link(String from, String to, double share, long position)
      implements Serializable {}

  static List<String> numbered(int first, int count) {
    if (count > MOST_BUFFERS) {
      throw BadInputException.about(
          "buffers",
          "would be "
              + count
              + ", and the limit is "
              + MOST_BUFFERS
              + ". Merge some, or split the network.");
    }
    return IntStream.range(first, first + count).mapToObj(String::valueOf).toList();
  }

  /**
   * Reads a table of links. Takes the names that the job lists, if any, and how many buffers its
   * other keys show.
   */
  static Routing read(
      String file, List<String> listed, int count, TableOptions reading, InputFiles inputs) {
    InputTable table =
        InputTable.open(
            inputs.table("routing", file),
            List.of("from", "to"),
            List.of("share"),
            reading,
            inputs);
    int[] columns =
        Stream.of("from", "to", "share")
            .mapToInt(name -> table.column(name, "A routing needs from, to and share."))
            .toArray();
    List<Link> links =
        table.rows(
            row ->
                new Link(
                    row.label(columns[0]),
                    row.label(columns[1]),
                    row.nonNegative(columns[2]),
                    row.position()));
    List<String> names = listed.isEmpty() ? names(links, count, inputs) : listed;
    double[][] shares = new double[numbered(0, names.size()).size()][names.size()];
    for (Link link : links) {
      for (String end : List.of(link.from(), link.to())) {
        if (!names.contains(end)) {
          throw table.error(
              link.position(),
              Wording.quote(end)
                  + " is not among problem.buffers. Add it there; what leaves the network needs no"
                  + " row.");
        }
      }
      double[] row = shares[names.indexOf(link.from())];
      if (row[names.indexOf(link.to())] > 0) {
        throw table.error(
            link.position(),
            "the link from "
                + Wording.quote(link.from())
                + " to "
                + Wording.quote(link.to())
                + " is listed twice. Keep one row.");
      }
      row[names.indexOf(link.to())] = link.share();
    }
    return new Routing(names, shares);
  }

  /**
   * Numbers count from 0 if there is a 0, and else from 1. Names are in the order in which they
   * first appear.
   */
  private static List<String> names(List<Link> links, int count, InputFiles inputs) {
    List<String> names =
        links.stream().flatMap(link -> Stream.of(link.from(), link.to())).distinct().toList();
    if (names.stream().allMatch(name -> name.matches("0|[1-9]\\d{0,5}"))) {
      int first = names.contains("0") ? 0 : 1;
      names =
          numbered(
              first,
              Math.max(
                  count,
                  names.stream().mapToInt(Integer::parseInt).max().orElseThrow() + 1 - first));
    }
    inputs.note(
        "The buffers are taken in the order "
            + Wording.some(names, 12)
            + ". List them in problem.buffers to change that.");
    return names;
  }

  /**
   * Returns the shares of an open network, where what a buffer sends to itself is sent on in the
   * end.
   */
  double[][] open() {
    int size = names.size();
    BitSet leaves = new BitSet();
    for (int i = 0; i < size; i++) {
      double sum = Arrays.stream(shares[i]).sum();
      if (sum > 1 + ROUNDING || Arrays.stream(shares[i]).anyMatch(share -> share < 0)) {
        throw BadInputException.about(
            "routing",
            "sends "
                + (sum > 1 + ROUNDING ? Wording.percent(sum) : "a negative share")
                + " of the output of buffer "
                + Wording.quote(names.get(i))
                + ". Give shares of 0 or more that add up to at most 1.");
      }
      leaves.set(i, sum < 1 - ROUNDING);
    }
    for (int before = -1; before < leaves.cardinality(); ) {
      before = leaves.cardinality();
      IntStream.range(0, size)
          .filter(i -> leaves.stream().anyMatch(j -> shares[i][j] > 0))
          .forEach(leaves::set);
    }
    if (leaves.cardinality() < size) {
      throw BadInputException.about(
          "routing",
          "is closed: nothing that enters buffer "
              + Wording.some(
                  IntStream.range(0, size)
                      .filter(i -> !leaves.get(i))
                      .mapToObj(names::get)
                      .toList(),
                  8)
              + " ever leaves. Let some buffer's shares add up to less than 1.");
    }
    return IntStream.range(0, size)
        .mapToObj(i -> Vectors.of(size, j -> i == j ? 0 : shares[i][j] / (1 - shares[i][i])))
        .toArray(double[][]::new);
  }
}
