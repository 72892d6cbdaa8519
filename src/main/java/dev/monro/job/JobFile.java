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
import dev.monro.settings.BadInputException;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.JobOutline;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.File;
import java.io.Serializable;
import java.net.URL;
import java.util.List;

/**
 * A job with its includes, its substitutions and the values set on the command line.
 *
 * @param writtenMethods the methods that the files name, before any setting adds to them
 */
record JobFile(String name, Config config, JobOutline outline, List<String> writtenMethods)
    implements Serializable {
  private static final int MOST_INCLUDE_DEPTH = 8;

  JobFile with(Config other) {
    return new JobFile(name, other, outline, writtenMethods);
  }

  /** Reads a job, with {@code KEY=VALUE} settings on top. */
  static JobFile of(JobText text, List<String> settings) {
    JobOutline outline = new JobOutline();
    outline.add(text);
    List<String> methods = outline.keysOf("methods");
    Config written = parse(text, 0);
    settings.forEach(setting -> outline.add(asText(setting)));
    outline.checkSubstitutions();
    return new JobFile(text.name(), override(written, settings, text.name()), outline, methods);
  }

  private static Config parse(JobText text, int depth) {
    if (depth > MOST_INCLUDE_DEPTH) {
      throw new BadInputException(text.name() + " includes itself. Remove the include.");
    }
    try {
      return ConfigFactory.parseString(text.text(), options(text, depth));
    } catch (ConfigException e) {
      throw explain(e, text.name());
    } catch (StackOverflowError e) {
      throw new BadInputException(text.name() + " is nested too deeply. Check its braces.");
    }
  }

  private static ConfigParseOptions options(JobText text, int depth) {
    return ConfigParseOptions.defaults()
        .setOriginDescription(text.name())
        .setIncluder(new Includer(text.name(), text.folder(), depth));
  }

  /** Applies {@code KEY=VALUE} settings and substitutions. A key that is set is no longer swept. */
  private static Config override(Config job, List<String> settings, String name) {
    Config merged = job;
    for (String setting : settings) {
      merged = parseSetting(setting).withFallback(merged);
    }
    try {
      merged = merged.resolve();
    } catch (ConfigException e) {
      throw explain(e, name);
    } catch (StackOverflowError e) {
      throw new BadInputException(
          name + " has too long a chain of substitutions. Write some values out.");
    }
    if (merged.root().get("problem") instanceof ConfigObject problem
        && problem.containsKey("warm-start")) {
      // It is as natural beside the parameters as beside the budget.
      merged =
          merged
              .withoutPath("problem.warm-start")
              .withValue("warm-start", problem.get("warm-start"));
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

  static String value(String setting) {
    return setting.substring(setting.indexOf('=') + 1).strip();
  }

  private static String key(String setting) {
    return setting.substring(0, Math.max(0, setting.indexOf('='))).strip();
  }

  private static JobText asText(String setting) {
    String value = value(setting);
    // Only lists, sections and quoted text are HOCON; anything else, a path or a URL above all, is
    // taken as typed.
    boolean structured = value.matches("(?s)[\\[{\"].*|null|true|false|-?[0-9.eE]+");
    try {
      return new JobText(
          "--set " + Wording.printable(key(setting)),
          ConfigUtil.joinPath(ConfigUtil.splitPath(key(setting)))
              + " = "
              + (structured ? value : ConfigUtil.quoteString(value)),
          Location.of("."));
    } catch (ConfigException e) {
      throw unreadable(setting);
    }
  }

  private static Config parseSetting(String setting) {
    JobText text = asText(setting);
    try {
      return ConfigFactory.parseString(text.text(), options(text, 0));
    } catch (ConfigException e) {
      throw unreadable(setting);
    }
  }

  private static BadInputException unreadable(String setting) {
    return new BadInputException(
        "--set "
            + Wording.quote(setting)
            + " cannot be read. Write KEY=VALUE, as in --set problem.steps=10 or --set"
            + " 'problem.start=[1,2]'.");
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
      return parse(JobText.read(folder.resolve(what)), depth + 1).root();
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
