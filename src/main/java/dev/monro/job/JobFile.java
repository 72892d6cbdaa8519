package dev.monro.job;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import dev.monro.input.TextFile;
import dev.monro.settings.BadInputException;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.List;
import java.util.function.Supplier;

/** Reads the text of a job, with its includes and the values set on the command line. */
final class JobFile {
  private static final long MOST_BYTES = 16 << 20;
  private static final int MOST_INCLUDE_DEPTH = 8;

  private JobFile() {}

  static Config read(Location file) {
    return read(file, 0);
  }

  private static Config read(Location file, int depth) {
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
    if (depth > MOST_INCLUDE_DEPTH) {
      throw new BadInputException(file + " includes itself. Remove the include.");
    }
    try {
      return parse(TextFile.of(file).read(), file.toString(), file.parent(), depth);
    } catch (IOException e) {
      throw new BadInputException(
          file + " cannot be read: " + e.getMessage() + ". Check its permissions.");
    }
  }

  static Config parse(String text, String name, Location folder, int depth) {
    try {
      return ConfigFactory.parseString(
          text,
          ConfigParseOptions.defaults()
              .setOriginDescription(name)
              .setIncluder(new Includer(name, folder, depth)));
    } catch (ConfigException e) {
      throw explain(e, name);
    } catch (StackOverflowError e) {
      throw new BadInputException(name + " is nested too deeply. Check its braces.");
    }
  }

  /** Applies {@code KEY=VALUE} settings and substitutions. A key that is set is no longer swept. */
  static Config override(Config job, List<String> settings, String name) {
    Config merged = job;
    for (String setting : settings) {
      merged = parseSetting(setting).withFallback(merged);
    }
    try {
      merged = merged.resolve();
    } catch (ConfigException e) {
      throw explain(e, name);
    }
    for (String setting : settings) {
      List<String> path = ConfigUtil.splitPath(key(setting));
      if (merged.root().get("sweep") instanceof ConfigObject) {
        merged =
            merged
                .withoutPath("sweep." + ConfigUtil.joinPath(path))
                .withoutPath(ConfigUtil.joinPath("sweep", String.join(".", path)));
      }
    }
    return merged;
  }

  /**
   * Returns the methods in the order of the file, which settings on the command line do not
   * disturb.
   */
  static List<String> methodOrder(Config written) {
    // Before substitution each method is on its own line; but a section that is written twice must
    // be merged first.
    for (Supplier<Config> form : List.<Supplier<Config>>of(() -> written, written::resolve)) {
      try {
        return ConfigSection.root(form.get(), "").section("methods").keys();
      } catch (ConfigException | BadInputException reportedLater) {
        // The next form may do, and a real mistake is met again when the job is bound.
      }
    }
    return List.of();
  }

  static String value(String setting) {
    return setting.substring(setting.indexOf('=') + 1).strip();
  }

  private static String key(String setting) {
    return setting.substring(0, Math.max(0, setting.indexOf('='))).strip();
  }

  private static Config parseSetting(String setting) {
    String origin = "--set " + Wording.printable(key(setting));
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setOriginDescription(origin)
            .setIncluder(new Includer(origin, Location.of("."), 0));
    String value = value(setting);
    // Only lists, sections and quoted text are HOCON; anything else, a path or a URL above all, is
    // taken as typed.
    boolean structured = value.matches("(?s)[\\[{\"].*|null|true|false|-?[0-9.eE]+");
    try {
      return ConfigFactory.parseString(
          ConfigUtil.joinPath(ConfigUtil.splitPath(key(setting)))
              + " = "
              + (structured ? value : ConfigUtil.quoteString(value)),
          options);
    } catch (ConfigException e) {
      throw new BadInputException(
          "--set "
              + Wording.quote(setting)
              + " cannot be read. Write KEY=VALUE, as in --set problem.steps=10 or --set"
              + " 'problem.start=[1,2]'.");
    }
  }

  private static BadInputException explain(ConfigException e, String name) {
    String message = String.valueOf(e.getMessage());
    if (e.origin() == null) {
      return new BadInputException(name + ": " + Wording.printable(message));
    }
    String cause =
        message
            .substring(Math.min(message.length(), e.origin().description().length() + 2))
            .replaceFirst("(?s) \\(if you intended.*", "");
    return new BadInputException(
        ConfigSection.place(e.origin())
            + ": "
            + Wording.printable(cause)
            + ". Check the braces, and put text with special characters in double quotes.");
  }

  /** Includes files beside the job, and nothing from the network or the class path. */
  private record Includer(String name, Location folder, int depth)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      if (what.contains(":/")) {
        throw refusal();
      }
      if (!folder.resolve(what).exists()) {
        throw new BadInputException(
            name
                + " includes "
                + Wording.quote(what)
                + ", which does not exist. Paths are relative to the job file.");
      }
      return read(folder.resolve(what), depth + 1).root();
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return include(context, what.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      throw refusal();
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      throw refusal();
    }

    private BadInputException refusal() {
      return new BadInputException(
          name + " includes something that is not a file. Write include \"other.conf\".");
    }
  }
}
