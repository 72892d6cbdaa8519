package dev.monro.method;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Something that the user should know about an answer. Code acts on its kind, never on its text.
 */
public record Finding(Kind kind, String text) implements Serializable {
  /** What a finding is about. The names are stored in results, and never change. */
  public enum Kind {
    /** What the search vouches for. */
    GUARANTEE,
    /** What its guarantee lacks. */
    GUARANTEE_LIMIT,
    /** How much a policy from a log changes, and on how many rows it rests. */
    SUPPORT,
    /** The evidence supports no score. */
    UNSUPPORTED,
    /** A selection stopped before it had observed every candidate. */
    UNSCREENED,
    /** Fresh seeds did not show the answer to be better than the start. */
    NO_IMPROVEMENT,
    /** The start breaks a constraint, so its score is no fair measure. */
    BROKEN_START,
    /** Evidence that the search did not see shows that the answer breaks a constraint. */
    BROKEN_CONSTRAINT,
    /** The answer was shown neither to meet the constraints nor to break one. */
    UNPROVEN,

    /** Some observations failed, or the whole replication did. */
    FAILURE,
    /** Something that was passed over, and is no reason for doubt. */
    NOTE,
    /** Any other reason for doubt. */
    WARNING;

    public Finding saying(String text) {
      return new Finding(this, text);
    }

    public boolean isAmong(List<Finding> findings) {
      return findings.stream().anyMatch(finding -> finding.kind == this);
    }
  }

  /** Returns a warning for each text that is not empty. */
  public static List<Finding> warnings(String... texts) {
    return Stream.of(texts).filter(text -> !text.isEmpty()).map(Kind.WARNING::saying).toList();
  }
}
