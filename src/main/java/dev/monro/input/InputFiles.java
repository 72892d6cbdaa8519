package dev.monro.input;

import static java.util.Objects.requireNonNull;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The files that a job names: finds them, and remembers their digests and what was assumed in
 * reading them.
 */
public final class InputFiles {
  private final Location folder;
  private final Map<String, String> digests = new TreeMap<>();
  private final Map<String, String> digestsByUrl = new HashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<Object, Loaded> loaded = new HashMap<>();
  private final Set<String> typed;
  private final TableEngine engine;

  /**
   * Takes the job file's folder, and the values given on the command line, which may be relative to
   * the shell.
   */
  public InputFiles(Location folder, Set<String> typed, TableEngine engine) {
    this.engine = engine;
    this.folder = folder;
    this.typed = typed;
  }

  /** Returns the place that a setting names, which must exist. */
  public Location locate(String key, String name) {
    if (name.isBlank()) {
      throw BadInputException.about(key, "is empty. Name a file.");
    }
    Location file = folder.resolve(name);
    if (!file.exists() && typed.contains(name) && folder.fromWorkingDirectory(name).exists()) {
      file = folder.fromWorkingDirectory(name);
    }
    if (!file.exists()) {
      throw BadInputException.about(
          key,
          "names "
              + Wording.printable(file.toString())
              + ", which does not exist. Paths are relative to the job file.");
    }
    return file;
  }

  /** Returns the file that a setting names, and notes that it decides the results. */
  public Location file(String key, String name) {
    Location file = locate(key, name);
    try {
      remember(name, file);
    } catch (UncheckedIOException e) {
      throw BadInputException.about(
          key, "names a file that cannot be read: " + e.getMessage() + ". Check its permissions.");
    }
    return file;
  }

  /** Returns whether a name is that of a table in the catalog, and of no file. */
  public boolean isListed(String name) {
    return name.startsWith(NamedTable.PREFIX) && !folder.resolve(name).exists();
  }

  /** Returns the table that a setting names, and notes that it decides the results. */
  public NamedTable table(String key, String name) {
    if (!isListed(name)) {
      return new NamedTable.InFiles(file(key, name));
    }
    TableEngine.Listed listed =
        once(
            name,
            TableEngine.Listed.class,
            () -> engine.find(key, name.substring(NamedTable.PREFIX.length())));
    digests.put(name, listed.digest());
    return new NamedTable.Given(name, listed.source());
  }

  /** Returns the job file's folder. */
  public Location folder() {
    return folder;
  }

  /** Notes a file that decides the results, though no setting names it. */
  public void remember(String name, Location file) {
    digests.computeIfAbsent(
        name, key -> digestsByUrl.computeIfAbsent(file.url(), url -> FileDigest.of(file)));
  }

  /** Tells the user of something that is not an error. */
  public void note(String note) {
    notes.add(note);
  }

  /** Returns the notes made since the last call. */
  public List<String> takeNotes() {
    List<String> taken = List.copyOf(notes);
    notes.clear();
    return taken;
  }

  /** Returns the SHA-256 of each file, by the name that the job gives it. */
  public Map<String, String> digests() {
    return Collections.unmodifiableMap(digests);
  }

  TableEngine engine() {
    return engine;
  }

  private record Loaded(Object value, List<String> notes) {}

  /**
   * Returns what a reader makes of a large input, which is read once for each key however many
   * scenarios use it.
   */
  public <T> T once(Object key, Class<T> type, Supplier<T> reader) {
    List<String> before = takeNotes();
    // A reader may itself ask for another input.
    Loaded found =
        loaded.containsKey(key)
            ? requireNonNull(loaded.get(key))
            : new Loaded(reader.get(), takeNotes());
    loaded.put(key, found);
    notes.addAll(before);
    notes.addAll(found.notes());
    return type.cast(found.value());
  }
}
