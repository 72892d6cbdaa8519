package dev.monro.input;

import static java.util.Objects.requireNonNull;

import dev.monro.input.format.CellTable;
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
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The files that a job names: finds them, and remembers their digests and what was assumed in
 * reading them.
 */
public final class InputFiles {
  private final Location folder;
  private final Map<String, String> digests;
  private final Set<String> programFiles = new TreeSet<>();
  private final Map<String, String> digestsByUrl = new HashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<Object, Loaded> loaded = new HashMap<>();
  private final Set<String> typed;
  private final TableEngine engine;
  private final UUID job;
  private final Supplier<Site> site;
  private final @Nullable OfKey key;

  /**
   * What one key of a {@code for-each} reads.
   *
   * @param input the name of the table that is split
   * @param copies the other tables that have been read, by name
   */
  public record OfKey(Key key, String input, Map<String, CellTable> copies) {}

  /**
   * Takes the job file's folder, and the values given on the command line, which may be relative to
   * the shell.
   */
  public InputFiles(Location folder, Set<String> typed, TableEngine engine) {
    this(folder, typed, engine, UUID.randomUUID(), engine::site, new TreeMap<>(), null);
  }

  /** Returns those of one key on an executor. */
  public InputFiles(Location folder, UUID job, Site site, OfKey key) {
    this(folder, Set.of(), TableEngine.NONE, job, () -> site, new TreeMap<>(), key);
  }

  private InputFiles(
      Location folder,
      Set<String> typed,
      TableEngine engine,
      UUID job,
      Supplier<Site> site,
      Map<String, String> digests,
      @Nullable OfKey key) {
    this.engine = engine;
    this.folder = folder;
    this.typed = typed;
    this.job = job;
    this.site = site;
    this.digests = digests;
    this.key = key;
  }

  /** Returns those of one key on the driver, whose digests join these. */
  public InputFiles with(OfKey own) {
    return new InputFiles(folder, typed, engine, job, site, digests, own);
  }

  /** Returns what tells this run of a job from any other. */
  public UUID job() {
    return job;
  }

  public Site site() {
    return site.get();
  }

  /** Returns the columns of the key that is being decided for, if any is. */
  public Map<String, Object> columns() {
    return key == null ? Map.of() : key.key().columns();
  }

  /** Returns the names of the files that have been asked for, other than tables. */
  public Set<String> programFiles() {
    return programFiles;
  }

  public KeySet keys(KeySet.Request request) {
    return engine.keys(request, this::note);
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
    programFiles.add(name);
    return remembered(key, name);
  }

  private Location remembered(String key, String name) {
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
  public NamedTable table(String setting, String name) {
    OfKey own = key;
    if (own == null) {
      return whole(setting, name);
    }
    UnaryOperator<CellTable> keysRows =
        copy -> {
          CellTable kept = copy.where(own.key().names(), own.key().texts());
          if (kept.rows().isEmpty() && !copy.rows().isEmpty()) {
            throw BadInputException.about(
                setting,
                "names "
                    + Wording.quote(name)
                    + ", which has no rows for "
                    + Wording.printable(own.key().label())
                    + ". Add them.");
          }
          return kept;
        };
    CellTable known =
        name.equals(own.input()) && own.key().rows() != null
            ? own.key().rows()
            : own.copies().get(name);
    return known != null
        ? new NamedTable.Given(name, keysRows.apply(known))
        : new NamedTable.Copied(
            whole(setting, name),
            copy -> keysRows.apply(own.copies().computeIfAbsent(name, fresh -> copy)));
  }

  private NamedTable whole(String key, String name) {
    if (!isListed(name)) {
      return new NamedTable.InFiles(remembered(key, name));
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
