package dev.monro.result;

import static dev.monro.result.Result.LEASES;
import static dev.monro.result.Result.WORK;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's hold on its result folder.
 *
 * <p>All work goes on in {@code _work}, beside any earlier result, which stays whole and readable.
 * When the new tables are staged there, their manifest marks them ready, and they are copied into
 * place. A copy that is cut short is repeated by the next run, so nothing depends on an atomic
 * rename.
 */
public final class ResultWriter implements AutoCloseable {
  /** The files beside the tables that belong to a result, and go when it is replaced. */
  public static final String REPORT = "report.html";

  public static final String RECOMMENDATION = "recommended.csv";

  public static final String BEST_FOUND = "best-found.csv";
  public static final String LOG = "simulator.log";

  private final Location folder;
  private final Location work;
  private final Location staged;
  private final Manifest manifest;
  private final FolderLease lease;
  private final @Nullable Result earlier;
  private final Journal journal;
  private final ObservationJournal observations;

  /** What to do with what a folder already holds. */
  public enum Mode {
    NEW,
    RESUME,
    OVERWRITE
  }

  /** Claims a folder for a run. */
  public static ResultWriter open(Location folder, Manifest manifest, Mode mode) {
    try {
      if (folder.exists() && !folder.isFolder()) {
        throw new BadInputException(folder + " is a file. Name a folder with --out.");
      }
      if (!Result.isAtWorkIn(folder)
          && Manifest.in(folder) == null
          && !folder.list().stream()
              .allMatch(
                  entry ->
                      entry.name().equals(WORK) && entry.isFolder() && entry.list().isEmpty())) {
        throw new BadInputException(
            folder
                + " is not empty and is not a Monro result, so it is left alone. Choose a new or"
                + " empty folder with --out.");
      }
      FolderLease lease =
          FolderLease.take(folder.resolve(WORK).resolve(LEASES), folder, mode != Mode.NEW);
      try {
        return new ResultWriter(folder, manifest, mode, lease);
      } catch (RuntimeException e) {
        release(folder, lease);
        throw e;
      }
    } catch (UncheckedIOException e) {
      throw new BadInputException(
          folder + " cannot be written: " + e.getMessage() + ". Choose another folder with --out.");
    }
  }

  private ResultWriter(Location folder, Manifest manifest, Mode mode, FolderLease lease) {
    this.folder = folder;
    this.work = folder.resolve(WORK);
    this.staged = work.resolve("staged");
    this.manifest = manifest;
    this.lease = lease;
    install();
    Manifest begun = Manifest.in(work);
    Manifest stored = Manifest.in(folder);
    Result whole = stored != null && stored.whole() ? new Result(folder, stored, null) : null;
    if (mode == Mode.NEW && (whole != null || begun != null)) {
      throw new BadInputException(
          folder
              + (whole != null
                  ? " already holds a result. Replace it with --overwrite, add replications with"
                      + " --resume, or choose another --out."
                  : " holds an unfinished run. Go on with --resume, start again with --overwrite,"
                      + " or choose another --out."));
    }
    Location replaces = work.resolve("replaces");
    boolean goesOn = mode == Mode.RESUME && begun != null;
    Result base = mode == Mode.RESUME && !(goesOn && replaces.exists()) ? whole : null;
    Manifest previous = goesOn ? begun : base != null ? base.manifest() : null;
    if (previous != null) {
      manifest
          .conflictWith(previous)
          .ifPresent(
              conflict -> {
                throw new BadInputException(
                    folder
                        + " cannot be resumed: "
                        + conflict
                        + ". Undo the change, start again with --overwrite, or choose another"
                        + " --out.");
              });
    }
    staged.delete();
    if (!goesOn) {
      clearWork();
      if (base == null) {
        replaces.write("This run does not build on an earlier result.\n");
      }
    }
    manifest.writeTo(work);
    if (whole == null) {
      manifest.writeTo(folder);
    }
    this.journal =
        new Journal(
            work.resolve(manifest.isBudgeted() ? "journal-" + manifest.allowance() : "journal"),
            lease);
    this.observations = new ObservationJournal(work.resolve("observations"), lease);
    // With more to spend, every search goes on from its observations, and all its other rows are
    // made anew.
    boolean extended = base != null && !base.manifest().allowance().equals(manifest.allowance());
    if (base != null && extended) {
      observations.adopt(base);
    }
    this.earlier = extended ? null : base;
  }

