package dev.monro.spark;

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

  /**
   * Takes the share of this run's work that is done, and how many of the job's replications have
   * finished.
   */
  void advance(double fraction, long finished, long total);
}
