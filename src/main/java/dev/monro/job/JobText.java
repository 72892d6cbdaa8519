package dev.monro.job;

import dev.monro.input.format.TextFile;
import dev.monro.settings.BadInputException;
import dev.monro.settings.JobOutline;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.util.Optional;

/** The text of a job file, and the folder in which its includes lie. */
record JobText(@Override String name, @Override String text, Location folder)
    implements JobOutline.Source {
  private static final long MOST_BYTES = 16 << 20;

  static JobText read(Location file) {
    if (!file.exists() || file.isFolder()) {
      throw new BadInputException(
          Wording.printable(file.toString())
              + (file.exists() ? " is a folder." : " does not exist.")
              + " Name a job file; there are examples in jobs/.");
    }
    if (file.size() > MOST_BYTES) {
      throw new BadInputException(
          file + " is over 16 MB, too large for a job file. Put data in a table.");
    }
    try {
      return new JobText(file.toString(), TextFile.of(file).read(), file.parent());
    } catch (IOException e) {
      throw new BadInputException(
          file + " cannot be read: " + e.getMessage() + ". Check its permissions.");
    }
  }

  @Override
  public Optional<JobOutline.Source> included(String file) {
    return file.contains(":/") || !folder.resolve(file).exists()
        ? Optional.empty()
        : Optional.of(read(folder.resolve(file)));
  }
}
