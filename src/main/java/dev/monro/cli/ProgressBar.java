package dev.monro.cli;

import dev.monro.math.Scalars;
import dev.monro.settings.Wording;
import dev.monro.spark.run.ProgressListener;
import java.io.PrintWriter;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;

/**
 * Progress with the time left: one line that is redrawn on a terminal, and a plain line now and
 * then elsewhere.
 */
final class ProgressBar implements ProgressListener, AutoCloseable {
  private static final int WIDTH = 24;
  private static final String ERASE = "\r\033[K";

  private final PrintWriter out;
  private final boolean terminal;
  private final boolean verbose;
  private long begun;
  private double shownAt = Double.NaN;
  private boolean ended;
  private String best = "";
  private String noun = "replication";

  ProgressBar(PrintWriter out, boolean terminal, boolean verbose) {
    this.out = out;
    this.verbose = verbose;
    this.terminal = terminal;
  }

  @Override
  public synchronized void say(String line) {
    out.println((terminal ? ERASE : "") + line);
    out.flush();
  }

  @Override
  public void explain(String line) {
    if (verbose) {
      say(line);
    }
  }

  @Override
  public synchronized void counting(String other) {
    noun = other;
  }

  @Override
  public synchronized void best(String words) {
    best = Wording.printable(words);
  }

  @Override
  public synchronized void advance(double fraction, long finished, long total) {
    if (Double.isNaN(shownAt)) {
      begun = System.nanoTime();
      shownAt = 0;
    }
    double seconds = (System.nanoTime() - begun) / 1e9;
    if (ended
        || (finished < total
            && seconds - shownAt < (terminal ? 0.2 : Scalars.clamp(seconds / 5, 5, 60)))) {
      return;
    }
    shownAt = seconds;
    ended = finished == total;
    String time =
        ended
            ? "took " + clock(seconds)
            : fraction >= 1
                ? "finishing"
                : fraction > 0 ? clock(seconds * (1 - fraction) / fraction) + " left" : "starting";
    int percent = ended ? 100 : (int) Math.min(99, 100 * fraction);
    String line =
        String.format(
            Locale.ROOT,
            "%3d%%  %,d of %s, %s",
            percent,
            finished,
            Wording.count(total, noun),
            time);
    if (!best.isEmpty()) {
      // A line that wraps cannot be redrawn.
      line =
          StringUtils.abbreviate(
              (total == 1 ? String.format(Locale.ROOT, "%3d%% %s", percent, time) : line)
                  + "; best so far "
                  + best,
              terminal ? 79 : 200);
    }
    int filled = percent * WIDTH / 100;
    out.print(
        terminal
            ? ERASE
                + (best.isEmpty()
                    ? "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] "
                    : "")
                + line
                + (ended ? "\n" : "")
            : line + "\n");
    out.flush();
  }

  private static String clock(double seconds) {
    long whole = Math.round(seconds);
    return whole < 3600
        ? String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60)
        : String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }

  @Override
  public synchronized void close() {
    out.print(terminal ? ERASE : "");
    out.flush();
  }
}
