package dev.monro.spark.run;

import dev.monro.optimize.select.Candidate;
import dev.monro.settings.BadInputException;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.SharedLocation;
import dev.monro.storage.Location;
import dev.monro.storage.ObjectFile;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The candidates after a stage, in files that the executors write, for a resume to go on from.
 * Where they cannot reach the folder, there are none.
 */
final class CandidateSnapshots {
  private static final String WHOLE = "_whole";

  /**
   * A stage is stored once there has been a second's work since the last, and four times as much as
   * that one took to store.
   */
  private static final long LEAST_NANOS = 1_000_000_000;

  private static final int WORK_PER_SAVE = 4;

  private final SessionProvider sessions;
  private final Location folder;
  private final ProgressListener progress;
  private String resumed = "";
  private long due = System.nanoTime() + LEAST_NANOS;

  CandidateSnapshots(SessionProvider sessions, Location folder, ProgressListener progress) {
    this.sessions = sessions;
    this.folder = folder;
    this.progress = progress;
  }

  private Optional<Location> last() {
    return folder.list().stream()
        .filter(stage -> stage.resolve(WHOLE).exists())
        .reduce((a, b) -> b);
  }

  /**
   * Returns the latest whole snapshot. It is kept until the run ends, since lost blocks are made
   * again from it.
   */
  Optional<JavaRDD<JavaSerialized<Candidate>>> latest() {
    return last()
        .filter(stage -> sessions.executorsReach(folder))
        .map(
            stage -> {
              progress.say("Resuming the selection from its last stored stage.");
              resumed = stage.name();
              SharedLocation shared = SharedLocation.of(sessions.session(), stage);
              List<String> files =
                  stage.dataFiles().stream().map(Location::name).collect(Collectors.toList());
              return JavaSparkContext.fromSparkContext(sessions.session().sparkContext())
                  .parallelize(files, files.size())
                  .flatMap(
                      name ->
                          ObjectFile.readList(shared.get().resolve(name), Candidate.class)
                              .orElseThrow(
                                  () ->
                                      new BadInputException(
                                          shared.get().resolve(name)
                                              + " is damaged. Start again with --overwrite."))
                              .stream()
                              .map(JavaSerialized::new)
                              .iterator());
            });
  }

  void saveIfDue(JavaRDD<JavaSerialized<List<Candidate>>> blocks) {
    long begun = System.nanoTime();
    if (begun < due) {
      return;
    }
    if (!sessions.executorsReach(folder)) {
      progress.say(
          "The executors cannot see the result folder, so a resume would begin the selection"
              + " again.");
      due = Long.MAX_VALUE;
      return;
    }
    Location next =
        folder.resolve(
            String.format(
                Locale.ROOT,
                "%06d",
                last().map(stage -> Integer.parseInt(stage.name()) + 1).orElse(0)));
    next.delete();
    SharedLocation shared = SharedLocation.of(sessions.session(), next);
    blocks.foreach(
        block ->
            ObjectFile.write(
                shared.get().resolve(block.get().get(0).number() + ".block"), block.get()));
    next.sync();
    next.resolve(WHOLE).write("");
    folder.list().stream()
        .filter(stage -> !stage.name().equals(next.name()) && !stage.name().equals(resumed))
        .forEach(Location::delete);
    long now = System.nanoTime();
    due = now + Math.max(LEAST_NANOS, WORK_PER_SAVE * (now - begun));
  }
}
