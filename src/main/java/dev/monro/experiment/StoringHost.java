package dev.monro.experiment;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Cluster;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.Manifest;
import dev.monro.result.ObservationJournal;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.function.Consumer;

/**
 * A host that stores a replication's observations in the result folder, and gives them back after a
 * resume.
 */
public class StoringHost implements Host {
  private final ObservationJournal journal;
  protected final Treatment<?, ?> treatment;
  protected final int replication;
  protected final Manifest.Line line;
  private final Deadline deadline;
  private final Consumer<String> resuming;

  /** Takes also what hears that there are observations to go on from. */
  public StoringHost(
      ObservationJournal journal,
      ReplicationChunk<?, ?> chunk,
      Manifest.Line line,
      Deadline deadline,
      Consumer<String> resuming) {
    this.resuming = resuming;
    this.journal = journal;
    this.treatment = chunk.treatment();
    this.replication = chunk.first();
    this.line = line;
    this.deadline = deadline;
  }

  @Override
  public Cluster cluster() {
    return Cluster.LOCAL;
  }

  protected boolean keeps() {
    return requireNonNull(treatment.allowance()).keeps();
  }

  @Override
  public Deadline deadline() {
    return deadline;
  }

  @Override
  public List<ObservationRecord> stored(SimulationProblem problem) {
    List<ObservationRecord> stored =
        journal.of(treatment.index(), replication, line).stream()
            .map(row -> ObservationRows.read(row, problem.parameters()))
            .toList();
    if (!stored.isEmpty()) {
      resuming.accept("Resuming: " + Wording.count(stored.size(), "observation") + " stored.");
    }
    return stored;
  }

  @Override
  public void store(SimulationProblem problem, ObservationRecord record) {
    if (keeps() && record.number() < RunBudget.MOST_KEPT) {
      journal.add(treatment.index(), replication, ObservationRows.cells(record, problem));
    }
  }
}
