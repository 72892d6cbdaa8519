package dev.monro.bench;

import dev.monro.experiment.Treatment;
import dev.monro.job.Planner;
import dev.monro.job.Scenario;
import dev.monro.method.Cluster;
import dev.monro.method.Problem;
import dev.monro.method.Search;
import dev.monro.result.ResultTable;
import dev.monro.stats.Sample;
import dev.monro.testing.Cli;
import dev.monro.testing.EventDesk;
import dev.monro.testing.EventDesk.Duty;
import dev.monro.testing.EventDesk.Tally;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Whether the rosters of {@code model = calls} keep their targets, by {@link EventDesk}. */
final class CallRosters {
  private static final int HISTORIES = 25;
  private static final int WHOLE_JOBS = 10;
  private static final int FRESH_DAYS = 2000;
  private static final int SEEN_DAYS = 110;
  private static final int REPLAYS = 10;
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final int OPENS = 9 * 3600;
  private static final int PERIOD = 1800;
  private static final double[] SHAPE = {
    0.6, 0.9, 1.2, 1.4, 1.4, 1.2, 0.9, 0.8, 0.9, 1.1, 1.2, 1.2, 1.1, 0.9, 0.7, 0.5
  };
  private static final String SHIFTS =
      """
      shift,start,end,cost,break_start,break_end
      day,09:00,17:00,150,12:30,13:00
      morning,09:00,13:00,84,,
      noon,10:00,15:00,105,,
      afternoon,13:00,17:00,84,,
      """;

  private CallRosters() {}

  /**
   * A law of days and what is asked of it. A day's level is lognormal with mean 1, and its counts
   * are Poisson given the level.
   *
   * @param calls the mean of a day
   * @param spread the standard deviation of the level's logarithm
   * @param memory the correlation of that logarithm with the day before's
   * @param worstHour 0 if there is no such target
   */
  private record Family(
      int days,
      int calls,
      double spread,
      double memory,
      double patience,
      double level,
      double worstHour) {
    EventDesk desk() {
      return new EventDesk(240, Double.isFinite(patience) ? 1.2 : Double.NaN, patience, 20);
    }

    int[] day(double normal, SplittableRandom random) {
      double mean = Math.exp(spread * normal - spread * spread / 2) * calls / SHAPE.length;
      return Arrays.stream(SHAPE).mapToInt(s -> EventDesk.poisson(mean * s, random)).toArray();
    }

    List<int[]> history(SplittableRandom random) {
      List<int[]> history = new ArrayList<>();
      double normal = random.nextGaussian();
      while (history.size() < days) {
        history.add(day(normal, random));
        normal = memory * normal + Math.sqrt(1 - memory * memory) * random.nextGaussian();
      }
      return history;
    }

    /** Plays fresh days, whose levels are evenly spaced quantiles of the law. */
    Tally truth(List<Duty> people) {
      SplittableRandom random = new SplittableRandom(0);
      NormalDistribution normal = new NormalDistribution();
      Tally tally = new Tally();
      for (int day = 0; day < FRESH_DAYS; day++) {
        int[] counts = day(normal.inverseCumulativeProbability((day + 0.5) / FRESH_DAYS), random);
        desk().play(OPENS, PERIOD, counts, people, random, tally);
      }
      return tally;
    }
  }

  static void coverage() throws IOException {
    Benchmarks.print(
        "| days | calls | spread | memory | patience | level | worst hour | holds | median"
            + " shortfall | worst | covered |");
    SplittableRandom random = new SplittableRandom(1);
    for (Family family :
        List.of(
            new Family(60, 500, 0.1, 0, 300, 0.8, 0),
            new Family(20, 100, 0.1, 0, NEVER, 0.9, 0),
            new Family(20, 500, 0.15, 0, NEVER, 0.8, 0),
            new Family(20, 500, 0.35, 0, 180, 0.8, 0),
            new Family(20, 500, 0.35, 0, NEVER, 0.9, 0),
            new Family(60, 400, 0.2, 0.6, 300, 0.9, 0),
            new Family(20, 500, 0.2, 0.6, NEVER, 0.8, 0),
            new Family(20, 400, 0.25, 0, 300, 0.8, 0.8))) {
      study(family, random.split());
    }
  }

  private static void study(Family family, SplittableRandom random) throws IOException {
    Path folder = Files.createTempDirectory("monro");
    Path shifts = Cli.write(folder.resolve("shifts.csv"), SHIFTS);
    List<Shift> table = Shift.read(shifts);
    Map<String, Tally> truths = new HashMap<>();
    double[] shortfall = new double[HISTORIES];
    int covered = 0;
    for (int k = 0; k < HISTORIES; k++) {
      String job =
          job(
              write(folder, OPENS, PERIOD, family.history(random.split())),
              shifts,
              family.desk(),
              family.level(),
              family.worstHour());
      Trial trial = k < WHOLE_JOBS ? Trial.of(job) : null;
      double[] plan = trial == null ? search(job) : trial.numbers(ResultTable.PARAMETERS, "value");
      Tally truth =
          truths.computeIfAbsent(Arrays.toString(plan), key -> family.truth(people(table, plan)));
      double level = truth.serviceLevel();
      shortfall[k] = Math.max(family.level() - level, family.worstHour() - truth.worstHour());
      if (trial != null
          && trial.numbers(ResultTable.OUTPUTS, "ci_low", "name", "service_level")[0] <= level
          && level <= trial.numbers(ResultTable.OUTPUTS, "ci_high", "name", "service_level")[0]) {
        covered++;
      }
    }
    Sample shortfalls = new Sample(Arrays.stream(shortfall));
    Benchmarks.print(
        "| %d | %d | %.2f | %.1f | %.0f | %.1f | %.1f | %d of %d | %.3f | %.3f | %d of %d |",
        family.days(),
        family.calls(),
        family.spread(),
        family.memory(),
        family.patience(),
        family.level(),
        family.worstHour(),
        Arrays.stream(shortfall).filter(gap -> gap <= 0.01).count(),
        HISTORIES,
        shortfalls.quantile(0.5),
        shortfalls.quantile(1),
        covered,
        WHOLE_JOBS);
  }

