package dev.monro.settings;

import static java.util.Objects.requireNonNullElse;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigUtil;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The assignments of a job in the order in which they are written, includes in their place. The
 * parser forgets that order, and the line numbers of its values do not survive a merge.
 *
 * <p>It is taken before the text is parsed, so it passes over mistakes and leaves them to the
 * parser.
 */
public final class JobOutline implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_INCLUDES = 100;
  private static final int MOST_DEPTH = 200;
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>(?:#|//)[^\\n"
              + "]*+)|\"\"\"(?s:.*?)\"\"\"++|\"(?:[^\"\\\\\\n"
              + "]++|\\\\.)*+\"|\\$\\{\\??(?<reference>[^}\\n"
              + "]*+)\\}|\\+=|(?:[^$\"{}\\[\\]:=,+#/\\n"
              + "]++|/(?!/))++|(?s:.)");
  private static final Pattern INCLUDE = Pattern.compile("include\\b[^\"]*(\".*\")[\\s)]*");

  /** A copy keeps only the order of the keys. */
  private final transient List<Assignment> assignments = new ArrayList<>();

  private final Map<List<String>, Integer> firstLines = new HashMap<>();
  private int line;
  private int includes;

  /** The text of a job file, which can find those that it includes. */
  public interface Source {
    String name();

    String text();

    Optional<Source> included(String name);
  }

  /** An open brace or bracket, with the assignment that it belongs to. */
  private record Bracket(boolean holdsKeys, Assignment owner) {}

  /** Adds a file, or a setting from the command line, after all that came before. */
  public void add(Source source) {
    add(source, List.of());
  }

  private void add(Source source, List<String> root) {
    Deque<Bracket> open =
        new ArrayDeque<>(List.of(new Bracket(true, new Assignment(source.name(), root))));
    StringBuilder key = new StringBuilder();
    Assignment value = null;
    int ownLine = 1;
    for (Matcher tokens = TOKEN.matcher(source.text() + "\n");
        tokens.find() && open.size() < MOST_DEPTH; ) {
      String token = tokens.group("comment") == null ? tokens.group() : "";
      Bracket inside = open.getFirst();
      if (value == null && token.matches("[:={]|\\+=")) {
        value = begin(source.name() + ":" + ownLine, inside.owner().path, key.toString());
        key.setLength(0);
      }
      switch (token) {
        case "{", "[" -> {
          open.push(new Bracket(token.equals("{"), requireNonNullElse(value, inside.owner())));
          value = token.equals("{") ? null : open.getFirst().owner();
        }
        case "}", "]", ",", "\n" -> {
          if (follow(source, inside.owner().path, key.toString().strip()) || !token.equals("\n")) {
            key.setLength(0);
          }
          if (token.matches("[}\\]]") && open.size() > 1) {
            value = open.pop().owner();
          } else if (inside.holdsKeys() && (value == null || value.characters > 0)) {
            value = null;
          }
          if (token.equals("\n")) {
            line++;
            ownLine++;
          }
        }
        case ":", "=", "+=" -> {}
        default -> {
          if (value == null) {
            key.append(token);
          } else if (tokens.group("reference") == null) {
            value.characters += token.strip().length();
          } else {
            refer(value, root, split(tokens.group("reference")));
          }
        }
      }
      if (token.matches("[{\\[]")) {
        open.getFirst().owner().characters++;
      }
    }
  }

  private Assignment begin(String place, List<String> section, String key) {
    Assignment assignment = new Assignment(place, joined(section, split(key)));
    assignments.add(assignment);
    for (int length = section.size() + 1;
        length <= Math.min(MOST_DEPTH, assignment.path.size());
        length++) {
      firstLines.putIfAbsent(List.copyOf(assignment.path.subList(0, length)), line);
    }
    return assignment;
  }

  /** In an included file, a path may be meant from the place of the include or from the top. */
  private static void refer(Assignment value, List<String> root, List<String> path) {
    value.characters++;
    value.references.add(path);
    if (!root.isEmpty()) {
      value.references.add(joined(root, path));
    }
  }

  /** Adds the file that a statement includes, and returns whether it was such a statement. */
  private boolean follow(Source source, List<String> section, String statement) {
    Matcher include = INCLUDE.matcher(statement);
    if (!include.matches()) {
      return false;
    }
    if (++includes > MOST_INCLUDES) {
      throw new BadInputException(
          source.name()
              + " includes itself, or the job has more than "
              + MOST_INCLUDES
              + " includes. Remove some.");
    }
    source
        .included(String.join(".", split(include.group(1))))
        .ifPresent(file -> add(file, section));
    return true;
  }

  private static List<String> split(String path) {
    try {
      return path.isBlank() ? List.of() : ConfigUtil.splitPath(path.strip());
    } catch (ConfigException | StackOverflowError reportedByTheParser) {
      return List.of();
    }
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** Returns the line, counted through all the files, on which a key first appears. */
  OptionalInt firstLine(List<String> path) {
    Integer first = firstLines.get(path);
    return first == null ? OptionalInt.empty() : OptionalInt.of(first);
  }

  /** Returns the keys that have appeared so far in a section at the top. */
  public List<String> keysOf(String section) {
    return assignments.stream()
        .map(assignment -> assignment.path)
        .filter(path -> path.size() > 1 && path.get(0).equals(section))
        .map(path -> path.get(1))
        .distinct()
        .toList();
  }

  /** Refuses substitutions that would grow without reason, before any is made. */
  public void checkSubstitutions() {
    new SubstitutionGrowth(assignments).check();
  }
}
