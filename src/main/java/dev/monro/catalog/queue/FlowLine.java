package dev.monro.catalog.queue;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.BulkVariates;
import dev.monro.random.InstructionSet;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The throughput problem of Ni, Ciocan, Henderson and Hunter, "Efficient Ranking and Selection in
 * Parallel Computing Environments".
 */
@RegistryEntry(
    name = "flow-line",
    doc =
        "Share whole service rates among three stations in a line, and places between their two"
            + " buffers, for the most throughput.")
public record FlowLine(
    @Setting(value = "20", min = 3, max = 1000, doc = "The sum of the rates r1, r2 and r3.")
        int totalRate,
    @Setting(
            value = Setting.AUTO,
            min = 2,
            max = 1000,
            doc =
                "The sum of the buffers b2 and b3, each of which counts the job in service; the"
                    + " same as total-rate.")
        @Nullable Integer totalBuffer,
    @Setting(
            value = "2000",
            min = 0,
            max = 10_000,
            doc = "The jobs that leave before the count begins.")
        int warmUp,
    @Setting(
            value = "50",
            min = 2,
            max = 10_000,
            doc = "The jobs whose throughput is an observation.")
        int jobs)
    implements ModelSettings {
  @Override
  public SimulationProblem build(InputFiles inputs) {
    int places = requireNonNullElse(totalBuffer, totalRate);
    List<Parameter> parameters =
        List.of(
            share("r1", 0, 3, totalRate),
            share("r2", 1, 3, totalRate),
            share("r3", 2, 3, totalRate),
            share("b2", 0, 2, places),
            share("b3", 1, 2, places));
    return new SimulationProblem(new Line(warmUp, jobs), parameters, Goal.MAXIMIZE)
        .with(
            Constraints.parse(
                List.of("r1 + r2 + r3 = " + totalRate, "b2 + b3 = " + places),
                parameters,
                Constraints.NONE.confidence()));
  }

  /** Starts from even shares. */
  private static Parameter share(String name, int position, int parts, int total) {
    return Parameter.of(
            name, Math.floorDiv(total + parts - 1 - position, parts), 1, total - parts + 1)
        .asInteger();
  }

  /** Times are whole numbers of tiny ticks, whose maximum takes the processor no branch. */
  private record Line(int warmUp, int jobs) implements Simulation {
    private static final double WORK_UNITS = 1 << 16;
    private static final double TICKS = 1 << 24;

    /** Common random numbers give every design the same work, so the latest draws are kept. */
    private static final AtomicReferenceArray<@Nullable Work> DRAWN =
        new AtomicReferenceArray<>(512);

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
    private record Work(long seed, int[] amounts) {}

    private int[] work(long seed) {
      int slot = Math.floorMod(seed, DRAWN.length());
      Work kept = DRAWN.get(slot);
      if (kept == null || kept.seed != seed || kept.amounts.length != 3 * (warmUp + jobs)) {
        int[] amounts = new int[3 * (warmUp + jobs)];
        BulkVariates variates =
            new BulkVariates(StreamAddress.of(seed), amounts.length, InstructionSet.SCALAR);
        double[] exponentials = new double[variates.length()];
        variates.exponentials(exponentials);
        Arrays.setAll(amounts, k -> (int) (WORK_UNITS * exponentials[k] + 0.5));
        kept = new Work(seed, amounts);
        DRAWN.set(slot, kept);
      }
      return kept.amounts;
    }

    /**
     * A job leaves a station once it is served, and the job a buffer's length before it has left
     * the next.
     */
    @Override
    public double observe(double[] design, RandomStream random) {
      int[] work = work(random.nextLong());
      long first = Math.round(TICKS / design[0]);
      long second = Math.round(TICKS / design[1]);
      long third = Math.round(TICKS / design[2]);
      int before = (int) design[3];
      int after = (int) design[4];
      int mask = 2 * Integer.highestOneBit(Math.max(before, after)) - 1;
      long[] leftSecond = new long[mask + 1];
      long[] leftThird = new long[mask + 1];
      long one = 0;
      long two = 0;
      long three = 0;
      long begun = 0;
      for (int job = 0; job < warmUp + jobs; job++) {
        begun = job == warmUp ? three : begun;
        one = later(one + first * work[3 * job], leftSecond[(job - before) & mask]);
        two = later(later(one, two) + second * work[3 * job + 1], leftThird[(job - after) & mask]);
        three = later(two, three) + third * work[3 * job + 2];
        leftSecond[job & mask] = two;
        leftThird[job & mask] = three;
      }
      return jobs * TICKS * WORK_UNITS / (double) (three - begun);
    }

    private static long later(long a, long b) {
      return a - ((a - b) & ((a - b) >> 63));
    }
  }
}