  /** Plans from the first days of the user's history, and plays the rest under each plan. */
  static void laterDays() throws IOException {
    String history = System.getenv("MONRO_HISTORY");
    String shifts = System.getenv("MONRO_SHIFTS");
    if (history == null || shifts == null) {
      Benchmarks.print(
          "Set MONRO_HISTORY to a CSV file with a column of times and one for each of more than %d"
              + " days, and MONRO_SHIFTS to a table of shift, start, end and cost.",
          SEEN_DAYS);
      return;
    }
    List<String[]> rows = rows(Path.of(history));
    int opens = seconds(rows.get(0)[0]);
    int period = seconds(rows.get(1)[0]) - opens;
    List<int[]> days =
        IntStream.range(1, rows.get(0).length)
            .mapToObj(day -> rows.stream().mapToInt(row -> Integer.parseInt(row[day])).toArray())
            .toList();
    Path seen =
        write(Files.createTempDirectory("monro"), opens, period, days.subList(0, SEEN_DAYS));
    List<Shift> table = Shift.read(Path.of(shifts));
    EventDesk desk = new EventDesk(220, 1.2, 300, 20);
    String hourly = System.getenv("MONRO_WORST_HOUR");
    double[] plan =
        search(
            job(
                seen,
                Path.of(shifts).toAbsolutePath(),
                desk,
                0.8,
                hourly == null ? 0 : Double.parseDouble(hourly)));
    List<Duty> people = people(table, plan);
    SplittableRandom random = new SplittableRandom(0);
    Tally tally = new Tally();
    for (int replay = 0; replay < REPLAYS; replay++) {
      for (int[] day : days.subList(SEEN_DAYS, days.size())) {
        desk.play(opens, period, day, people, random, tally);
      }
    }
    Benchmarks.print(
        "%d shifts: wages %,.0f, service level %.3f, worst hour %.3f",
        table.size(),
        IntStream.range(0, plan.length).mapToDouble(s -> plan[s] * table.get(s).cost()).sum(),
        tally.serviceLevel(),
        tally.worstHour());
  }

  private record Shift(Duty duty, double cost) {
    /** Reads shift, start, end and cost, and perhaps break_start and break_end, in that order. */
    static List<Shift> read(Path file) throws IOException {
      return rows(file).stream()
          .map(
              row ->
                  new Shift(
                      row.length > 4 && !row[4].isEmpty()
                          ? new Duty(
                              seconds(row[1]), seconds(row[4]), seconds(row[5]), seconds(row[2]))
                          : new Duty(seconds(row[1]), seconds(row[2])),
                      Double.parseDouble(row[3])))
          .toList();
    }
  }

  private static List<Duty> people(List<Shift> shifts, double[] plan) {
    return IntStream.range(0, plan.length)
        .boxed()
        .flatMap(s -> Collections.nCopies((int) plan[s], shifts.get(s).duty()).stream())
        .toList();
  }

  private static String job(
      Path history, Path shifts, EventDesk desk, double level, double worstHour) {
    return String.join(
        "\n",
        "problem { model = calls",
        "history = \"" + history + "\"",
        "shifts = \"" + shifts + "\"",
        "handle-time = " + (int) desk.handleTime() + "s",
        "answer-within = " + (int) desk.answerWithin() + "s",
        Double.isNaN(desk.handleCv()) ? "" : "handle-time-cv = " + desk.handleCv(),
        Double.isFinite(desk.patience()) ? "patience = " + (int) desk.patience() + "s" : "",
        "constraints = [\"service_level >= " + level + "\"",
        worstHour > 0 ? "\"worst_hour >= " + worstHour + "\"" : "",
        "] }");
  }

  /** Returns the job's plan, without the further searches that score it. */
  private static double[] search(String job) {
    return (double[]) search(Planner.parse(job, null).scenarios().get(0));
  }

  private static <P extends Problem, S> S search(Scenario<P, S> scenario) {
    Treatment<P, S> treatment = scenario.treatments().get(0);
    Search<S> search =
        treatment.method().start(scenario.problem(), treatment.newRun(0, Cluster.LOCAL));
    while (!search.isFinished()) {
      search.prepare();
      search.advance();
    }
    return search.solution();
  }

  private static Path write(Path folder, int opens, int period, List<int[]> days) {
    StringBuilder table = new StringBuilder("time");
    for (int day = 1; day <= days.size(); day++) {
      table.append(",day").append(day);
    }
    for (int p = 0; p < days.get(0).length; p++) {
      table.append('\n').append(LocalTime.ofSecondOfDay(opens + (long) p * period));
      for (int[] day : days) {
        table.append(',').append(day[p]);
      }
    }
    return Cli.write(folder.resolve("days.csv"), table + "\n");
  }

  private static List<String[]> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  private static int seconds(String clock) {
    return LocalTime.parse(clock).toSecondOfDay();
  }
}
