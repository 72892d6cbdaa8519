package dev.monro.optimize.surrogate;

import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Lays out a local search's batches. Each seed observes the centre and a stencil around it. Some
 * points are there to learn of the noise: two from the batch before, until a difference is seen to
 * depend on its seed; and one near the centre.
 */
final class BatchPlan {
  private final SearchSpace space;
  private final History history;
  private final StencilDesign design;
  private final NoiseProfile profile = new NoiseProfile();
  private List<Reading> link = List.of();

  /** Where a pair of seeds with a near point begins in its batch, and how many points each has. */
  private record Twins(int first, int size) {}

  BatchPlan(SearchSpace space, History history, StencilDesign design) {
    this.space = space;
    this.history = history;
    this.design = design;
  }

  NoiseProfile profile() {
    return profile;
  }

  /**
   * Observes one batch.
   *
   * @param compared the centre, then any other point that every seed should observe
   * @param singles how many of the readings are of the centre alone, each on a seed of its own
   * @param twinned whether each stencil is observed on two seeds, which tells noise from lack of
   *     fit
   */
  List<Reading> observe(
      int count,
      int singles,
      boolean twinned,
      List<double[]> compared,
      Region region,
      ToDoubleFunction<Reading> merit) {
    double[] centre = compared.get(0);
    List<double[]> anchors =
        Stream.concat(compared.stream(), link.stream().map(Reading::point))
            .map(DoubleBuffer::wrap)
            .distinct()
            .map(DoubleBuffer::array)
            .toList();
    int copies = twinned && count - singles >= History.BATCH_UNIT ? 2 : 1;
    int distinct = (count - singles) / copies;
    int stencils = Math.max(1, Math.round((float) distinct / (2 * space.size() + anchors.size())));
    List<Probe> probes = new ArrayList<>();
    List<Twins> twins = new ArrayList<>();
    for (int k = 0; k < stencils; k++) {
      int size = distinct * (k + 1) / stencils - distinct * k / stencils;
      boolean near = copies == 2 && size > anchors.size() + 1 && profile.wantsNearPoint();
      List<double[]> points =
          new ArrayList<>(
              Stream.concat(
                      anchors.stream(),
                      design.next(size - anchors.size() - (near ? 1 : 0), region, centre).stream())
                  .limit(size)
                  .toList());
      if (near) {
        points.add(design.near(points.get(anchors.size()), region, centre));
        twins.add(new Twins(probes.size(), size));
      }
      probes.addAll(history.onFreshSeeds(points, copies));
    }
    probes.addAll(history.onFreshSeeds(List.of(centre), Math.max(0, count - probes.size())));
    List<Reading> found = history.observe(probes, Observer.Purpose.SEARCH);
    double[] merits =
        found.stream()
            .mapToDouble(reading -> reading.isOk() ? merit.applyAsDouble(reading) : Double.NaN)
            .toArray();
    for (Twins own : twins) {
      int middle = own.first() + own.size();
      if (middle + own.size() <= merits.length) {
        profile.add(
            Arrays.copyOfRange(merits, own.first(), middle),
            Arrays.copyOfRange(merits, middle, middle + own.size()));
      }
    }
    relink(found.stream().filter(reading -> reading.seed() == found.get(0).seed()).toList());
    return found;
  }

  private void relink(List<Reading> firstSeed) {
    List<Reading> again =
        link.stream()
            .flatMap(
                old ->
                    firstSeed.stream()
                        .filter(reading -> Arrays.equals(reading.point(), old.point()))
                        .limit(1))
            .toList();
    if (again.size() == 2) {
      history.compareSeeds(link.get(0), link.get(1), again.get(0), again.get(1));
    }
    link =
        history.mayBeExact() && firstSeed.size() > 1
            ? List.of(
                firstSeed.get(0),
                firstSeed.stream()
                    .skip(1)
                    .min(Comparator.comparingDouble(history::cost))
                    .orElseThrow())
            : List.of();
  }
}
