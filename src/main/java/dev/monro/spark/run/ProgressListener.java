package dev.monro.spark.run;

/** Hears how a run is going. */
public interface ProgressListener {
  ProgressListener SILENT =
      new ProgressListener() {
        @Override
        public void say(String line) {}

        @Override
        public void advance(double fraction, long finished, long total) {}
      };

  void say(String line);

  /** Hears a note on method, which few users need. */
  default void explain(String line) {}

  /** Hears what is counted, if not replications. */
  default void counting(String noun) {}

  /** Hears the best that a search has found so far, in words. */
  default void best(String words) {}

  /**
   * Takes the share of this run's work that is done, and how many of the job's replications have
   * finished.
   */
  void advance(double fraction, long finished, long total);
}
