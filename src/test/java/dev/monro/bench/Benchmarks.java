package dev.monro.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.testing.Spawned;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The studies and speed measurements behind the docs' figures; scripts/benchmark runs them. */
public final class Benchmarks {
  private Benchmarks() {}

  interface Benchmark {
    void run() throws Exception;
  }

  public static void main(String[] names) throws Exception {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put(
        "peers",
        () -> {
          for (String part : List.of("paths", "sobol", "solves", "learners", "commands")) {
            all.get(part).run();
          }
        });
    all.put("paths", PathPeers::run);
    all.put("sobol", PathPeers::sobol);
    all.put("networks", NetworkStudies::references);
    all.put("neural", NetworkStudies::neural);
    all.put("single", NetworkStudies::bias);
    all.put("hundred-buffers", NetworkStudies::hundred);
    all.put("solves", SolverPeers::run);
    all.put("learners", LearnerPeers::run);
    all.put("commands", CommandPeers::run);
    all.put("python", CommandPeers::python);

    all.put("kernel", Benchmarks::kernel);
    all.put("gradient", Scaling::gradient);
    all.put("branches", Scaling::branches);
    all.put("replications", Scaling::replications);
    all.put("overheads", Scaling::overheads);
    all.put("table", Decisions::table);
    all.put("variance", Decisions::variance);
    all.put("mortgage", Decisions::mortgage);
    all.put("windows", Evaluations::windows);
    all.put("log", Scaling::logs);
    all.put("optimizers", Optimizers::compare);
    all.put("cases", Optimizers::reported);
    all.put("staffing", Optimizers::staffing);
    all.put("many", Optimizers::many);
    all.put("blind", Optimizers::blind);
    all.put("concurrency", WideJobs::concurrency);
    all.put("newsvendors", WideJobs::newsvendors);
    all.put("keys", WideJobs::keys);
    all.put("fronts", TradeOffs::compare);
    all.put("fitting", Optimizers::overhead);
    all.put("rosters", Rosters::coverage);
    all.put("calls", CallRosters::coverage);
    all.put("later-calls", CallRosters::laterDays);
    all.put("policies", Logs::coverage);
    all.put("gym", ToyText::run);
    all.put("selections", Selections::coverage);
    all.put("flow-line", Selections::flowLine);
    all.put("million", Selections::million);
    all.put("states", LargeModels::million);
    all.put("cluster", LargeModels::cluster);
    all.put("approximate", LargeModels::approximate);
    all.put("verdicts", Verdicts::coverage);
    all.put("utilization", Verdicts::utilization);
    if (names.length == 0 || !all.keySet().containsAll(List.of(names))) {
      System.err.println("Name one or more of: " + String.join(" ", all.keySet()));
      System.exit(2);
    }
    for (String name : names) {
      System.out.println("\n== " + name);
      all.get(name).run();
    }
  }

  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  static double seconds(Benchmark work) throws Exception {
    long begun = System.nanoTime();
    work.run();
    return (System.nanoTime() - begun) / 1e9;
  }

  /**
   * Returns the seconds of one call in the quickest of five half-second rounds, as the Python
   * baselines do.
   */
  static double best(Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 5; round++) {
      long begun = System.nanoTime();
      int calls = 0;
      for (; System.nanoTime() - begun < 5e8; calls++) {
        work.run();
      }
      best = Math.min(best, (System.nanoTime() - begun) / 1e9 / calls);
    }
    return best;
  }

  /** Runs a baseline of peers.py on one thread, and returns what it printed. */
  static JsonNode python(Object... arguments) throws Exception {
    return new ObjectMapper()
        .readTree(
            Spawned.run(
                    Map.of("OMP_NUM_THREADS", "1"),
                    Stream.concat(
                            Stream.of("python3", "src/test/python/peers.py"),
                            Arrays.stream(arguments))
                        .toArray())
                .succeeded()
                .out());
  }

  static void ratio(String work, double ours, String peer, double theirs) {
    print("%-42s %9.3g s; %-28s %9.3g s; %8.2f times", work, ours, peer, theirs, theirs / ours);
  }

  private static void kernel() throws Exception {
    Map<String, Double> rates = new TreeMap<>();
    new Runner(
            new OptionsBuilder()
                .include(PathBenchmark.class.getName())
                .verbosity(VerboseMode.SILENT)
                .build())
        .run()
        .forEach(
            result ->
                rates.put(
                    result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
    rates.forEach(
        (name, rate) ->
            print(
                "%-10s %6.2f ns a step, %5.1f times the plain loop",
                name,
                1e9 / rate / PathBenchmark.PATHS / PathBenchmark.STEPS,
                rate / rates.get("plainLoop")));
  }
}
