package dev.monro.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.method.Threads;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * One run's claim on a folder. A run writes a lease of its own and then lists the others, so of two
 * that start together at most one goes on, with no need of an atomic operation. A lease whose
 * process this one can see is live while that process is; any other, while it is renewed. A run
 * whose lease was taken for dead stops before it writes again.
 */
final class FolderLease implements AutoCloseable {
  private static final Duration RENEWAL = Duration.ofSeconds(10);
  private static final Duration EXPIRY = Duration.ofSeconds(45);

  private final Location file;
  private final ScheduledExecutorService renewals =
      Executors.newSingleThreadScheduledExecutor(work -> Threads.daemon("lease", work));

  private volatile boolean lost;

  private FolderLease(Location file) {
    this.file = file;
  }

  /**
   * Claims the result folder whose leases lie in {@code leases}, or says who has it.
   *
   * @param patient whether to wait out a lease from elsewhere that is not being renewed, as a
   *     cluster's second attempt must
   */
  static FolderLease take(Location leases, Location result, boolean patient) {
    ProcessHandle self = ProcessHandle.current();
    FolderLease lease =
        new FolderLease(
            leases.resolve(
                String.join(
                    "_",
                    host(),
                    Long.toString(self.pid()),
                    Long.toString(started(self)),
                    processTable(),
                    UUID.randomUUID().toString())));
    lease.stamp();
    for (Location other : leases.list()) {
      if (other.name().equals(lease.file.name())) {
        continue;
      }
      String[] owner = other.name().split("_", -1);
      if (other.name().matches("[^_]+_\\d+_\\d+_.*")
          && isLive(other, owner, lease.file.modified())
          && !(patient && !isVisible(owner) && lease.outlasts(other))) {
        lease.close();
        throw new BadInputException(
            "Another run (process "
                + owner[1]
                + " on "
                + owner[0]
                + ") is writing to "
                + result
                + ". Wait for it, or choose another --out."
                + (isVisible(owner) || patient
                    ? ""
                    : " If it has died, --resume waits until its claim lapses."));
      }
      other.delete();
    }
    Future<?> unused =
        lease.renewals.scheduleWithFixedDelay(
            lease::tryToRenew, RENEWAL.toSeconds(), RENEWAL.toSeconds(), TimeUnit.SECONDS);
    return lease;
  }

  /** Returns true once another lease has lapsed, and false as soon as it is renewed. */
  private boolean outlasts(Location other) {
    Instant seen = other.modified();
    for (Instant now = file.modified();
        other.exists() && seen.plus(EXPIRY).isAfter(now);
        now = file.modified()) {
      if (!other.modified().equals(seen)) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      Threads.stopIfInterrupted();
      stamp();
    }
    return true;
  }

  private static boolean isLive(Location lease, String[] owner, Instant now) {
    if (!isVisible(owner)) {
      return lease.exists() && lease.modified().plus(EXPIRY).isAfter(now);
    }
    // Process numbers are reused, and a killed process that nobody has waited for lingers without a
    // command.
    return ProcessHandle.of(Long.parseLong(owner[1]))
        .filter(process -> Math.abs(started(process) - Long.parseLong(owner[2])) <= 2)
        .filter(
            process ->
                process.info().command().isPresent()
                    || !process.info().user().equals(ProcessHandle.current().info().user()))
        .isPresent();
  }

  /**
   * Returns whether a lease's process number means the same here. Two containers may share a host
   * name.
   */
  private static boolean isVisible(String[] owner) {
    return owner[0].equals(host()) && owner[3].equals(processTable());
  }

  /** Identifies this boot of this machine, and the process namespace within it. */
  private static String processTable() {
    String identity;
    try {
      identity =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      identity = String.valueOf(ProcessHandle.of(1).map(FolderLease::started));
    }
    return UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
  }

  private static long started(ProcessHandle process) {
    return process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
  }

  private static String host() {
    String name = ManagementFactory.getRuntimeMXBean().getName();
    return name.substring(name.indexOf('@') + 1).replaceAll("[^A-Za-z0-9.-]", "-");
  }

  private void stamp() {
    file.write(Instant.now() + "\n");
  }

  private synchronized void renew() {
    if (!renewals.isShutdown() && isHeld()) {
      stamp();
    }
  }

  private synchronized boolean isHeld() {
    lost = lost || !file.exists();
    return !lost;
  }

  /** Throws if another run has taken the folder. */
  void check() {
    if (!isHeld()) {
      checkLatestRenewal();
    }
  }

  /** Throws if the latest renewal found that another run has taken the folder. It costs nothing. */
  void checkLatestRenewal() {
    if (lost) {
      throw new IllegalStateException(
          "this run lost its claim on "
              + file.parent().parent().parent()
              + ", perhaps in a pause of over "
              + EXPIRY.toSeconds()
              + " seconds, and another may be writing there");
    }
  }

  private void tryToRenew() {
    try {
      renew();
    } catch (UncheckedIOException e) {
      // The next renewal may get through, and a file system that stays down stops the journal too.
    }
  }

  @Override
  public synchronized void close() {
    renewals.shutdown();
    file.delete();
  }
}
