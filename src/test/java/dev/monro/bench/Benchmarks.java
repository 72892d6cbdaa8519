package dev.monro.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The studies and speed measurements behind the docs' figures; scripts/benchmark runs them. */
public final class Benchmarks {
  private Benchmarks() {}

  interface Benchmark {
    void run() throws Exception;
  }

  public static void main(String[] names) throws Exception {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("kernel", Benchmarks::kernel);
    all.put("gradient", Scaling::gradient);
    all.put("replications", Scaling::replications);
    all.put("overheads", Scaling::overheads);
    all.put("table", Decisions::table);
    all.put("variance", Decisions::variance);
    all.put("mortgage", Decisions::mortgage);
    all.put("windows", Evaluations::windows);
    all.put("log", Evaluations::log);
    all.put("optimizers", Optimizers::compare);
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

  private static void kernel() throws Exception {
    Map<String, Double> rates = new TreeMap<>();
    new org.openjdk.jmh.runner.Runner(
            new org.openjdk.jmh.runner.options.OptionsBuilder()
                .include(PathBenchmark.class.getName())
                .verbosity(org.openjdk.jmh.runner.options.VerboseMode.SILENT)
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
