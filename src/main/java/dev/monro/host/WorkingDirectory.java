package dev.monro.host;

import dev.monro.input.InputFiles;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.Uncheck;

/**
 * The folder in which a simulator runs: the job's, or on a machine that lacks it, a copy of the
 * files that travel with the model.
 */
public record WorkingDirectory(String folder, Map<String, byte[]> files) implements Serializable {
  private static final long MOST_BYTES = 256 << 20;
  private static final Map<UUID, Path> FOUND = new ConcurrentHashMap<>();

  /**
   * Returns the job's folder with all the files, other than tables, that its model has named so
   * far.
   */
  public static WorkingDirectory of(InputFiles inputs) {
    return of(
        inputs,
        List.of(),
        inputs.programFiles().stream().filter(WorkingDirectory::isInside).toList());
  }

  static WorkingDirectory of(InputFiles inputs, List<String> command, List<String> listed) {
    Map<String, byte[]> files = new TreeMap<>();
    for (String name : listed) {
      if (!isInside(name)) {
        throw BadInputException.about(
            "files",
            "names "
                + Wording.quote(name)
                + ", which is not below the job file's folder. Move it there.");
      }
      add("files", name, inputs, files);
    }
    Predicate<String> isFile =
        word -> inputs.folder().resolve(word).exists() && !inputs.folder().resolve(word).isFolder();
    command.stream()
        .filter(word -> isInside(word) && isFile.test(word))
        .forEach(word -> add("command", word, inputs, files));
    // Scripts elsewhere are not shipped, but a change in one must still stop a resume. The program
    // itself may differ by machine.
    command.stream()
        .skip(1)
        .filter(word -> word.matches("(/|\\.\\./)[^:\\p{Cc}]{1,500}") && isFile.test(word))
        .filter(word -> inputs.folder().resolve(word).size() < MOST_BYTES)
        .forEach(word -> inputs.remember(word, inputs.folder().resolve(word)));
    return new WorkingDirectory(
        inputs.folder().isLocal() ? inputs.folder().url().substring("file:".length()) : "", files);
  }

  /** Returns the sources of the Python package that a file is in, if it is in one. */
  static Stream<String> packageOf(String file, InputFiles inputs) {
    String top = null;
    for (int slash = file.lastIndexOf('/');
        slash > 0
            && isInside(file)
            && inputs.folder().resolve(file.substring(0, slash) + "/__init__.py").exists();
        slash = file.lastIndexOf('/', slash - 1)) {
      top = file.substring(0, slash);
    }
    return Stream.ofNullable(top).flatMap(name -> sources(name, inputs.folder().resolve(name)));
  }

  private static Stream<String> sources(String name, Location place) {
    return place.list().stream()
        .flatMap(
            entry ->
                entry.name().endsWith(".py")
                    ? Stream.of(name + "/" + entry.name())
                    : entry.resolve("__init__.py").exists()
                        ? sources(name + "/" + entry.name(), entry)
                        : Stream.of());
  }

  private static boolean isInside(String name) {
    return name.matches("[^/:\\p{Cc}][^:\\p{Cc}]{0,200}") && !name.matches("(.*/)?\\.\\.(/.*)?");
  }

  private static void add(String key, String name, InputFiles inputs, Map<String, byte[]> files) {
    Location place = inputs.folder().resolve(name);
    if (place.isFolder()) {
      place.list().stream()
          .filter(entry -> !entry.name().matches("\\..*|__pycache__"))
          .forEach(entry -> add(key, name + "/" + entry.name(), inputs, files));
      return;
    }
    Location file = inputs.file(key, name);
    if (file.size() + files.values().stream().mapToLong(bytes -> bytes.length).sum() > MOST_BYTES) {
      throw BadInputException.about(
          key,
          "has more than 256 MB to ship. Install large files on the machines, and name them by"
              + " absolute paths.");
    }
    files.put(name, file.readBytes());
  }

  /**
   * Returns the folder on this machine. Takes also what a site has shipped, which must be found
   * there too.
   */
  public Path open(UUID model, Map<String, Path> shipped) {
    return FOUND.computeIfAbsent(
        model,
        id ->
            Uncheck.get(
                () -> {
                  boolean here = isHere();
                  if (here
                      && shipped.keySet().stream()
                          .allMatch(name -> Files.exists(Path.of(folder, name)))) {
                    return Path.of(folder);
                  }
                  Path root = unpack(here ? Map.of() : files);
                  Map<String, Path> links = new HashMap<>(shipped);
                  if (here) {
                    Location.of(folder)
                        .list()
                        .forEach(entry -> links.put(entry.name(), Path.of(folder, entry.name())));
                  }
                  for (Map.Entry<String, Path> link : links.entrySet()) {
                    if (!Files.exists(root.resolve(link.getKey()))) {
                      Files.createSymbolicLink(root.resolve(link.getKey()), link.getValue());
                    }
                  }
                  return root;
                }));
  }

  private boolean isHere() throws IOException {
    boolean here = !folder.isEmpty() && Files.isDirectory(Path.of(folder));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path own = Path.of(folder, file.getKey());
      here =
          here && Files.isReadable(own) && Arrays.equals(Files.readAllBytes(own), file.getValue());
    }
    return here;
  }

  private static Path unpack(Map<String, byte[]> files) throws IOException {
    Path root = Files.createTempDirectory("monro-simulator");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtils.deleteQuietly(root.toFile())));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Files.createDirectories(root.resolve(file.getKey()).getParent());
      Files.write(root.resolve(file.getKey()), file.getValue()).toFile().setExecutable(true);
    }
    return root;
  }
}
