package dev.monro.report;

import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;

/** A recommended score in words. */
final class ScoreSentences {
  private ScoreSentences() {}

  /** Returns the sentence that gives the recommended score. */
  static String of(MethodDigest winner) {
    return "The "
        + Cells.plain(winner.line.score())
        + (winner.line.score().contains(",") ? ", is " : " is ")
        + Cells.estimate(winner.best(), "score")
        + ".";
  }

  /** Returns the sentence that sets the recommended score beside that of something else. */
  static String beside(MethodDigest winner, String other) {
    ResultRow best = winner.best();
    Interval score = Cells.interval(best, "score", "score");
    Interval gain =
        best.get("improvement") != null
            ? Cells.interval(best, "improvement", "improvement")
            : Interval.exactly(winner.sign() * (winner.startScore() - score.mean()));
    if (gain.low() == 0 && gain.high() == 0) {
      return "It is the same with " + other + ".";
    }
    Interval size = gain.mean() < 0 ? new Interval(-gain.mean(), -gain.high(), -gain.low()) : gain;
    Interval digits = Cells.hasWidth(size) ? size : score;
    return "That is "
        + Cells.like(size.mean(), digits)
        + (gain.mean() * winner.sign() > 0 ? " lower" : " higher")
        + (Cells.hasWidth(size)
            ? Wording.interval(size.low(), size.high(), end -> Cells.like(end, size))
            : "")
        + " than with "
        + other
        + ", where it is "
        + Cells.like(winner.startScore(), Cells.hasWidth(score) ? score : digits)
        + (gain.low() > 0 && gain.high() < Math.abs(winner.startScore())
            ? ": " + Cells.share(gain.mean() / Math.abs(winner.startScore())) + " better."
            : ".");
  }
}