  public ObservationJournal observations() {
    return observations;
  }

  /** Forgets a run that has nothing worth keeping, so that the next needs no flag. */
  public void abandon() {
    observations.close();
    journal.close();
    clearWork();
    Manifest stored = Manifest.in(folder);
    if (stored != null && !stored.whole()) {
      folder.resolve(Manifest.FILE).delete();
    }
  }

  /**
   * Returns a folder for a replication's unfinished work. It lasts until the run is whole, or its
   * budget changes.
   */
  public Location scratch(int treatment, int replication) {
    return scratch().resolve(treatment + "-" + replication);
  }

  /**
   * Returns the folder of the decisions that are stored for a {@code for-each}, which lasts as
   * long.
   */
  public Location keys() {
    return scratch().resolve("keys");
  }

  private Location scratch() {
    return work.resolve("scratch-" + manifest.allowance());
  }

  public Journal journal() {
    return journal;
  }

  /** Returns, for each line of the plan, the replications that are already stored. */
  public List<BitSet> finished() {
    Map<Integer, List<Journal.Stored>> rowBatches = journal.byTreatment();
    return IntStream.range(0, manifest.plan().size())
        .mapToObj(
            treatment -> {
              BitSet done = new BitSet();
              done.set(
                  0, earlier == null ? 0 : earlier.manifest().plan().get(treatment).replications());
              rowBatches
                  .getOrDefault(treatment, List.of())
                  .forEach(stored -> done.set(stored.first(), stored.first() + stored.count()));
              return done;
            })
        .toList();
  }

  /** Returns the earlier result if it is already all that the job asks for. */
  public Optional<Result> alreadyComplete() {
    if (earlier == null || !earlier.manifest().plan().equals(manifest.plan())) {
      return Optional.empty();
    }
    clearWork();
    return Optional.of(earlier);
  }

  /**
   * Writes the tables of the replications aside; those of the aggregates are empty until they are
   * written.
   */
  public StagedTables stage() {
    lease.check();
    StagedTables staging = new StagedTables(staged);
    staging.writeReplications(
        manifest.plan(),
        earlier,
        journal,
        observations,
        scratch().list().stream().collect(Collectors.toMap(Location::name, TableParts::in)));
    return staging;
  }

  /** Puts the staged tables in place of any earlier result. */
  public Result publish() {
    lease.check();
    staged.sync();
    manifest.completed().writeTo(staged);
    staged.resolve(Manifest.FILE).sync();
    install();
    return Result.open(folder);
  }

  private void install() {
    Manifest ready = Manifest.in(staged);
    if (ready == null) {
      return;
    }
    folder.resolve(Manifest.FILE).delete();
    folder.resolve(REPORT).delete();
    folder.resolve(RECOMMENDATION).delete();
    folder.resolve(BEST_FOUND).delete();
    if (ready.isBudgeted()) {
      folder.resolve(LOG).delete();
    }
    Set<String> present = folder.list().stream().map(Location::name).collect(Collectors.toSet());
    for (ResultTable table : ResultTable.values()) {
      if (present.contains(table.label())) {
        folder.resolve(table.label()).delete();
      }
      if (table.isIn(ready.formatVersion())) {
        staged
            .resolve(table.label())
            .list()
            .forEach(file -> file.copyTo(folder.resolve(table.label()).resolve(file.name())));
        folder.resolve(table.label()).sync();
      }
    }
    ready.writeTo(folder);
    // Until the copies are on disk, the staged tables and the journal are all there is.
    folder.resolve(Manifest.FILE).sync();
    clearWork();
  }

  /** The manifests go first, since they are what makes the rest count. */
  private void clearWork() {
    work.resolve(Manifest.FILE).delete();
    staged.resolve(Manifest.FILE).delete();
    work.list().stream().filter(entry -> !entry.name().equals(LEASES)).forEach(Location::delete);
  }

  private static void release(Location folder, FolderLease lease) {
    lease.close();
    Location work = folder.resolve(WORK);
    if (work.list().size() == 1 && work.resolve(LEASES).list().isEmpty()) {
      work.delete();
    }
  }

  @Override
  public void close() {
    try (observations) {
      journal.close();
    } finally {
      release(folder, lease);
    }
  }
}
