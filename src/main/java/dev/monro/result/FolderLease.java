package dev.monro.result;

import dev.monro.method.Threads;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * One run's claim on a folder. A run writes a lease of its own and then lists the others, so of two
 * that start together at most one goes on, with no need of an atomic operation. A lease from this
 * host is live while its process is; one from another host, while it is renewed.
 */
final class FolderLease implements AutoCloseable {
  private static final Duration RENEWAL = Duration.ofSeconds(10);
  private static final Duration EXPIRY = Duration.ofSeconds(45);

  private final Location file;
  private final ScheduledExecutorService renewals =
      Executors.newSingleThreadScheduledExecutor(work -> Threads.daemon("lease", work));

  private FolderLease(Location file) {
    this.file = file;
  }

  /** Claims the result folder whose leases lie in {@code leases}, or says who has it. */
  static FolderLease take(Location leases, Location result) {
    ProcessHandle self = ProcessHandle.current();
    FolderLease lease =
        new FolderLease(
            leases.resolve(
                String.join(
                    "_",
                    host(),
                    Long.toString(self.pid()),
                    Long.toString(started(self)),
                    UUID.randomUUID().toString())));
    lease.renew();
    for (Location other : leases.list()) {
      if (other.name().equals(lease.file.name())) {
        continue;
      }
      String[] owner = other.name().split("_", -1);
      if (other.name().matches("[^_]+_\\d+_\\d+_.*")
          && isLive(other, owner, lease.file.modified())) {
        lease.close();
        throw new BadInputException(
            "Another run (process "
                + owner[1]
                + " on "
                + owner[0]
                + ") is writing to "
                + result
                + ". Wait for it, or choose another --out."
                + (owner[0].equals(host())
                    ? ""
                    : " If it has died, its claim lapses in " + EXPIRY.toSeconds() + " seconds."));
      }
      other.delete();
    }
    Future<?> unused =
        lease.renewals.scheduleWithFixedDelay(
            lease::tryToRenew, RENEWAL.toSeconds(), RENEWAL.toSeconds(), TimeUnit.SECONDS);
    return lease;
  }

  private static boolean isLive(Location lease, String[] owner, Instant now) {
    if (!owner[0].equals(host())) {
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

  private static long started(ProcessHandle process) {
    return process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
  }

  private static String host() {
    String name = ManagementFactory.getRuntimeMXBean().getName();
    return name.substring(name.indexOf('@') + 1).replaceAll("[^A-Za-z0-9.-]", "-");
  }

  private synchronized void renew() {
    if (!renewals.isShutdown()) {
      file.write(Instant.now() + "\n");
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
