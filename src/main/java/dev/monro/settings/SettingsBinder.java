package dev.monro.settings;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes settings records from sections of a job file, and back. */
public final class SettingsBinder {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

  /** A section that has this key may be written as its value alone. */
  private static final String FILE = "file";

  private SettingsBinder() {}

  /** Binds a section that may hold the record's keys and the {@code others}, and nothing else. */
  public static <T> T bind(ConfigSection section, Class<T> record, Collection<String> others) {
    return bind(section, record, others, Map.of());
  }

  /**
   * Takes also the records of some sections below this one, by path, to tell a stray key where it
   * belongs.
   */
  public static <T> T bind(
      ConfigSection section,
      Class<T> record,
      Collection<String> others,
      Map<String, Class<?>> below) {
    List<String> known = new ArrayList<>(names(record));
    known.addAll(others);
    for (String key : section.keys()) {
      if (!known.contains(key)) {
        throw section.error(
            key,
            below.entrySet().stream()
                .filter(inner -> names(inner.getValue()).contains(key))
                .findFirst()
                .map(inner -> "is not a known key here. Write " + inner.getKey() + "." + key + ".")
                .orElse("is not a known key. " + Wording.suggestion(key, known)));
      }
    }
    return pick(section, record);
  }

  public static List<String> names(Class<?> record) {
    return SettingKey.of(record).stream().map(SettingKey::name).toList();
  }

  /** Binds the record's keys and ignores the rest of the section. */
  public static <T> T pick(ConfigSection section, Class<T> record) {
    RecordComponent[] components = record.getRecordComponents();
    Object[] values = new Object[components.length];
    Class<?>[] types = new Class<?>[components.length];
    for (int i = 0; i < components.length; i++) {
      types[i] = components[i].getType();
      values[i] =
          components[i].isAnnotationPresent(Inline.class)
              ? pick(section, types[i])
              : value(section, SettingKey.of(components[i]));
    }
    return section.locatingErrors(() -> construct(record, types, values));
  }

  private static <T> T construct(Class<T> record, Class<?>[] types, Object[] values) {
    try {
      Constructor<T> constructor = record.getDeclaredConstructor(types);
      constructor.setAccessible(true);
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  private static @Nullable Object value(ConfigSection section, SettingKey key) {
    if (key.isMap()) {
      ConfigSection entries = section.section(key.name());
      if (key.element() == Object.class) {
        return section.get(key.name()) instanceof ConfigObject any
            ? new TreeMap<>(any.unwrapped())
            : null;
      }
      Map<String, Object> map = new LinkedHashMap<>();
      entries
          .keys()
          .forEach(name -> map.put(name, bind(entries.section(name), key.element(), List.of())));
      return map;
    }
    ConfigValue value = section.get(key.name());
    String fallback = key.setting().value();
    if (fallback.equals(Setting.AUTO)
        && (value == null || Setting.AUTO.equals(value.unwrapped()))) {
      return null;
    }
    if (key.element().isRecord()) {
      boolean bare =
          value != null && !(value instanceof ConfigObject) && names(key.element()).contains(FILE);
      return bind(
          bare ? section.under(key.name(), FILE) : section.section(key.name()),
          key.element(),
          List.of());
    }
    if (value == null) {
      if (fallback.equals(Setting.REQUIRED)) {
        throw section.error(key.name(), "is missing. Add it: " + key.setting().doc());
      }
      value = ConfigFactory.parseString("value = " + fallback).getValue("value");
    }
    if (!key.isList()) {
      return single(section, key, value);
    }
    List<ConfigValue> items = value instanceof ConfigList list ? list : List.of(value);
    if (items.isEmpty() && fallback.equals(Setting.AUTO) && !key.isNumber()) {
      return null;
    }
    if (items.isEmpty()) {
      throw section.error(key.name(), "is an empty list. Give it at least one value.");
    }
    List<Object> parsed =
        items.stream()
            .map(
                item ->
                    key.element() == Object.class ? item.unwrapped() : single(section, key, item))
            .toList();
    return key.component().getType() == OneOrMore.class
        ? new OneOrMore<>(parsed, value instanceof ConfigList)
        : parsed;
  }

  private static Object single(ConfigSection section, SettingKey key, ConfigValue value) {
    boolean scalar =
        !(value instanceof ConfigObject
            || value instanceof ConfigList
            || value.valueType() == ConfigValueType.NULL);
    // Through getString, a label such as 1.50 stays as it was written.
    String text =
        scalar
            ? value.atKey("value").getString("value")
            : value.render(ConfigRenderOptions.concise());
    Object parsed = scalar ? parse(key, text) : null;
    if (parsed == null) {
      throw section.error(
          key.name(), "is " + Wording.quote(text) + ", but must be " + key.single() + ".");
    }
    return parsed;
  }

  private static @Nullable Object parse(SettingKey key, String text) {
    String folded = text.strip().toLowerCase(Locale.ROOT);
    if (key.element().isEnum()) {
      int choice = key.choices().indexOf(folded);
      return choice < 0 ? null : key.element().getEnumConstants()[choice];
    }
    if (key.isBoolean()) {
      return switch (folded) {
        case "true", "yes", "on" -> true;
        case "false", "no", "off" -> false;
        default -> null;
      };
    }
    return key.isNumber() ? number(key, folded) : text;
  }

  private static @Nullable Object number(SettingKey key, String text) {
    Setting range = key.setting();
    if (range.infinite() && INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (!NUMBER.matcher(text).matches()) {
      return null;
    }
    BigDecimal exact = new BigDecimal(text);
    double value = exact.doubleValue();
    if (!Double.isFinite(value)
        || value < range.min()
        || value > range.max()
        || (range.positive() && value <= 0)) {
      return null;
    }
    if (!key.isWhole()) {
      return value;
    }
    try {
      if (key.element() == long.class || key.element() == Long.class) {
        return exact.longValueExact();
      }
      return exact.intValueExact();
    } catch (ArithmeticException notWhole) {
      return null;
    }
  }

  /**
   * Returns a record's settings as a job file would give them, with defaults filled in and
   * automatic ones left out.
   */
  public static Map<String, Object> unbind(Object record) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      Object value;
      try {
        component.getAccessor().setAccessible(true);
        value = component.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
      if (value == null) {
        continue;
      }
      if (component.isAnnotationPresent(Inline.class)) {
        values.putAll(unbind(value));
      } else {
        values.put(Wording.key(component.getName()), plain(value));
      }
    }
    return values;
  }

  private static Object plain(Object value) {
    if (value instanceof OneOrMore<?> given) {
      return plain(given.isList() ? given.values() : given.get(0));
    }
    if (value instanceof List<?> list) {
      return list.stream().map(SettingsBinder::plain).toList();
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, Object> entries = new LinkedHashMap<>();
      map.forEach((name, entry) -> entries.put(name.toString(), plain(entry)));
      return entries;
    }
    if (value instanceof Double number && number.isInfinite()) {
      return Wording.number(number);
    }
    if (value instanceof Enum<?> constant) {
      return Wording.key(constant);
    }
    if (value instanceof Record) {
      Map<String, Object> keys = unbind(value);
      return keys.size() == 1 ? keys.getOrDefault(FILE, keys) : keys;
    }
    return value;
  }
}
