package dev.monro.report;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * The first screen of a result, on the page and in the terminal: what to do, what it gains, how
 * sure that is, and what to try next.
 */
final class Advice {
  /** What follows the action, in order. */
  enum Part {
    /** A table that completes the action in the terminal. The page draws its own. */
    LISTING(""),

    /** The action in more detail. */
    RULE("Rule"),

    GAIN("Gain"),
    CERTAINTY("How sure"),
    WARNING("Warning"),
    NEXT("Try next"),

    /** A note on method, which is shown last or on request. */
    METHOD("Method");

    private final String label;

    Part(String label) {
      this.label = label;
    }
  }

  private static final int MOST_SENTENCES = 50;
  private static final int MARGIN = 10;

  /** What the job is about, as a title. */
  final String subject;

  final String action;

  private final Map<Part, List<String>> parts = new EnumMap<>(Part.class);

  Advice(String subject, String action) {
    this.subject = subject;
    this.action = action;
  }

  /** Adds the sentences that are not empty. */
  Advice add(Part part, String... sentences) {
    return add(part, Stream.of(sentences));
  }

  Advice add(Part part, Stream<String> sentences) {
    sentences
        .filter(own -> !own.isEmpty())
        .limit(MOST_SENTENCES)
        .forEach(own -> parts.computeIfAbsent(part, any -> new ArrayList<>()).add(own));
    return this;
  }

  /** Returns the action and some of the parts, a line each. */
  Stream<String> lines(String prefix, Set<Part> wanted) {
    List<String> lines = new ArrayList<>(List.of(prefix + action));

    parts.forEach(
        (part, sentences) -> {
          List<String> own =
              wanted.contains(part)
                  ? sentences.stream().flatMap(String::lines).toList()
                  : List.of();
          for (int k = 0; k < own.size(); k++) {
            lines.add(
                part == Part.LISTING
                    ? "  " + own.get(k)
                    : StringUtils.rightPad(k == 0 ? part.label + ":" : "", MARGIN) + own.get(k));
          }
        });
    return lines.stream();
  }

  /** Draws all but the notes on method. */
  void draw(PageBlock page) {
    page.add(PageBlock.text("lead", action));
    parts.forEach(
        (part, sentences) -> {
          if (part != Part.METHOD && part != Part.LISTING) {
            page.add(
                PageBlock.text(
                        part == Part.WARNING ? "part warning" : "part",
                        String.join("\n", sentences))
                    .with("label", part.label));
          }
        });
  }

  Stream<String> notes() {
    return parts.getOrDefault(Part.METHOD, List.of()).stream();
  }
}
